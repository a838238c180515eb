//! `ratioprox deblur`.

use image::{DynamicImage, GrayImage, ImageBuffer, Luma, Rgba};
use ratioprox::io;
use ratioprox::metrics::psnr;
use ratioprox::ndarray::{Array2, Axis, array, s, stack};

use crate::pictures::images::png_of;
use crate::support::Folder;

const SHAPE: (usize, usize) = (45, 53);

/// A folder with `sharp.npy`, a lopsided `psf.csv`, and `blurred.npy` and `.png`, cut from a larger scene.
fn scene() -> (Folder, Array2<f64>) {
    let level = |(i, j): (usize, usize)| [0.0, 255.0, 90.0, 170.0][(i / 9 * 3 + j / 11) % 4];
    let wide = Array2::from_shape_fn((SHAPE.0 + 4, SHAPE.1 + 4), level);
    let mut kernel = Array2::zeros((5, 5));
    for (i, j, weight) in [(2, 2, 4.0), (2, 3, 2.0), (1, 4, 2.0), (4, 1, 1.0), (0, 4, 1.0)] {
        kernel[(i, j)] = weight;
    }
    let flipped = &kernel.slice(s![..;-1, ..;-1]) / 10.0;
    let blurred = Array2::from_shape_fn(SHAPE, |(i, j)| {
        (&wide.slice(s![i..i + 5, j..j + 5]) * &flipped).sum()
    });
    let folder = Folder::new();
    io::write_array(folder.path("sharp.npy"), wide.slice(s![2..SHAPE.0 + 2, 2..SHAPE.1 + 2]))
        .unwrap();
    io::write_array(folder.path("psf.csv"), &kernel).unwrap();
    io::write_array(folder.path("blurred.npy"), &blurred).unwrap();
    write_png(&folder, "blurred.png", &blurred, |value, _| Luma([value.round() as u8]));
    write_png(&folder, "psf.png", &kernel, |value, _| Luma([value as u8 * 50]));
    (folder, blurred)
}

fn write_png<P: image::Pixel>(
    folder: &Folder,
    name: &str,
    values: &Array2<f64>,
    pixel: impl Fn(f64, u32) -> P,
) where
    DynamicImage: From<ImageBuffer<P, Vec<P::Subpixel>>>,
{
    let at = |x: u32, y: u32| pixel(values[(y as usize, x as usize)], x);
    folder.write(
        name,
        png_of(&ImageBuffer::from_fn(values.ncols() as u32, values.nrows() as u32, at).into()),
    );
}

fn score(folder: &Folder, name: &str) -> f64 {
    let grey = |name| io::read_grey(folder.path(name)).unwrap();
    psnr(grey(name).view(), grey("sharp.npy").view(), 255.0).unwrap()
}

#[test]
fn every_kind_of_image_comes_out_sharper_and_of_its_kind() {
    let (folder, blurred) = scene();
    write_png(&folder, "deep.png", &blurred, |value, _| Luma([(value * 257.0) as u16]));
    write_png(&folder, "rgba.png", &blurred, |value, x| {
        Rgba([value as u8, value as u8, value as u8, x as u8])
    });
    io::write_array(folder.path("unit.npy"), &(&blurred / 255.0)).unwrap();
    io::read_image(folder.path("unit.npy")).unwrap().save(folder.path("unit.tif")).unwrap();
    for (name, psf) in
        [("blurred.png", "png"), ("deep.png", "csv"), ("rgba.png", "csv"), ("unit.tif", "csv")]
    {
        let out = format!("out-{name}");
        let json = folder
            .run(&format!("deblur {name} --psf psf.{psf} -o {out} --reference sharp.npy --json"))
            .json();
        assert!(score(&folder, &out) > score(&folder, name) + 8.0, "{name}");
        assert!(
            (json["psnr"].as_f64().unwrap() - score(&folder, &out)).abs() < 1e-6,
            "{name}: {json}"
        );
        let description = |name| io::read_image(folder.path(name)).unwrap().description();
        assert_eq!(description(&out), description(name));
    }
    let colour = image::open(folder.path("out-rgba.png")).unwrap().into_rgba8();
    assert!(colour.enumerate_pixels().all(|(x, _, pixel)| pixel[3] == x as u8));
}

