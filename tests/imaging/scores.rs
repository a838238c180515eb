use ratioprox::metrics::{psnr, ssim, ssim_paper};
use ratioprox::ndarray::Array2;
use ratioprox::operator::{Boundary, Kernel};
use ratioprox::random::Rng;
use ratioprox::trial::{ImageTrial, Scene};

use crate::naive;

#[test]
fn psnr_and_ssim_match_scikit_image() {
    let reference = Array2::from_shape_fn((23, 31), |(i, j)| ((i * i + 7 * j) % 256) as f64);
    let image =
        &reference + &Array2::from_shape_fn((23, 31), |(i, j)| ((5 * i + j * j) % 23) as f64);
    // From version 0.26.0, with gaussian_weights=True, use_sample_covariance=False and data_range=255.
    assert!((psnr(image.view(), reference.view(), 255.0).unwrap() - 25.9559641665).abs() < 1e-9);
    assert!((ssim(image.t(), reference.t(), 255.0).unwrap() - 0.9802629931).abs() < 1e-9);
    assert_eq!(psnr(image.view(), image.view(), 255.0).unwrap(), f64::INFINITY);
    assert!(ssim(image.view(), reference.t(), 255.0).unwrap_err().to_string().contains("31 rows"));
}

#[test]
fn stand_ins_depend_on_their_seed_and_use_the_grey_range() {
    for scene in [Scene::Leaves, Scene::Ridges] {
        let image = scene.draw((100, 130), 1);
        assert_eq!(image, scene.draw((100, 130), 1));
        assert_ne!(image, scene.draw((100, 130), 2));
        assert!(image.std(0.0) > 25.0);
        assert_eq!(scene.draw((1, 2), 1).dim(), (1, 2));
    }
}

#[test]
fn trials_have_the_noise_that_was_asked_for() {
    let (kernel, rng) = (Kernel::gaussian(7, 1.2).unwrap(), &mut Rng::new(6));
    let scene = Scene::Ridges.draw((128, 128), 1);
    let trial = ImageTrial::new(scene.view(), kernel.clone(), Boundary::Unknown, 2.0, rng).unwrap();
    let noise = &trial.problem.blurred() - &naive::blur(&scene, &kernel, Boundary::Unknown);
    assert!((noise.std(0.0) - 2.0).abs() < 0.05);

    // Without a blur, each count has the true pixel as its mean and as its variance.
    let point = Kernel::average(1).unwrap();
    let trial = ImageTrial::microscope((128, 128), point, 500.0, 100.0, rng).unwrap();
    let standardised = (&trial.problem.blurred() - &trial.truth) / (trial.truth - 100.0).sqrt();
    assert!(
        standardised.mean().unwrap().abs() < 0.03 && (standardised.std(0.0) - 1.0).abs() < 0.03
    );
}

#[test]
fn the_papers_ssim_has_a_range_of_1_and_counts_the_border() {
    let rng = &mut Rng::new(8);
    let reference = naive::random((12, 14), rng);
    let image = &reference + &naive::random((12, 14), rng);
    let bell = Kernel::gaussian(11, 1.5).unwrap();
    let local_mean = |values: Array2<f64>| {
        Array2::from_shape_fn((12, 14), |(i, j)| {
            let nearest = |place: usize, last: usize| place.saturating_sub(5).min(last);
            let term = |((k, l), weight): ((usize, usize), &f64)| {
                weight * values[(nearest(i + k, 11), nearest(j + l, 13))]
            };
            bell.weights().indexed_iter().map(term).sum::<f64>()
        })
    };
    let (a, b) = (local_mean(image.clone()), local_mean(reference.clone()));
    let covariance = local_mean(&image * &reference) - &a * &b;
    let squares = &a * &a + &b * &b;
    let variances = local_mean(&image * &image + &reference * &reference) - &squares;
    let map =
        (2.0 * a * b + 1e-4) * (2.0 * covariance + 9e-4) / (squares + 1e-4) / (variances + 9e-4);
    let found = ssim_paper(image.view(), reference.view()).unwrap();
    assert!((found - map.mean().unwrap()).abs() < 1e-10);
}
