//! Noisy data, with and without the level.

use ratioprox::Status;
use ratioprox::metrics::{distance, support};
use ratioprox::ndarray::{Array1, Array2};
use ratioprox::random::Rng;
use ratioprox::recovery::{L1L2, Solver};
use ratioprox::trial::Design;

use crate::support::*;

#[test]
fn matches_least_squares_on_the_true_support_and_estimates_the_noise() {
    let designs = [
        Design::dct(64, 1024, 15.0).sparsity(12).range(3.0),
        Design::dct(64, 1024, 1.0).sparsity(12).range(2.0),
        Design::gaussian(64, 512, 0.8).sparsity(10).range(1.0),
        Design::gaussian(300, 40, 0.5).sparsity(10).range(1.0),
        Design::gaussian(60, 60, 0.0).sparsity(10).range(1.0),
    ];
    for design in designs {
        let trial = design.noise(0.01).trial(5, 0).unwrap();
        let (told, untold) = (auto(&trial.problem), auto(&without_level(&trial.problem)));
        assert!(
            told.noise.is_none() && untold.noise.is_some_and(|sd| (0.007..0.013).contains(&sd))
        );
        for solution in [told, untold] {
            assert_eq!(solution.status, Status::Converged);
            assert_near(&solution, &trial.oracle(), 1e-9);
        }
    }
}

#[test]
fn beats_l1_minus_l2_where_no_support_stands_out() {
    let (mut rival, mut errors) = (0.0, [0.0; 2]);
    for index in 0..3 {
        let trial = Design::orthonormal(250, 512).sparsity(100).noise(0.1).trial(5, index).unwrap();
        rival += distance(&L1L2::new(0.08).solve(&trial.problem).unwrap().x, &trial.truth);
        let solutions = [auto(&trial.problem), auto(&without_level(&trial.problem))];
        for (error, solution) in errors.iter_mut().zip(solutions) {
            assert_eq!(solution.status, Status::Approximate);
            *error += distance(&solution.x, &trial.truth);
        }
    }
    assert!(errors.iter().all(|&error| error < 0.9 * rival), "{errors:?} against {rival}");
}

#[test]
fn pure_noise_gives_next_to_nothing() {
    let (mut rng, mut chosen) = (Rng::new(1), 0);
    for (m, n) in [(40, 200), (64, 256), (200, 30), (30, 60)] {
        let untold = problem(gaussian(m, n, &mut rng), &noise(m, 3.0, &mut rng));
        let estimate = auto(&untold);
        assert!(estimate.noise.is_some_and(|noise| (2.0..4.0).contains(&noise)), "{estimate}");
        chosen += estimate.chosen().len() + auto(&untold.with_noise(3.0).unwrap()).chosen().len();
    }
    assert!(chosen <= 2, "{chosen} columns were chosen");
}

#[test]
fn a_given_level_decides_which_entries_count() {
    let mut rng = Rng::new(2);
    let (a, mut x) = (gaussian(50, 100, &mut rng), Array1::zeros(100));
    (x[5], x[50], x[70]) = (10.0, -8.0, 0.02);
    let untold = problem(&a, &(a.dot(&x) + noise(50, 1e-3, &mut rng)));
    let told = |level| auto(&untold.clone().with_noise(level).unwrap());
    assert_eq!(support(&told(1e-3).x), [5, 50, 70]);
    assert_eq!(support(&told(1.0).x), [5, 50]);
    let understated = told(5e-4);
    assert_eq!(support(&understated.x), [5, 50, 70]);
    assert!(understated.noise.is_some_and(|noise| noise > 7e-4));
}

#[test]
fn a_column_that_noise_cannot_tell_from_a_chosen_one_is_named() {
    let mut rng = Rng::new(3);
    let (mut a, mut x) = (gaussian(60, 100, &mut rng), Array1::zeros(100));
    (x[10], x[40], x[80]) = (1.0, -2.0, 1.5);
    let near = &a.column(40) + noise(60, 1e-4, &mut rng);
    a.column_mut(7).assign(&near);
    let solution = auto(&problem(&a, &(a.dot(&x) + noise(60, 0.05, &mut rng))));
    assert_eq!(solution.nonzeros(), 3);
    assert!(matches!(solution.lookalikes[..], [(40, 7) | (7, 40)]), "{:?}", solution.lookalikes);
}

#[test]
fn spikes_are_found_behind_a_wide_blur() {
    let mut rng = Rng::new(4);
    let a =
        Array2::from_shape_fn((200, 200), |(i, j)| (-(i.abs_diff(j).pow(2) as f64) / 32.0).exp());
    let mut x = Array1::zeros(200);
    (x[30], x[70], x[80], x[130], x[170]) = (1.0, 2.0, 1.5, -1.0, 0.7);
    let untold = problem(&a, &(a.dot(&x) + noise(200, 0.005, &mut rng)));
    for solution in [auto(&untold), auto(&untold.with_noise(0.005).unwrap())] {
        assert_eq!(support(&solution.x), support(&x));
    }
}
