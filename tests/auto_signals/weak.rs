//! Regressions whose signal is weak, dense or absent, and what `auto` says of each column.

use ratioprox::Status;
use ratioprox::metrics::{distance, support};
use ratioprox::ndarray::{Array1, Axis};
use ratioprox::random::Rng;
use ratioprox::recovery::{LassoCv, Solver};

use crate::support::*;

/// The mean test error of `auto` over a rival's, where the noise has the variance 1.
fn beside(rival: &LassoCv, m: usize, mut signal: impl FnMut(&mut Rng) -> Array1<f64>) -> f64 {
    let (mut rng, mut ours, mut theirs) = (Rng::new(1), 0.0, 0.0);
    for _ in 0..8 {
        let x = signal(&mut rng);
        let a = gaussian(m, x.len(), &mut rng);
        let given = problem(&a, &(a.dot(&x) + noise(m, 1.0, &mut rng)));
        ours += 1.0 + distance(&auto(&given).x, &x).powi(2);
        theirs += 1.0 + distance(&rival.solve(&given).unwrap().x, &x).powi(2);
    }
    ours / theirs
}

#[test]
fn a_weak_signal_is_predicted_as_well_as_by_the_relaxed_lasso() {
    let ratio = beside(&LassoCv::relaxed(), 60, |rng| spikes(150, 4, rng) / 3.0);
    assert!(ratio < 1.05, "{ratio}");
}

#[test]
fn a_dense_signal_is_predicted_better_than_by_the_lasso() {
    let ratio = beside(&LassoCv::default(), 60, |rng| noise(50, 0.25, rng));
    assert!(ratio < 0.97, "{ratio}");
}

#[test]
fn nothing_is_chosen_from_pure_noise() {
    let mut rng = Rng::new(2);
    let is_empty = |_: &usize| {
        let solution = auto(&problem(gaussian(50, 200, &mut rng), &noise(50, 3.0, &mut rng)));
        assert!(solution.noise.is_some_and(|noise| (1.8..4.2).contains(&noise)), "{solution}");
        solution.chosen().is_empty()
    };
    assert!((0..20).filter(is_empty).count() >= 18);
}

#[test]
fn probabilities_and_standard_errors_mean_what_they_say() {
    let (mut rng, mut sure, mut right, mut covered) = (Rng::new(3), 0, 0, 0);
    for _ in 0..20 {
        let (a, x) = (gaussian(60, 120, &mut rng), spikes(120, 4, &mut rng) / 2.5);
        let solution = auto(&problem(&a, &(a.dot(&x) + noise(60, 1.0, &mut rng))));
        let chosen = solution.chosen();
        let (probabilities, errors) =
            (solution.probabilities.unwrap(), solution.standard_errors.unwrap());
        assert!(probabilities.iter().all(|probability| (0.0..=1.0).contains(probability)));
        for j in chosen.into_iter().filter(|&j| probabilities[j] > 0.9) {
            sure += 1;
            right += usize::from(x[j] != 0.0);
            covered += usize::from((solution.x[j] - x[j]).abs() < 2.0 * errors[j]);
            assert!(errors[j] < 0.4, "least squares would have about 0.13, not {}", errors[j]);
        }
    }
    assert!(sure >= 20 && 100 * right.min(covered) >= 85 * sure, "{right}, {covered} of {sure}");
}

#[test]
fn a_clear_column_has_the_standard_error_of_least_squares() {
    let mut rng = Rng::new(4);
    let a = gaussian(80, 30, &mut rng) * 7.0;
    let b = &a.column(11) * 2.0 + noise(80, 0.1, &mut rng);
    let solution = auto(&problem(&a, &b));
    assert_eq!((solution.status, support(&solution.x)), (Status::Converged, vec![11]));
    let textbook = solution.residual / (79.0 * a.column(11).dot(&a.column(11))).sqrt();
    assert!((solution.standard_errors.unwrap()[11] / textbook - 1.0).abs() < 1e-9);
    assert!(solution.probabilities.unwrap()[11] > 0.999);
}

#[test]
fn twins_share_one_probability() {
    let mut rng = Rng::new(5);
    let mut a = gaussian(80, 30, &mut rng);
    let b = &a.column(3) + &a.column(9) + noise(80, 0.02, &mut rng);
    let twin = a.column(9).to_owned();
    a.push(Axis(1), twin.view()).unwrap();
    let solution = auto(&problem(&a, &b));
    let probabilities = solution.probabilities.unwrap();
    assert!(probabilities[3] > 0.99);
    assert!((0.4..0.6).contains(&probabilities[9].max(probabilities[30])), "{probabilities}");
}
