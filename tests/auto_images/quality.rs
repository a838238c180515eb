use ratioprox::imaging::{Parameters, Tikhonov, restorer};
use ratioprox::ndarray::s;

use super::*;

fn best_tikhonov(trial: &ImageTrial) -> f64 {
    let at = |step: i32| {
        let method = Tikhonov::default().lambda(0.5_f64.powi(step));
        score(method.restore(&trial.problem).unwrap().image.view(), trial)
    };
    (4..12).map(at).fold(0.0, f64::max)
}

#[test]
fn it_beats_tikhonov_tuned_on_the_truth_for_any_kernel_and_boundary() {
    for boundary in BOUNDARIES {
        for kernel in [kernel("average:5"), hook()] {
            let trial = leaves(kernel, boundary, 1.0);
            let gain = score(auto(&trial.problem).image.view(), &trial) - best_tikhonov(&trial);
            assert!(gain > 1.0, "{boundary}: {gain}");
        }
    }
}

#[test]
fn the_border_is_unknown_by_default_and_does_not_ring() {
    let trial = leaves(kernel("motion:15:30"), Boundary::Unknown, 1.0);
    let (blurred, kernel) = (trial.problem.blurred().to_owned(), trial.problem.kernel().clone());
    let image = auto(&ImageProblem::new(blurred, kernel).unwrap()).image;
    assert_eq!(image, auto(&trial.problem).image);

    let squares = (image - &trial.truth).pow2();
    let (rows, columns) = squares.dim();
    let within = |rim: usize| squares.slice(s![rim..rows - rim, rim..columns - rim]);
    let (band, inside) = (within(6), within(20));
    let near = (band.sum() - inside.sum()) / (band.len() - inside.len()) as f64;
    assert!(near < 2.0 * inside.mean().unwrap());
}

#[test]
fn exact_data_are_inverted() {
    for (boundary, least) in BOUNDARIES.into_iter().zip([35.0, 60.0, 60.0]) {
        let trial = leaves(kernel("gaussian:7:0.9"), boundary, 0.0);
        for problem in [trial.problem.clone(), trial.problem.clone().with_noise(0.0).unwrap()] {
            let reached = score(auto(&problem).image.view(), &trial);
            assert!(reached > least, "{boundary}: {reached}");
        }
    }
}

#[test]
fn the_answer_follows_the_units_of_the_pixels() {
    for boundary in BOUNDARIES {
        let problem = with_pixels(&leaves(hook(), boundary, 1.0).problem, f64::round);
        let plain = auto(&problem);
        for (scale, offset) in [(16.0, 1000.0), (1e-60, 0.0), (3e70, -1e74)] {
            let other = auto(&with_pixels(&problem, |pixel| scale * pixel + offset));
            assert!(largest_difference(&((other.image - offset) / scale), &plain.image) < 0.01);
            assert!((other.noise.unwrap() / scale - plain.noise.unwrap()).abs() < 1e-4);
        }
    }
}

#[test]
fn the_answer_does_not_depend_on_the_threads() {
    let scene = Scene::Ridges.draw((330, 200), 1);
    let trial = ImageTrial::new(scene.view(), hook(), Boundary::Unknown, 1.0, &mut Rng::new(1));
    let problem = trial.unwrap().problem;
    let with = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| auto(&problem).image)
    };
    assert_eq!(with(1), with(3));
}

#[test]
fn tiles_leave_no_seam() {
    let piece = Scene::Leaves.draw((60, 50), 2);
    let scene = Array2::from_shape_fn((60, 1605), |(i, j)| piece[(i, j % 50)]);
    let trial = ImageTrial::new(scene.view(), hook(), Boundary::Unknown, 1.0, &mut Rng::new(3));
    let trial = trial.unwrap();
    let squares = (auto(&trial.problem).image - &trial.truth).pow2();
    // The scene repeats, so each period should have about the same error.
    let error =
        |period: usize| squares.slice(s![.., 50 * period..50 * period + 50]).mean().unwrap();
    assert!((1..31).all(|period| error(period) < 1.25 * error(2)));
    assert!(error(2) < 0.1 * (&trial.problem.blurred() - &trial.truth).pow2().mean().unwrap());
}

#[test]
fn each_step_adds_something_and_only_h2_rivals_the_rule_of_shrinkage() {
    let trial = leaves(kernel("average:5"), Boundary::Reflect, 1.0);
    let names = ["auto", "auto-no-groups", "auto-one-size", "auto-h2", "auto-l1", "auto-wiener"];
    let scores = names.map(|name| {
        let part = restorer(name, &Parameters::default()).unwrap().restore(&trial.problem).unwrap();
        assert_eq!(part.method, name);
        score(part.image.view(), &trial)
    });
    let [whole, patches, one_size, h2, l1, wiener] = scores;
    assert!(whole > patches + 0.3 && patches > one_size, "{scores:?}");
    assert!((patches - h2).abs() < 1.0 && h2 > l1 && l1 > wiener, "{scores:?}");
    assert!(wiener > score(trial.problem.blurred(), &trial) + 3.0);
}

#[test]
fn less_noise_does_no_harm_under_camera_shake() {
    for boundary in [Boundary::Unknown, Boundary::Reflect] {
        let [exact, noisy] = [0.0, 0.4].map(|noise| {
            let trial = leaves(kernel("motion:15:30"), boundary, noise);
            score(auto(&trial.problem).image.view(), &trial)
        });
        assert!(exact > noisy - 0.2, "{boundary}: {exact} and {noisy}");
    }
}
