//! Files put together from their formats' specifications, without the crate's own writers.

use std::io::{Cursor, Write};

use flate2::Compression;
use flate2::write::{GzEncoder, ZlibEncoder};
use hdf5_pure::{AttrValue, FileBuilder};
use ratioprox::ndarray::{Array2, array};
use zip::write::SimpleFileOptions;

/// What every sample holds.
pub(crate) fn matrix() -> Array2<f64> {
    array![[1.0, 0.0, -3.0], [0.0, 5.0, 6.0]]
}

pub(crate) const BY_COLUMNS: [f64; 6] = [1.0, 0.0, 0.0, 5.0, -3.0, 6.0];

pub(crate) fn doubles(values: &[f64]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

fn integers(values: &[i32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

pub(crate) fn npy(descriptor: &str, fortran: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let order = if fortran { "True" } else { "False" };
    let header =
        format!("{{'descr': '{descriptor}', 'fortran_order': {order}, 'shape': {shape}, }}");
    [b"\x93NUMPY\x01\0\x76\0", format!("{header:117}\n").as_bytes(), data].concat()
}

pub(crate) fn dense_npy() -> Vec<u8> {
    npy("<f8", true, "(2, 3)", &doubles(&BY_COLUMNS))
}

pub(crate) fn npz(members: &[(&str, Vec<u8>)]) -> Vec<u8> {
    zipped(members.iter().map(|(name, bytes)| (format!("{name}.npy"), bytes.clone())))
}

pub(crate) fn zipped(files: impl Iterator<Item = (String, Vec<u8>)>) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(&bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// The members that `scipy.sparse.save_npz` writes.
pub(crate) fn scipy_members() -> Vec<(&'static str, Vec<u8>)> {
    vec![
        ("indices", npy("<i4", false, "(4,)", &integers(&[0, 2, 1, 2]))),
        ("indptr", npy("<i4", false, "(3,)", &integers(&[0, 2, 4]))),
        ("format", npy("|S3", false, "()", b"csr")),
        ("shape", npy("<i4", false, "(2,)", &integers(&[2, 3]))),
        ("data", npy("<f8", false, "(4,)", &doubles(&[1.0, -3.0, 5.0, 6.0]))),
    ]
}

pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub(crate) fn element(kind: i32, data: &[u8]) -> Vec<u8> {
    let padding = vec![0; data.len().next_multiple_of(8) - data.len()];
    [&integers(&[kind, data.len() as i32]), data, &padding].concat()
}

/// A level 4 variable. Its `header` is its type, rows, columns and whether it is complex.
pub(crate) fn mat_4(name: &str, header: [i32; 4], values: &[f64]) -> Vec<u8> {
    let name = [name.as_bytes(), b"\0"].concat();
    [integers(&header), integers(&[name.len() as i32]), name, doubles(values)].concat()
}

/// A level 5 variable. `flags` holds its class.
pub(crate) fn variable(name: &str, flags: i32, shape: [i32; 2], parts: &[Vec<u8>]) -> Vec<u8> {
    let head = [
        element(6, &integers(&[flags, 4])),
        element(5, &integers(&shape)),
        element(1, name.as_bytes()),
    ];
    element(14, &[head.concat(), parts.concat()].concat())
}

pub(crate) fn compressed(variable: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(variable).unwrap();
    let bytes = encoder.finish().unwrap();
    [integers(&[15, bytes.len() as i32]), bytes].concat()
}

pub(crate) fn mat(variables: &[Vec<u8>]) -> Vec<u8> {
    [format!("{:124}", "MATLAB 5.0 MAT-file").as_bytes(), b"\0\x01IM", &variables.concat()].concat()
}

/// `dense`, `small` (doubles stored as bytes), `sparse`, `s.A`, and the text `title`.
pub(crate) fn mat_variables() -> Vec<Vec<u8>> {
    let dense = |name| variable(name, 6, [2, 3], &[element(9, &doubles(&BY_COLUMNS))]);
    let sparse = [
        element(5, &integers(&[0, 1, 0, 1])),
        element(5, &integers(&[0, 1, 2, 4])),
        element(9, &doubles(&[1.0, 5.0, -3.0, 6.0])),
    ];
    vec![
        variable("title", 4, [1, 2], &[element(16, b"hi")]),
        dense("dense"),
        variable("small", 6, [2, 3], &[element(1, &BY_COLUMNS.map(|value| value as i8 as u8))]),
        variable("sparse", 5, [2, 3], &sparse),
        variable("s", 2, [1, 1], &[element(5, &integers(&[4])), element(1, b"A\0\0\0"), dense("")]),
    ]
}

/// A v7.3 file with `dense` and `sparse`.
pub(crate) fn mat_73() -> Vec<u8> {
    let double = || AttrValue::String("double".into());
    let mut file = FileBuilder::new();
    file.with_userblock(512);
    file.create_dataset("dense")
        .with_f64_data(&BY_COLUMNS)
        .with_shape(&[3, 2])
        .set_attr("MATLAB_class", double());
    let mut sparse = file.create_group("sparse");
    sparse.set_attr("MATLAB_class", double());
    sparse.set_attr("MATLAB_sparse", AttrValue::U64(2));
    sparse.create_dataset("ir").with_u64_data(&[0, 1, 0, 1]);
    sparse.create_dataset("jc").with_u64_data(&[0, 1, 2, 4]);
    sparse.create_dataset("data").with_f64_data(&[1.0, 5.0, -3.0, 6.0]);
    file.add_group(sparse.finish());
    let mut bytes = file.finish().unwrap();
    bytes[..19].copy_from_slice(b"MATLAB 7.3 MAT-file");
    bytes
}

pub(crate) const MARKET: [&str; 2] = [
    "%%MatrixMarket matrix coordinate real general\n% a comment\n2 3 4\n1 1 1\n2 2 5.0\n1 3 -3D0\n2 3 6\n",
    "%%MatrixMarket matrix array integer general\n2 3\n1\n0\n0\n5\n-3\n6\n",
];

pub(crate) const TABLES: [&str; 18] = [
    "1,0,-3\n0,5,6",
    "\u{feff}1,0;0;-3,00\r\n0;5;6\r\n",
    "Sensing matrix, 2024\n\na,b,c\n1,0,-3\n\n0,5,6\n,,\n",
    "\"a\" \"b\" \"c\"\n\"1\" 1 0 -3\n\"2\" 0 5 6\n",
    "\"\",\"a\",\"b\",\"c\"\n\"first, left\",1,0,-3\n\"second\",0,5,6\n",
    ",0,1,2\n0,1.0,0.0,-3.0\n1,0.0,5.0,6.0\n",
    "   1.0000000e+00   0.0000000e+00  -3.0000000e+00\n   0.0000000e+00   5.0000000e+00   6.0000000e+00\n",
    "# a b c\n1 0 -3\n% later\n0 5 6 # remark\n",
    "a\tb\tc\rmm\tmm\tkg\r1\t0\t−3\r0\t5\t6\r",
    "sep=;\nname;a;b;c\nx;1;0;(3)\ny;0;5;6\nTotal;1;5;3\n",
    "\"1\", \"0\", \"-3\",\n\"0\", \"5\", \"6\",\n",
    "a,b,c,remark\n1,0,-3,\"two\nlines\"\n0,5,6,fine\nEnd of export\n",
    "Exposure,5\nGain,2\n\na,b,c\n1,0,-3\n0,5,6\n",
    "| a | b | c |\n|---|---|---|\n| 1 | 0 | -3 |\n| 0 | 5 | 6 |\n",
    "[[ 1.  0. -3.]\n [ 0.  5.  6.]]\n",
    "a,b,c\n-,-,-\n1,0,-3\n0,5,6\n",
    "\x1b[31m1\x1b[0m,0,-3\n0,5,6\n",
    "index,a,b,c\n0,1,0,-3\n1,0,5,6\n",
];
