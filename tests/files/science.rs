//! HDF5, netCDF, FITS, old MATLAB and NumPy files, and arrays as images.

use hdf5_pure::{AttrValue, Datatype, DatatypeByteOrder, FileBuilder, FixedPointLayout};
use ratioprox::io;
use ratioprox::ndarray::{Array, Array2, array, s};

use crate::samples::*;
use crate::support::{Folder, array, assert_refused, read_named};

#[test]
fn python_2_and_matlab_4() {
    assert_eq!(array(npy("<f8", true, "(2L, 3L)", &doubles(&BY_COLUMNS))), matrix());
    let title = mat_4("title", [1, 1, 2, 0], &[104.0, 105.0]);
    assert_eq!(array([title, mat_4("A", [0, 2, 3, 0], &BY_COLUMNS)].concat()), matrix());
}

/// From h5py 3.16 with `libver="latest"`. Each dataset is `arange(600).reshape(20, 30)`.
pub(crate) const GROWABLE: &[u8] = include_bytes!("written/growable.h5.gz");

#[test]
fn hdf5_datasets_that_can_grow_or_are_compressed_by_version_2() {
    let expected = Array2::from_shape_fn((20, 30), |(i, j)| (30 * i + j) as f64);
    for name in [":both_axes", ":both_axes_gzip", ":one_axis_gzip", ":fixed_lzf"] {
        assert_eq!(read_named(GROWABLE, name).unwrap().into_array().unwrap(), expected, "{name}");
    }
    assert_refused(read_named(GROWABLE, ":szip"), "filter SZIP, which cannot be read; convert");
}

#[test]
fn hdf5_integers_of_12_bits_keep_their_sign() {
    for bit_offset in [0, 3] {
        let layout = FixedPointLayout { signed: true, bit_offset, bit_precision: 12 };
        let kind =
            Datatype::FixedPoint { size: 2, byte_order: DatatypeByteOrder::LittleEndian, layout };
        let stored =
            [-2048_i16, -1, 2047].map(|value| ((value & 0xfff) << bit_offset).to_le_bytes());
        let mut file = FileBuilder::new();
        file.create_dataset("b").with_raw_data(kind, stored.concat(), 3);
        assert_eq!(array(file.finish().unwrap()), array![[-2048.0, -1.0, 2047.0]]);
    }
}

/// Classic netCDF with the 16-bit `b`, whose three records are packed as in the test below.
pub(crate) fn classic_netcdf(last: i16) -> Vec<u8> {
    let words =
        |words: &[u32]| words.iter().flat_map(|word| word.to_be_bytes()).collect::<Vec<_>>();
    let name = |name: &str| {
        let padding = vec![0; name.len().next_multiple_of(4) - name.len()];
        [words(&[name.len() as u32]), name.into(), padding].concat()
    };
    let number = |key, value: f64| [name(key), words(&[6, 1]), value.to_be_bytes().into()].concat();
    let header = [
        b"CDF\x01".into(),
        [words(&[3, 10, 1]), name("t"), words(&[0, 0, 0])].concat(),
        [words(&[11, 1]), name("b"), words(&[1, 0, 12, 3])].concat(),
        [number("scale_factor", 0.5), number("add_offset", 10.0), number("missing_value", -99.0)]
            .concat(),
        words(&[3, 4]),
    ]
    .concat();
    let start = words(&[header.len() as u32 + 4]);
    [header, start, [-4, 1, last].map(i16::to_be_bytes).concat()].concat()
}

#[test]
fn packed_values_are_unpacked_and_missing_ones_refused() {
    let netcdf_4 = |last| {
        let mut file = FileBuilder::new();
        file.create_dataset("b")
            .with_i16_data(&[-4, 1, last])
            .set_attr("scale_factor", AttrValue::F64(0.5))
            .set_attr("add_offset", AttrValue::I32(10))
            .set_attr("_FillValue", AttrValue::I32(-99));
        file.finish().unwrap()
    };
    for file in [classic_netcdf, netcdf_4] {
        assert_eq!(array(file(6)), array![[8.0, 10.5, 13.0]]);
        assert_refused(read_named(file(-99), ""), "entry 3 is NaN");
    }
}

fn fits_unit(cards: &[&str], data: &[u8]) -> Vec<u8> {
    let header: String = cards.iter().chain(&["END"]).map(|card| format!("{card:80}")).collect();
    let mut bytes = [format!("{header:2880}").as_bytes(), data].concat();
    bytes.resize(bytes.len().next_multiple_of(2880), 0);
    bytes
}

