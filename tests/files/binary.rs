//! NumPy, MATLAB and Matrix Market files.

use ratioprox::io;
use ratioprox::ndarray::array;

use crate::samples::*;
use crate::support::{Folder, array, assert_refused, read_named};

#[track_caller]
fn assert_holds_sample(bytes: &[u8], suffix: &str, is_sparse: bool) {
    let read = read_named(bytes, suffix).unwrap();
    assert_eq!(read.clone().into_operator().as_sparse().is_some(), is_sparse, "{suffix}");
    assert_eq!(read.into_array().unwrap(), matrix(), "{suffix}");
}

#[test]
fn npy_of_any_real_type_and_order() {
    let by_rows =
        |encode: fn(f64) -> Vec<u8>| matrix().into_iter().flat_map(encode).collect::<Vec<u8>>();
    let halves = [0x3c00_u16, 0, 0xc200, 0, 0x4500, 0x4600].map(u16::to_le_bytes).concat();
    for (descriptor, data) in [
        (">f8", by_rows(|value| value.to_be_bytes().into())),
        ("<f4", by_rows(|value| (value as f32).to_le_bytes().into())),
        (">i2", by_rows(|value| (value as i16).to_be_bytes().into())),
        ("<i8", by_rows(|value| (value as i64).to_le_bytes().into())),
        ("|i1", by_rows(|value| (value as i8).to_le_bytes().into())),
        ("<f2", halves),
    ] {
        assert_holds_sample(&npy(descriptor, false, "(2, 3)", &data), "", false);
    }
    assert_holds_sample(&dense_npy(), "", false);
    assert_holds_sample(&[b"\x93NUMPY\x02\0\x76\0\0\0", &dense_npy()[10..]].concat(), "", false);
    assert_eq!(array(npy("|b1", false, "(2, 1, 1)", &[1, 0])), array![[1.0], [0.0]]);
}

#[test]
fn npz_dense_and_sparse() {
    let both = npz(&[("A", dense_npy()), ("b", npy("<f8", false, "(1,)", &doubles(&[2.0])))]);
    assert_holds_sample(&both, ":A", false);
    assert_refused(read_named(&both, ""), "several arrays: A, b");
    assert_refused(read_named(&both, ":a"), "did you mean `A`");
    assert_holds_sample(&npz(&[("arr_0", dense_npy())]), "", false);
    assert_holds_sample(&npz(&scipy_members()), "", true);
}

#[test]
fn mat_of_every_version() {
    let packed: Vec<_> = mat_variables().iter().map(|variable| compressed(variable)).collect();
    for file in [mat(&mat_variables()), mat(&packed)] {
        [":dense", ":small", ":s.A"]
            .into_iter()
            .for_each(|name| assert_holds_sample(&file, name, false));
        assert_holds_sample(&file, ":sparse", true);
        assert_refused(read_named(&file, ":title"), "`title` is text");
        assert_refused(read_named(&file, ""), "dense, small, sparse, s.A");
    }
    assert_holds_sample(&mat(&packed[..2]), "", false);
    assert_holds_sample(&mat_73(), ":dense", false);
    assert_holds_sample(&mat_73(), ":sparse", true);
}

#[test]
fn matrix_market_of_every_layout() {
    assert_holds_sample(MARKET[0].as_bytes(), "", true);
    assert_holds_sample(&gzip(MARKET[1].as_bytes()), "", false);
    let market = |rest: &str| format!("%%MatrixMarket matrix {rest}");
    assert_eq!(
        array(market("coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n")),
        array![[1.0, 1.0], [1.0, 0.0]]
    );
    assert_eq!(
        array(market("array real symmetric\n2 2\n1\n2\n3\n")),
        array![[1.0, 2.0], [2.0, 3.0]]
    );
    assert_eq!(
        array(market("array real skew-symmetric\n2 2\n4\n")),
        array![[0.0, -4.0], [4.0, 0.0]]
    );
    assert_refused(
        read_named(market("coordinate real general\n2 2 1\n0 1 5\n"), ""),
        "line 3: the row `0`",
    );
    assert_refused(
        read_named(market("coordinate real general\n2 2 2\n1 1 5\n"), ""),
        "1 of its 2 entries",
    );
}

#[test]
fn damage_and_false_sizes_are_refused() {
    let terabyte = npy("<f8", false, "(500000, 250000)", &[0; 8]);
    for (file, words) in [
        (npz(&[("A", terabyte.clone())]), "beyond the limit"),
        (terabyte, "beyond the limit"),
        (mat(&[variable("A", 6, [500_000, 250_000], &[element(9, &[0; 8])])]), "beyond the limit"),
        (
            b"%%MatrixMarket matrix array real general\n500000 250000\n1\n".into(),
            "beyond the limit",
        ),
        (
            b"%%MatrixMarket matrix coordinate real general\n9 9 125000000000\n".into(),
            "beyond the limit",
        ),
        (
            b"%%MatrixMarket matrix coordinate real general\n9 125000000000 0\n".into(),
            "beyond the limit",
        ),
        (dense_npy()[..150].into(), "cut short"),
        (mat(&mat_variables())[..250].into(), "cut short"),
        (npy("<f8", false, "(2, 1)", &doubles(&[1.0, f64::NAN])), "row 2, column 1 is NaN"),
        (npy("<f8", false, "(0, 3)", &[]), "empty"),
        (npy("|u1", false, "(2, 2, 2)", &[0; 8]), "two dimensions"),
    ] {
        assert_refused(read_named(file, ""), words);
    }
}

#[test]
fn every_format_that_is_written_keeps_every_digit() {
    let (folder, values) =
        (Folder::new(), array![[0.1 + 0.2, -1e-300, 0.0], [1e300, 7.0, 1.0 / 3.0]]);
    for name in
        ["x.npy", "x.npz", "x.mat", "x.h5", "x.fits", "x.csv", "x.tsv", "x.txt", "x.mtx", "X.CSV"]
    {
        io::write_array(folder.path(name), &values).unwrap();
        assert_eq!(
            io::read_matrix(folder.path(name)).unwrap().into_array().unwrap(),
            values,
            "{name}"
        );
    }
    assert_refused(io::write_array(folder.path("x.xlsx"), &values), "must end in");
}

#[test]
fn a_soft_link_does_not_hide_the_arrays_beside_it() {
    // From h5py: `f["A"] = matrix; f["link"] = h5py.SoftLink("/A")`.
    let file = include_bytes!("written/soft_link.h5.gz");
    assert_eq!(read_named(file, ":A").unwrap().into_array().unwrap(), matrix());
    assert_refused(read_named(file, ""), "soft link");
}

#[test]
fn a_sparse_matrix_too_wide_for_memory_is_refused() {
    let file = "%%MatrixMarket matrix coordinate real general\n20 49000000 1\n1 1 1\n";
    assert_refused(read_named(file, ""), "a side");
}

#[test]
fn a_symmetric_matrix_that_lists_both_triangles_is_not_doubled() {
    let text = "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 2 5\n2 1 5\n";
    assert_refused(read_named(text, ""), "must list one triangle");
}
