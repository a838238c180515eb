//! `ratioprox reconstruct`.

use std::path::Path;

use ratioprox::io;
use ratioprox::ndarray::{Array1, Array2, s};
use ratioprox::operator::{Geometry, Projection};
use ratioprox::random::Rng;
use ratioprox::trial::{Phantom, k_space, radial_mask};

use crate::product;
use crate::support::Folder;

const GEOMETRY: &str = "beam = 'parallel'\nangles = { from = 0, step = 9, count = 20 }\nsize = 32";

fn files() -> (Folder, Array2<f64>) {
    let (folder, head) = (Folder::new(), Phantom::head().draw(32));
    io::write_array(folder.path("head.npy"), &head).unwrap();
    io::write_complex_array(folder.path("k.npy"), &k_space(head.view()).unwrap()).unwrap();
    io::write_array(folder.path("mask.csv"), &radial_mask((32, 32), 16).mapv(f64::from)).unwrap();
    folder.write("scan.toml", GEOMETRY);
    let projection = Projection::new(Geometry::parse(GEOMETRY).unwrap(), 48).unwrap();
    let sinogram = Array2::from_shape_vec((20, 48), product(&projection, head.clone())).unwrap();
    io::write_array(folder.path("sinogram.mat"), &sinogram).unwrap();
    io::write_array(folder.path("turned.npy"), sinogram.t()).unwrap();
    (folder, head)
}

fn distance(a: Array2<f64>, b: &Array2<f64>) -> f64 {
    (a - b).fold(0.0, |most, miss| miss.abs().max(most))
}

#[test]
fn k_space_becomes_an_image_in_each_format() {
    let (folder, head) = files();
    let command = "reconstruct k.npy --sampling mask.csv";
    let json = folder
        .run(&format!("{command} --bounds 0:1 --reference head.npy --json --plot x.svg -o x.png"))
        .json();
    assert_eq!(json["status"], "certified");
    assert!(json["relative_error"].as_f64().unwrap() < 1e-6);
    assert!(distance(io::read_grey(folder.path("x.png")).unwrap() / 255.0, &head) < 1e-4);
    assert!(std::fs::read_to_string(folder.path("x.svg")).unwrap().contains("direct"));

    let json =
        folder.run(&format!("{command} --bounds 0: --reference x.png --json -o x.tif")).json();
    assert!(json["relative_error"].as_f64().unwrap() < 1e-4);
    assert!(distance(io::read_image(folder.path("x.tif")).unwrap().plane(0), &head) < 1e-6);

    folder.run(&format!("{command} --method direct")).succeeds().says("k-reconstructed.npy");
    assert!(io::read_complex_matrix(folder.path("k-reconstructed.npy")).unwrap().is_complex());
}

#[test]
fn a_sinogram_and_a_matrix_are_reconstructed() {
    let (folder, head) = files();
    folder.run("reconstruct sinogram.mat --geometry scan.toml --bounds 0:1 -o x.csv").succeeds();
    assert!(
        distance(io::read_matrix(folder.path("x.csv")).unwrap().into_array().unwrap(), &head)
            < 1e-5
    );

    let (truth, rng) =
        (Array2::from_shape_fn((8, 12), |(i, j)| f64::from(i < 3 && j > 4)), &mut Rng::new(1));
    let a = Array2::from_shape_simple_fn((40, 96), || rng.normal());
    io::write_array(folder.path("A.npy"), &a).unwrap();
    io::write_array(folder.path("b.csv"), &a.dot(&Array1::from_iter(truth.clone()))).unwrap();
    folder.run("reconstruct b.csv --matrix A.npy --shape 8x12 --levels 0,1 -o y.npy").succeeds();
    assert_eq!(io::read_matrix(folder.path("y.npy")).unwrap().into_array().unwrap(), truth);
    folder.refuses("reconstruct b.csv --matrix A.npy --shape 8x8", "a column for each");
}

#[test]
fn bad_commands_leave_nothing_behind() {
    let (folder, _) = files();
    folder.refuses("reconstruct turned.npy --geometry scan.toml", "transposed");
    folder.refuses("reconstruct k.npy --sampling turned.npy", "the mask has the wrong shape");
    folder.refuses("reconstruct k.npy --geometry scan.toml", "complex");
    folder.refuses("reconstruct k.npy", "--sampling");
    for (options, words) in [
        ("--bounds 1:0", "lower bound"),
        ("--bounds 3", "LO:HI"),
        ("--lambda 1", "takes no lambda"),
        ("--reference turned.npy", "the reference has the wrong shape"),
        ("-o k.npy", "also an input"),
        ("-o x.bmp", "must end in"),
    ] {
        folder.refuses(&format!("reconstruct k.npy --sampling mask.csv {options}"), words);
    }
}

#[test]
fn a_real_scan_is_segmented_from_sixty_degrees() {
    let shared = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/tomography");
    let Ok(geometry) = std::fs::read_to_string(shared.join("geometry.toml")) else {
        return eprintln!("skipped: {} is missing", shared.display());
    };
    let (folder, sinogram) = (Folder::new(), io::read_matrix(shared.join("ta.npy")).unwrap());
    io::write_array(folder.path("ta.npy"), sinogram.into_array().unwrap().slice(s![..121, ..]))
        .unwrap();
    folder.write("scan.toml", geometry.replace("720", "121"));
    std::fs::copy(shared.join("ta-segmented.png"), folder.path("truth.png")).unwrap();
    let json = folder
        .run("reconstruct ta.npy --geometry scan.toml --levels 0,1 --reference truth.png --json")
        .json();
    assert!(json["matthews"].as_f64().unwrap() > 0.95, "{json}");
}