/// An empty primary unit, and then 2×2 unsigned pixels.
pub(crate) fn fits(more: &str) -> Vec<u8> {
    let cards = [
        "XTENSION= 'IMAGE   '",
        "BITPIX  = 16",
        "NAXIS   = 2",
        "NAXIS1  = 2",
        "NAXIS2  = 2",
        "PCOUNT  = 0",
        "GCOUNT  = 1",
        "BZERO   = 32768 / unsigned",
        "EXTNAME = 'SCI'",
        more,
    ];
    let primary =
        fits_unit(&["SIMPLE  = T", "BITPIX  = 8", "NAXIS   = 0", "TELESCOP= 'Ours'"], &[]);
    [primary, fits_unit(&cards, &[-32768, -1, 0, 32767].map(i16::to_be_bytes).concat())].concat()
}

#[test]
fn fits_keeps_its_header_its_type_and_its_other_units() {
    let (folder, file) = (Folder::new(), fits("CDELT1  = 0.25 / degrees"));
    let mut image = io::read_image(folder.write("in.fits", &file)).unwrap();
    assert_eq!(image.plane(0), array![[0.0, 32767.0], [32768.0, 65535.0]]);
    image.set_plane(0, array![[1.0, 2.0], [40000.0, 7e4]].view()).unwrap();
    image.save(folder.path("out.fits")).unwrap();

    let written = std::fs::read(folder.path("out.fits")).unwrap();
    assert_eq!((written.len(), &written[..2880]), (file.len(), &file[..2880]));
    assert!(str::from_utf8(&written[2880..5760]).unwrap().contains("CDELT1  = 0.25 / degrees"));
    assert_eq!(written[5760..5768], [-32767, -32766, 7232, 32767].map(i16::to_be_bytes).concat());
    assert_eq!(read_named(written, ":sci").unwrap().into_array().unwrap()[(1, 0)], 40000.0);
}

#[test]
fn pixels_that_were_not_measured_are_nan_and_infinite_ones_are_refused() {
    let folder = Folder::new();
    let floats = |value| npy("<f8", false, "(2, 2)", &doubles(&[1.0, value, 3.0, 4.0]));
    for file in [floats(f64::NAN), fits("BLANK   = -1"), b"1,nan\n3,4\n".into()] {
        let path = folder.write("data", file);
        let gaps = io::read_image(&path).unwrap().plane(0).mapv(f64::is_nan);
        assert_eq!(gaps, array![[false, true], [false, false]]);
        assert_refused(io::read_grey(&path), "row 1, column 2");
    }
    assert_refused(io::read_image(folder.write("data", floats(f64::INFINITY))), "row 1, column 2");
}

#[test]
fn matlab_puts_channels_and_pages_after_rows_and_columns() {
    let folder = Folder::new();
    let film =
        Array::from_iter((0..180).map(f64::from)).into_shape_with_order((5, 6, 3, 2)).unwrap();
    let stack = film.slice(s![.., .., 0, ..]);
    for (array, second) in [
        (film.view().into_dyn(), film.slice(s![.., .., 1, 0])),
        (stack.into_dyn(), stack.slice(s![.., .., 1])),
    ] {
        io::write_array(folder.path("in.mat"), &array).unwrap();
        let image = io::read_image(folder.path("in.mat")).unwrap();
        assert!(image.description().starts_with("2 pages of 5×6"), "{}", image.description());
        assert_eq!(image.plane(1), second);
        image.save(folder.path("out.tif")).unwrap();
        io::read_image(folder.path("out.tif")).unwrap().save(folder.path("out.mat")).unwrap();
        let [before, after] =
            ["in.mat", "out.mat"].map(|name| std::fs::read(folder.path(name)).unwrap());
        assert_eq!(before, after);
    }
}

#[test]
fn an_array_of_too_many_pages_is_refused() {
    let folder = Folder::new();
    let file = folder.write("many.npy", npy("|u1", false, "(100001, 1, 5)", &vec![0; 500_005]));
    assert_refused(io::read_image(file), "limit of 100000 pages");
}

#[test]
fn values_outside_the_valid_range_are_missing() {
    let file = |last| {
        let mut file = FileBuilder::new();
        file.create_dataset("b")
            .with_i16_data(&[-4, 6, last])
            .set_attr("valid_min", AttrValue::I32(-4))
            .set_attr("valid_max", AttrValue::I32(6));
        file.finish().unwrap()
    };
    assert_eq!(array(file(0)), array![[-4.0, 6.0, 0.0]]);
    for outside in [-5, 7] {
        assert_refused(read_named(file(outside), ""), "entry 3 is NaN");
    }
}
