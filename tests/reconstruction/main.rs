//! Reconstruction: its operators, methods, specs and command.

#[cfg(feature = "cli")]
mod command;
mod methods;
mod mistakes;
mod operators;
mod specs;
#[cfg(feature = "cli")]
#[path = "../files/support.rs"]
#[allow(dead_code)]
mod support;
mod wavelets;

use ratioprox::Result;
use ratioprox::imaging::reconstruction::{Problem, Reconstruction, reconstruct};
use ratioprox::ndarray::Array2;
use ratioprox::operator::Operator;
use ratioprox::random::Rng;
use ratioprox::solve::{Observer, Parameters};
use ratioprox::trial::{ScanNoise, ScanTrial, Scanner};

fn scan(object: &Array2<f64>, fineness: usize, scanner: Scanner, noise: f64) -> ScanTrial {
    let (noise, rng) = (ScanNoise::Gaussian(noise), &mut Rng::new(1));
    ScanTrial::new(object.view(), fineness, scanner, noise, rng).unwrap()
}

fn run(problem: &Problem, method: &str, numbers: &[(&str, f64)]) -> Reconstruction {
    let mut parameters = Parameters::default();
    numbers.iter().for_each(|&(name, value)| parameters.set(name, value.into()).unwrap());
    reconstruct(problem, method, &parameters, Observer::default()).unwrap()
}

fn in_unit_range(trial: &ScanTrial) -> Problem {
    trial.problem.clone().with_bounds(0.0, 1.0).unwrap()
}

fn error(answer: &Reconstruction, truth: &Array2<f64>) -> f64 {
    answer.score(truth.view()).unwrap().relative_error
}

fn product(operator: &dyn Operator, x: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut out = vec![f64::NAN; operator.shape().0];
    operator.apply(&Vec::from_iter(x), &mut out);
    out
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[track_caller]
fn refused<T>(outcome: Result<T>, words: &str) {
    let message = outcome.err().unwrap_or_else(|| panic!("no error for `{words}`")).to_string();
    assert!(message.contains(words), "`{words}` is not in: {message}");
}
