//! Penalties, operators, trials and the named recovery methods, each against something independent.

mod bad_input;
mod cancelling;
mod convex;
mod exact;
mod groups;
mod operators;
mod oracle;
mod proxes;
mod ratio_baselines;
mod scores;
mod screening;
mod splitting;
mod trials;
mod tuning;

use ratioprox::Stop;
use ratioprox::ndarray::{Array1, Array2};
use ratioprox::operator::DenseMatrix;
use ratioprox::random::Rng;
use ratioprox::recovery::{Parameters, Problem, Solution, Solver, solver};
use ratioprox::trial::{Design, Trial};

fn draw(design: Design, index: u64) -> Trial {
    design.trial(11, index).unwrap()
}

fn normals(rng: &mut Rng, count: usize) -> Array1<f64> {
    (0..count).map(|_| rng.normal()).collect()
}

fn gaussian(rng: &mut Rng, m: usize, n: usize) -> Array2<f64> {
    Array2::from_shape_simple_fn((m, n), || rng.normal())
}

fn entries(problem: &Problem) -> Array2<f64> {
    DenseMatrix::from_operator(problem.operator().as_ref()).to_array()
}

fn l1(x: &Array1<f64>) -> f64 {
    x.iter().map(|x| x.abs()).sum()
}

fn l2(x: &Array1<f64>) -> f64 {
    x.dot(x).sqrt()
}

fn peak(x: &Array1<f64>) -> f64 {
    x.fold(0.0, |most: f64, x| most.max(x.abs()))
}

fn exactly(iterations: usize) -> Stop {
    Stop::default().tolerance(0.0).max_iterations(iterations)
}

fn parameters(set: impl FnOnce(&mut Parameters)) -> Parameters {
    let mut parameters = Parameters::default();
    set(&mut parameters);
    parameters
}

#[track_caller]
fn solve(method: &str, problem: &Problem, set: impl FnOnce(&mut Parameters)) -> Solution {
    solver(method, &parameters(set)).unwrap().solve(problem).unwrap()
}
