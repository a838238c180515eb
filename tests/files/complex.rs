//! Complex numbers, in every format that can hold them.

use ratioprox::io::{self, Complex64};
use ratioprox::ndarray::{Array2, array};

use crate::samples::*;
use crate::support::{Folder, assert_refused};

fn sample() -> Array2<Complex64> {
    array![[(1.0, 2.0), (0.0, -0.5)], [(3.0, 0.0), (-4.0, -5.0)]]
        .mapv(|(re, im)| Complex64::new(re, im))
}

const REAL: [f64; 4] = [1.0, 3.0, 0.0, -4.0];
const IMAGINARY: [f64; 4] = [2.0, 0.0, -0.5, -5.0];
const PAIRS: [f64; 8] = [1.0, 2.0, 3.0, 0.0, 0.0, -0.5, -4.0, -5.0];

#[track_caller]
fn read(bytes: impl AsRef<[u8]>) -> Array2<Complex64> {
    let folder = Folder::new();
    io::read_complex_matrix(folder.write("data", bytes)).unwrap().into_array().unwrap()
}

#[test]
fn binary_formats() {
    let singles: Vec<u8> = PAIRS.iter().flat_map(|&part| (part as f32).to_be_bytes()).collect();
    let parts = [REAL, IMAGINARY].map(|part| element(9, &doubles(&part)));
    let places = [element(2, &[0, 1, 0, 1]), element(2, &[0, 2, 4])];
    let table = [[1.0, 2.0, 1.0, 2.0, 2.0], [1.0, 1.0, 2.0, 2.0, 2.0]].concat();
    let sparse_v4 = [&table[..], &REAL, &[0.0], &IMAGINARY, &[0.0]].concat();
    for file in [
        npy("<c16", true, "(2, 2)", &doubles(&PAIRS)),
        npz(&[("z", npy(">c8", true, "(2, 2)", &singles))]),
        mat(&[variable("z", 0x806, [2, 2], &parts)]),
        mat(&[compressed(&variable("z", 0x805, [2, 2], &[places, parts].concat()))]),
        mat_4("z", [0, 2, 2, 1], &[REAL, IMAGINARY].concat()),
        mat_4("z", [2, 5, 4, 0], &sparse_v4),
    ] {
        assert_eq!(read(file), sample());
    }
}

#[test]
fn text_as_each_language_writes_it() {
    for text in [
        "1+2i,-0.5i\n3,-4-5i\n",
        " (1.0e+00+2.0e+00j)  (0.0e+00-5.0e-01j)\n (3+0j)  (-4+-5j)\n",
        "   1.0000 + 2.0000i   0.0000 - 0.5000i\n   3.0000 + 0.0000i  -4.0000 - 5.0000i\n",
        "1.0 + 2.0im\t0.0 - 0.5im\n3.0 + 0.0im\t-4.0 - 5.0im\n",
        "a;b\n1+2i;0-0,5i\n3;-4-5i\n",
        "%%MatrixMarket matrix array complex general\n2 2\n1 2\n3 0\n0 -0.5\n-4 -5\n",
    ] {
        assert_eq!(read(text), sample(), "{text}");
    }
}

#[test]
fn a_hermitian_matrix_is_mirrored_with_its_conjugate() {
    for rest in [
        "array complex hermitian\n2 2\n1 0\n2 3\n4 0\n",
        "coordinate complex hermitian\n2 2 1\n2 1 2 3\n",
    ] {
        let matrix = read(format!("%%MatrixMarket matrix {rest}"));
        assert_eq!([matrix[(1, 0)], matrix[(0, 1)]], [3.0, -3.0].map(|im| Complex64::new(2.0, im)));
    }
}

#[test]
fn every_format_that_is_written_keeps_every_digit() {
    let (folder, values) = (Folder::new(), sample().mapv(|value| value / 3e-7));
    for name in ["x.npy", "x.npz", "x.mat", "x.h5", "x.csv", "x.txt", "x.mtx"] {
        io::write_complex_array(folder.path(name), &values).unwrap();
        assert_eq!(read(std::fs::read(folder.path(name)).unwrap()), values, "{name}");
        assert_refused(io::read_matrix(folder.path(name)), "complex");
    }
    assert_refused(io::write_complex_array(folder.path("x.fits"), &values), "complex");
}

#[test]
fn both_parts_of_a_system_are_rearranged_alike() {
    let folder = Folder::new();
    let a = folder.write("A.csv", "name,u,v\np,1,2\nq,3,4\n");
    let b = folder.write("b.csv", "name,y\nq,1+2i\np,3-4i\n");
    let (a, b) = io::read_complex_system(a, b).unwrap();
    assert_eq!((a.is_complex(), b.is_complex()), (false, true));
    assert_eq!(
        b.into_vector().unwrap(),
        array![Complex64::new(3.0, -4.0), Complex64::new(1.0, 2.0)]
    );
}
