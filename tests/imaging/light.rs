//! sRGB, saturated lights and stars.

use ratioprox::imaging::{Auto, KernelVerdict, Light, Picture, Psf, Restorer};
use ratioprox::metrics::{flux_error, invented_sources};
use ratioprox::ndarray::{Array2, s};
use ratioprox::operator::Boundary;
use ratioprox::random::Rng;
use ratioprox::trial::{Camera, ImageTrial, Scene};

use crate::support::{deblur, picture, score, shake};

fn photograph(scene: &Array2<f64>) -> ImageTrial {
    let mut camera = Camera::default();
    (camera.noise, camera.light) = (1.0, Some(Light::Srgb));
    camera.record(scene, shake(13, 2), Boundary::Unknown, &mut Rng::new(1)).unwrap()
}

fn restored(trial: &ImageTrial, light: Light) -> Array2<f64> {
    let picture = picture(trial).with_light(light, 255.0).unwrap();
    deblur(picture, &Psf::Trusted(trial.problem.kernel().clone())).channels.remove(0).image
}

#[test]
fn the_srgb_curve_has_its_known_values() {
    assert!((Light::Srgb.decode(0.5) - 0.214_041).abs() < 1e-6);
    assert!((Light::Srgb.encode(0.18) - 0.461_356).abs() < 1e-6);
    for value in [-0.1, 0.0, 0.03, 0.05, 1.0, 3.0] {
        assert!((Light::Srgb.encode(Light::Srgb.decode(value)) - value).abs() < 1e-12);
    }
}

#[test]
fn linear_light_restores_a_photograph_better() {
    let trial = photograph(&Scene::Leaves.draw((128, 128), 2));
    let [stored, linear] =
        [Light::Stored, Light::Srgb].map(|light| score(restored(&trial, light).view(), &trial));
    assert!(linear > stored + 1.0, "{linear} against {stored}");
}

#[test]
fn saturated_lamps_do_not_ring() {
    let dim = Scene::Leaves.draw((128, 128), 2) / 2.0;
    let mut lit = dim.clone();
    let lamps = [(30, 40), (80, 90), (95, 30)];
    lamps.iter().for_each(|&(i, j)| lit.slice_mut(s![i..i + 3, j..j + 3]).fill(1100.0));
    // The error away from the lamps' trails, which hide the scene behind them.
    let [without, with] = [dim, lit].map(|scene| {
        let trial = photograph(&scene);
        let mut image = restored(&trial, Light::Srgb);
        for (i, j) in lamps {
            let trail = s![i - 12..i + 3, j - 12..j + 3];
            image.slice_mut(trail).assign(&trial.truth.slice(trail));
        }
        score(image.view(), &trial)
    });
    assert!(with > without - 1.0, "{with} against {without}");
}

#[test]
fn saturated_lamps_stay_lit() {
    let mut scene = Scene::Leaves.draw((128, 128), 2) / 2.0;
    let lamps = [(30, 40), (80, 90), (95, 30)];
    lamps.iter().for_each(|&(i, j)| scene.slice_mut(s![i..i + 3, j..j + 3]).fill(1100.0));
    let trial = photograph(&scene);
    let image = restored(&trial, Light::Srgb);
    for (i, j) in lamps {
        let mut lit = trial.truth.indexed_iter().filter(|&((row, column), &pixel)| {
            pixel >= 255.0 && row.abs_diff(i) < 16 && column.abs_diff(j) < 16
        });
        assert!(lit.any(|(at, _)| image[at] > 300.0), "the lamp at {i}, {j}");
    }
}

