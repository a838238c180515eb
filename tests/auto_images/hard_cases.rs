use std::ops::ControlFlow;

use ratioprox::Status;
use ratioprox::imaging::Watch;

use super::*;

#[test]
fn a_flat_image_comes_back_as_it_is() {
    for level in [0.0, 0.1, -7e30] {
        let flat = Array2::from_elem((20, 30), level);
        assert_eq!(auto(&ImageProblem::new(flat.clone(), hook()).unwrap()).image, flat);
    }
}

#[test]
fn tiny_and_thin_images_get_a_sane_answer() {
    let rng = &mut Rng::new(4);
    // The squared errors of all the answers, and of the pictures that they came from.
    let (mut after, mut before) = (0.0, 0.0);
    for shape in [(1, 1), (1, 2), (2, 1), (2, 2), (3, 3), (1, 40), (37, 1), (5, 9), (16, 16)] {
        for taps in [(1, 1), (shape.0.min(3), shape.1.min(3)), shape] {
            for boundary in BOUNDARIES {
                let field = (shape.0 + taps.0 - 1, shape.1 + taps.1 - 1);
                let scene = Array2::from_shape_fn(field, |_| 10.0 + rng.uniform());
                let kernel = Kernel::new(Array2::ones(taps)).unwrap();
                let trial = ImageTrial::new(scene.view(), kernel, boundary, 0.01, rng).unwrap();
                let image = auto(&trial.problem).image;
                let error = largest_difference(&image, &trial.truth);
                assert!(error < 2.0, "{shape:?} {taps:?} {boundary}: {error}");
                after += (&image - &trial.truth).pow2().sum();
                before += (&trial.problem.blurred() - &trial.truth).pow2().sum();
            }
        }
    }
    assert!(after < before, "{after} against {before}");
}

#[test]
fn pure_noise_is_not_amplified() {
    let rng = &mut Rng::new(5);
    let noise = Array2::from_shape_fn((64, 64), |_| rng.normal());
    let restoration = auto(&ImageProblem::new(noise, kernel("gaussian:9:1.5")).unwrap());
    assert!(restoration.image.std(0.0) < 0.3);
}

#[test]
fn drawings_without_noise_are_sharpened() {
    let point = |(i, j)| if (i, j) == (30, 33) { 255.0 } else { 0.0 };
    let step = |(_, j)| if j < 30 { 40.0 } else { 200.0 };
    for scene in [Array2::from_shape_fn((64, 64), point), Array2::from_shape_fn((64, 64), step)] {
        for boundary in BOUNDARIES {
            let trial =
                ImageTrial::new(scene.view(), kernel("disk:2"), boundary, 0.0, &mut Rng::new(1));
            let trial = trial.unwrap();
            let before = score(trial.problem.blurred(), &trial);
            let gain = score(auto(&trial.problem).image.view(), &trial) - before;
            assert!(gain > 6.0, "{boundary}: {gain}");
        }
    }
}

#[test]
fn an_absurd_noise_level_gives_a_finite_answer() {
    let problem = leaves(hook(), Boundary::Unknown, 1.0).problem;
    for sd in [1e-300, 1e300] {
        let image = auto(&problem.clone().with_noise(sd).unwrap()).image;
        assert!(image.iter().all(|pixel| pixel.abs() < 1e4));
    }
}

#[test]
fn a_watcher_sees_the_rounds_and_can_stop_them() {
    let problem = leaves(hook(), Boundary::Unknown, 1.0).problem;
    let mut seen = Array2::zeros((0, 0));
    let mut stop_at_third = |round: usize, image: ArrayView2<f64>| {
        seen = image.to_owned();
        if round == 3 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let stopped = Auto::default().restore_with(&problem, Watch::new(&mut stop_at_third)).unwrap();
    assert_eq!((stopped.status, stopped.iterations), (Status::Stopped, 3));
    assert_eq!(stopped.image, seen);
    assert_eq!(auto(&problem).status, Status::Converged);
}