#[test]
fn pages_are_restored_one_by_one_and_the_reference_only_scores() {
    let (folder, blurred) = scene();
    let pages = stack![Axis(0), &blurred * 0.5, blurred];
    io::write_array(folder.path("pages.npy"), &pages).unwrap();
    let json = folder.run("deblur pages.npy --psf psf.csv -o pages.tif --json").json();
    assert_eq!(json["planes"].as_array().unwrap().len(), 2);
    folder
        .run("deblur blurred.npy --psf psf.csv -o one.npy --reference sharp.npy")
        .succeeds()
        .says("PSNR");
    let plane = |name, index| io::read_image(folder.path(name)).unwrap().plane(index);
    assert_eq!(plane("pages.tif", 1), plane("one.npy", 0));
}

#[test]
fn clipping_is_counted_and_floats_avoid_it() {
    let (folder, _) = scene();
    let command =
        "deblur blurred.png --psf disk:2 --method h2-admm --boundary reflect --max-iter 2 --json";
    let clipped = folder
        .run(&format!("{command} -o out.png --plot out.svg"))
        .says("--float")
        .json()["clipped"]
        .clone();
    assert_eq!(folder.run(&format!("{command} --float -o out.tif")).json()["clipped"], 0);
    let floats = io::read_image(folder.path("out.tif")).unwrap().plane(0);
    assert_eq!(clipped, floats.iter().filter(|value| !(-0.5..=255.5).contains(*value)).count());
    assert!(std::fs::read_to_string(folder.path("out.svg")).unwrap().contains("Restored"));
}

#[test]
fn a_run_with_no_output_named_writes_a_new_file() {
    let (folder, _) = scene();
    for name in ["blurred-deblurred.png", "blurred-deblurred-2.png"] {
        folder.run("deblur blurred.png --psf motion:5:30 --method tikhonov").succeeds().says(name);
        assert!(folder.path(name).exists());
    }
}

#[test]
fn a_kernel_on_a_background_gets_a_warning() {
    let (folder, _) = scene();
    let mut kernel = Array2::from_elem((9, 9), 100.0);
    kernel.slice_mut(s![4, 3..6]).assign(&array![500.0, 900.0, 500.0]);
    io::write_array(folder.path("bead.npy"), &kernel).unwrap();
    folder
        .run("deblur blurred.png --psf bead.npy --method tikhonov --json")
        .succeeds()
        .says("background");
}

#[test]
fn bad_input_is_refused_before_anything_is_written() {
    let (folder, _) = scene();
    folder.write("zero.csv", "1,-1\n");
    folder.write("huge.png", png_of(&GrayImage::new(2100, 2100).into()));
    for (arguments, words) in [
        ("--psf zero.csv", "zero.csv: the kernel sums to zero"),
        ("--psf average:100001", "larger than the image"),
        ("--psf huge.png", "larger than the 45×53 image"),
        ("--psf gausian:5:1", "did you mean `gaussian`"),
        ("--psf missing.csv", "missing.csv"),
        ("--psf disk:2 --method h2-amdm", "did you mean `h2-admm`"),
        ("--psf disk:2 --method h2-admm --lambda -1e-3", "lambda must be a positive"),
        ("--psf disk:2 --noise nan", "noise"),
        ("--psf disk:2 --reference psf.png", "does not match"),
        ("--psf disk:2 --float -o out.png", "cannot hold floats"),
        ("--psf disk:2 -o out.gif", "must end in"),
        ("--psf disk:2 -o ./blurred.png", "never overwritten"),
        ("--psf psf.png -o psf.png", "never overwritten"),
        ("--psf disk:2 -o out.png --plot nowhere/out.svg", "nothing can be written"),
    ] {
        folder.refuses(&format!("deblur blurred.png {arguments}"), words);
    }
}

#[test]
fn rounding_that_loses_much_gets_a_warning() {
    let (folder, blurred) = scene();
    write_png(&folder, "dim.png", &blurred, |value, _| Luma([(value / 100.0).round() as u8]));
    for (arguments, warns) in
        [("dim.png", true), ("dim.png --float", false), ("blurred.png", false)]
    {
        let run = folder.run(&format!("deblur {arguments} --psf psf.csv -o out.tif")).succeeds();
        assert_eq!(run.err.contains("warning: rounding"), warns, "{arguments}: {}", run.err);
        assert!(!run.err.contains("noise level of"), "{}", run.err);
    }
}