#[test]
fn white_impulses_and_white_paper_are_no_lamps() {
    let (kernel, rng) = (shake(13, 1), &mut Rng::new(2));
    let leaves = Scene::Leaves.draw((110, 110), 1);
    let paper = leaves.mapv(|level| if level > 110.0 { 255.0 } else { 30.0 });
    for (scene, impulses) in [(leaves, 0.01), (paper, 0.0)] {
        let trial =
            ImageTrial::new(scene.view(), kernel.clone(), Boundary::Unknown, 1.0, rng).unwrap();
        let mut recorded = trial.problem.blurred().clamp(0.0, 255.0).round();
        recorded.mapv_inplace(|pixel| if rng.uniform() < impulses { 255.0 } else { pixel });
        let psf = Psf::Trusted(kernel.clone());
        let run = deblur(Picture::grey(recorded).unwrap(), &psf).channels.remove(0);
        assert!(run.notes.iter().all(|note| !note.contains("saturated lights")), "{:?}", run.notes);
        assert!(score(run.image.view(), &trial) > score(trial.problem.blurred(), &trial) + 5.0);
    }
}

#[test]
fn lamps_mislead_neither_the_check_of_a_kernel_nor_the_search() {
    let trial = photograph(&Scene::Night.draw((176, 176), 1));
    let picture = picture(&trial).with_light(Light::Srgb, 255.0).unwrap();
    let verdict = |psf| picture.choose_kernel(&psf, Default::default()).unwrap().verdict;
    assert_eq!(verdict(Psf::Given(trial.problem.kernel().clone())), KernelVerdict::Given);
    assert_eq!(verdict(Psf::Unknown(Default::default())), KernelVerdict::Estimated);
}

#[test]
fn stars_keep_their_light_and_none_is_invented() {
    for (seed, kernel, noise) in
        [(1, "gaussian:13:1.8", 2.0), (2, "disk:3", 4.0), (3, "motion:9:30", 3.0)]
    {
        let scene = Scene::Stars.draw((160, 176), seed);
        let trial = ImageTrial::new(
            scene.view(),
            kernel.parse().unwrap(),
            Boundary::Unknown,
            noise,
            &mut Rng::new(seed),
        )
        .unwrap();
        let image = Auto::default().restore(&trial.problem).unwrap().image;
        let invented = invented_sources(image.view(), trial.truth.view(), 255.0).unwrap();
        let error = flux_error(image.view(), trial.truth.view(), 255.0).unwrap();
        assert!(
            invented <= 1.0 && error < 0.05,
            "{kernel}: {invented} invented, flux off by {error}"
        );
    }
}

#[test]
fn faint_beads_that_are_wider_than_points_are_not_taken_for_stars() {
    let (mut scene, mut rng) = (Array2::from_elem((200, 200), 20.0), Rng::new(4));
    for _ in 0..40 {
        let centre = (200.0 * rng.uniform(), 200.0 * rng.uniform());
        for ((i, j), pixel) in scene.indexed_iter_mut() {
            let square = (i as f64 - centre.0).powi(2) + (j as f64 - centre.1).powi(2);
            *pixel += 40.0 * (-square / 1.6).exp();
        }
    }
    let kernel = "gaussian:17:2".parse().unwrap();
    let trial = ImageTrial::new(scene.view(), kernel, Boundary::Unknown, 2.0, &mut rng).unwrap();
    let image = Auto::default().restore(&trial.problem).unwrap().image;
    let (before, after) = (score(trial.problem.blurred(), &trial), score(image.view(), &trial));
    assert!(after > before + 1.0, "{before} to {after}");
}

#[test]
fn the_scores_of_stars_count_what_was_changed() {
    let mut truth = Array2::from_elem((20, 20), 10.0);
    truth[(5, 5)] += 200.0;
    let mut image = truth.clone();
    (image[(5, 5)], image[(5, 6)], image[(14, 9)], image[(17, 17)]) = (110.0, 90.0, 30.0, 12.0);
    assert_eq!(invented_sources(image.view(), truth.view(), 255.0).unwrap(), 1.0);
    assert!((flux_error(image.view(), truth.view(), 255.0).unwrap() - 0.1).abs() < 1e-12);
}
