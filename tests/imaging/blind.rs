//! Estimating the kernel.

use ratioprox::Error;
use ratioprox::imaging::{EdgePrior, KernelSearch, KernelVerdict, Picture, Psf, Tikhonov};
use ratioprox::metrics::psnr_aligned;
use ratioprox::ndarray::{Array2, s};
use ratioprox::operator::Kernel;
use ratioprox::random::Rng;
use ratioprox::solve::{Cancel, Observer};
use ratioprox::trial::Scene;

use crate::support::{deblur, leaves, picture, shake};

fn unknown() -> Psf {
    Psf::Unknown(KernelSearch::default())
}

fn estimate(picture: &Picture, search: KernelSearch) -> Kernel {
    picture.choose_kernel(&Psf::Unknown(search), Observer::default()).unwrap().kernel
}

/// The largest normalised correlation over all shifts.
fn likeness(a: &Kernel, b: &Kernel) -> f64 {
    let ((rows, columns), inner) = (a.shape(), b.shape());
    let mut frame = Array2::zeros((inner.0 + 2 * rows, inner.1 + 2 * columns));
    frame.slice_mut(s![rows..rows + inner.0, columns..columns + inner.1]).assign(&b.weights());
    let products = frame.windows(a.shape()).into_iter().map(|part| (&part * &a.weights()).sum());
    products.fold(0.0, f64::max) / (a.weights().pow2().sum() * b.weights().pow2().sum()).sqrt()
}

#[test]
fn shake_and_defocus_are_found_and_undone() {
    for (seed, kernel) in [shake(13, 1), shake(19, 2), "disk:4".parse().unwrap()].iter().enumerate()
    {
        let trial = leaves(200, kernel, seed as u64);
        let result = deblur(picture(&trial), &unknown());
        assert_eq!(result.psf.verdict, KernelVerdict::Estimated);
        let likeness = likeness(kernel, &result.psf.kernel);
        let [before, after] = [trial.problem.blurred(), result.channels[0].image.view()]
            .map(|image| psnr_aligned(image, trial.truth.view(), 255.0).unwrap());
        assert!(likeness > 0.85 && after > before + 2.0, "{seed}: {likeness}, {before}, {after}");
    }
}

#[test]
fn every_prior_finds_a_kernel_nearer_the_truth_than_no_blur() {
    let (kernel, none) = (shake(13, 1), Kernel::average(1).unwrap());
    let picture = picture(&leaves(160, &kernel, 4));
    for name in EdgePrior::names() {
        let found = estimate(&picture, KernelSearch::default().with_prior(name.parse().unwrap()));
        let likeness = [&found, &none].map(|other| likeness(&kernel, other));
        assert!(likeness[0] > likeness[1] + 0.1, "{name}: {likeness:?}");
    }
}

#[test]
fn a_picture_without_blur_comes_back_as_it_is() {
    let (shape, mut rng) = ((128, 140), Rng::new(1));
    let noise = Array2::from_shape_simple_fn(shape, || rng.normal());
    let scenes = [Scene::Leaves, Scene::Night, Scene::Stars].map(|scene| scene.draw(shape, 3));
    for (index, pixels) in scenes.into_iter().chain([noise, Array2::ones(shape)]).enumerate() {
        let result = deblur(Picture::grey(pixels.clone()).unwrap(), &unknown());
        assert_eq!(result.psf.verdict, KernelVerdict::Sharp, "{index}");
        assert_eq!(result.channels[0].image, pixels);
    }
}

#[test]
fn units_gaps_and_hot_pixels_leave_the_kernel_alone() {
    let pixels = leaves(160, &shake(13, 1), 5).problem.blurred().to_owned();
    let found = |pixels| estimate(&Picture::grey(pixels).unwrap(), KernelSearch::default());
    let plain = found(pixels.clone());
    assert!(likeness(&plain, &found(&pixels * 1e-9 + 1e-6)) > 0.99);
    let mut spoilt = pixels;
    spoilt.slice_mut(s![..;23, ..;17]).fill(400.0);
    spoilt.slice_mut(s![60..70, 40..52]).fill(f64::NAN);
    assert!(likeness(&plain, &found(spoilt)) > 0.9);
}

#[test]
fn an_estimated_kernel_that_blows_up_the_contrast_gets_a_warning() {
    let blurred = picture(&leaves(160, &shake(13, 1), 4));
    let psf = blurred.choose_kernel(&unknown(), Observer::default()).unwrap();
    let is_doubted = |picture: Picture| {
        let result = picture.restore(&psf, &Tikhonov::default().lambda(1e-3), Observer::default());
        result.unwrap().psf.warnings.iter().any(|warning| warning.contains("contrast"))
    };
    assert!(is_doubted(Picture::grey(Scene::Ridges.draw((160, 160), 1)).unwrap()));
    assert!(!is_doubted(blurred));
}

#[test]
fn a_stated_size_bounds_the_kernel() {
    let picture = picture(&leaves(160, &"motion:19:0".parse().unwrap(), 6));
    for size in [3, 8, 11] {
        assert!(estimate(&picture, KernelSearch::default().at_most(size)).shape().1 <= size);
    }
    for text in ["auto:2", "auto:500", "auto:wide", "auto:"] {
        let psf = Psf::parse(text, picture.shape());
        let error =
            psf.and_then(|psf| picture.choose_kernel(&psf, Observer::default())).unwrap_err();
        assert!(error.to_string().contains("size"), "{error}");
    }
}

#[test]
fn the_search_can_be_cancelled() {
    let cancel = Cancel::new();
    let mut stop = |_| cancel.cancel();
    let observer = Observer::default().on_progress(&mut stop).cancelled_by(&cancel);
    let outcome = picture(&leaves(96, &shake(9, 1), 1)).choose_kernel(&unknown(), observer);
    assert!(matches!(outcome, Err(Error::Cancelled)));
}

#[test]
fn the_aligned_score_undoes_a_shift() {
    let scene = Scene::Leaves.draw((80, 80), 1);
    let part = |i: usize, j: usize| scene.slice(s![i..i + 64, j..j + 64]);
    let between = (&part(2, 11) * 3.0 + part(3, 11)) / 4.0 + 2.55;
    assert!((psnr_aligned(part(8, 8), between.view(), 255.0).unwrap() - 40.0).abs() < 0.01);
}
