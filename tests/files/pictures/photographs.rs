//! `ratioprox deblur` without a kernel, with a mask, and on a camera's JPEG.

use image::ExtendedColorType;
use image::codecs::jpeg::JpegEncoder;
use ratioprox::io;
use ratioprox::ndarray::{Array2, s};
use ratioprox::operator::Boundary;
use ratioprox::random::Rng;
use ratioprox::trial::{ImageTrial, Scene, camera_shake};

use crate::pictures::images::{jpeg_with, turned_jpeg};
use crate::support::Folder;

/// A folder with `sharp.npy`, `psf.npy` and `blurred.npy`.
fn shaken() -> (Folder, ImageTrial) {
    let (folder, rng) = (Folder::new(), &mut Rng::new(1));
    let (scene, kernel) = (Scene::Leaves.draw((144, 144), 1), camera_shake(13, rng).unwrap());
    io::write_array(folder.path("psf.npy"), kernel.weights()).unwrap();
    let trial = ImageTrial::new(scene.view(), kernel, Boundary::Unknown, 1.0, rng).unwrap();
    io::write_array(folder.path("sharp.npy"), &trial.truth).unwrap();
    io::write_array(folder.path("blurred.npy"), trial.problem.blurred()).unwrap();
    (folder, trial)
}

#[test]
fn an_estimated_kernel_is_saved_and_drawn() {
    let (folder, _) = shaken();
    let saved = ["k.csv", "k.png"].map(|name| {
        let options = format!("--method auto-wiener --save-psf {name} --plot out.svg --json");
        let json = folder.run(&format!("deblur blurred.npy --psf auto:17 {options}")).json();
        assert_eq!(json["psf"]["verdict"], "estimated");
        let kernel = io::read_kernel(folder.path(name)).unwrap();
        assert_eq!(json["psf"]["rows"], kernel.shape().0);
        kernel
    });
    assert!((&saved[0].weights() - &saved[1].weights()).abs().sum() < 1e-3);
    assert!(std::fs::read_to_string(folder.path("out.svg")).unwrap().contains("Kernel"));
}

#[test]
fn masked_pixels_and_nan_are_not_looked_at() {
    let (folder, trial) = shaken();
    let hole = s![40..46, 50..60];
    let mut mask = Array2::ones(trial.truth.dim());
    mask.slice_mut(hole).fill(0.0);
    io::write_array(folder.path("mask.npy"), &mask).unwrap();
    let [masked, gaps] = [(255.0, "--mask mask.npy"), (f64::NAN, "")].map(|(value, option)| {
        let mut pixels = trial.problem.blurred().to_owned();
        pixels.slice_mut(hole).fill(value);
        io::write_array(folder.path("holed.npy"), &pixels).unwrap();
        let command =
            format!("deblur holed.npy --psf psf.npy {option} --reference sharp.npy --json");
        folder.run(&command).json()["psnr"].as_f64().unwrap()
    });
    let clean = folder.run("deblur blurred.npy --psf psf.npy --reference sharp.npy --json").json();
    assert!(
        masked == gaps && masked > clean["psnr"].as_f64().unwrap() - 1.0,
        "{masked}, {gaps}, {clean}"
    );
}

#[test]
fn a_cameras_jpeg_is_restored_in_linear_light() {
    let folder = Folder::new();
    // One entry, for the make: four bytes of text.
    let exif = b"II*\0\x08\0\0\0\x01\0\x0f\x01\x02\0\x04\0\0\0DJI\0\0\0\0\0";
    folder.write("camera.jpg", jpeg_with(exif.to_vec()));
    folder.write("other.jpg", turned_jpeg(1));
    let run = |arguments: &str| folder.run(&format!("deblur {arguments} --psf average:2 --json"));
    assert_eq!(run("camera.jpg").says("DJI").json()["light"], "srgb");
    assert_eq!(run("other.jpg --light srgb").json()["light"], "srgb");
    for arguments in ["other.jpg", "camera.jpg --light stored", "camera.jpg --method tikhonov"] {
        assert_eq!(run(arguments).json()["light"], "stored", "{arguments}");
    }
}

#[test]
fn options_that_cannot_work_are_refused() {
    let (folder, trial) = shaken();
    io::write_array(folder.path("none.npy"), &Array2::<f64>::zeros(trial.truth.dim())).unwrap();
    for (arguments, words) in [
        ("--psf auto:1", "from 3 to"),
        ("--psf auto --trust-psf", "only a given kernel"),
        ("--psf disk:2 --edge-prior h1", "only when the kernel is `auto`"),
        ("--psf auto --save-psf k.gif", "must end in"),
        ("--psf auto --save-psf ./out.npy", "both the result and the kernel"),
        ("--psf psf.npy --save-psf psf.npy", "never overwritten"),
        ("--psf psf.npy --mask psf.npy", "the mask has 13 rows"),
        ("--psf psf.npy --mask none.npy", "no pixel was measured"),
    ] {
        folder.refuses(&format!("deblur blurred.npy -o out.npy {arguments}"), words);
    }
}

#[test]
fn compression_does_not_make_a_right_kernel_seem_wrong() {
    let (folder, kernel) = (Folder::new(), "average:9".parse().unwrap());
    let faint = Scene::Leaves.draw((200, 200), 2) / 4.0 + 100.0;
    let trial =
        ImageTrial::new(faint.view(), kernel, Boundary::Unknown, 0.5, &mut Rng::new(1)).unwrap();
    let (blurred, mut bytes) = (trial.problem.blurred(), Vec::new());
    let pixels: Vec<_> = blurred.iter().map(|pixel| pixel.round() as u8).collect();
    let (width, height) = (blurred.ncols() as u32, blurred.nrows() as u32);
    JpegEncoder::new_with_quality(&mut bytes, 70)
        .encode(&pixels, width, height, ExtendedColorType::L8)
        .unwrap();
    folder.write("blocks.jpg", bytes);
    let json = folder.run("deblur blocks.jpg --psf average:9 --method auto-wiener --json").json();
    assert_eq!(json["psf"]["verdict"], "given");
}
