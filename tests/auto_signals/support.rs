//! Seeded data, and shorthands.

use ratioprox::ndarray::{Array1, Array2};
use ratioprox::operator::IntoOperator;
use ratioprox::random::Rng;
use ratioprox::recovery::{Auto, Problem, Solution, Solver};

pub(crate) fn gaussian(m: usize, n: usize, rng: &mut Rng) -> Array2<f64> {
    Array2::from_shape_simple_fn((m, n), || rng.normal())
}

pub(crate) fn noise(m: usize, deviation: f64, rng: &mut Rng) -> Array1<f64> {
    Array1::from_shape_simple_fn(m, || deviation * rng.normal())
}

/// k entries of size 1 to 2, one in each of k equal stretches.
pub(crate) fn spikes(n: usize, k: usize, rng: &mut Rng) -> Array1<f64> {
    let mut x = Array1::zeros(n);
    for stretch in 0..k {
        x[stretch * (n / k) + rng.below(n / k)] = rng.sign() * (1.0 + rng.uniform());
    }
    x
}

pub(crate) fn problem(a: impl IntoOperator, b: &Array1<f64>) -> Problem {
    Problem::new(a, b.clone()).unwrap()
}

pub(crate) fn without_level(given: &Problem) -> Problem {
    problem(given.operator().clone(), &given.b().to_owned())
}

pub(crate) fn auto(problem: &Problem) -> Solution {
    Auto::default().solve(problem).unwrap()
}

#[track_caller]
pub(crate) fn assert_near(solution: &Solution, truth: &Array1<f64>, tolerance: f64) {
    let error = ratioprox::metrics::relative_error(&solution.x, truth);
    assert!(error <= tolerance, "error {error:.2e} above {tolerance:.2e} from {solution}");
}
