//! A penalised method's answers at falling values of λ.
//!
//! A nonconvex method stays near its start. So at each λ it starts from the candidate with the least
//! objective: the answer before, a point of the lasso's path, or such a point refitted.

use std::sync::Arc;

use ndarray::Array1;

use crate::linalg::{argmax, clamp_negative, dot, norm, peak, scale};
use crate::metrics::support;
use crate::operator::DenseMatrix;
use crate::penalty::{L1, Penalty};
use crate::recovery::adapters::refit::refit;
use crate::recovery::engines::gram::{Reduced, augmented_gram};
use crate::recovery::methods::lasso_cv::{LASSO_GRID, grid, lasso_path};
use crate::recovery::run::unless_zero;
use crate::recovery::{Apg, Control, Problem, Solution, Solver};
use crate::{Result, Status, Stop, memory};

/// So many values of λ, down to this share of the largest.
const GRID: (usize, f64) = (40, 1e-4);
/// The first λ over the least that gives 0. A fold has its own least, and should begin at 0 too.
const HEADROOM: f64 = 1.6;
/// The points of the lasso's path that serve as starts.
const START_GRID: (usize, f64) = (30, 2e-3);
/// Accurate enough for a start, and to compare held-out errors.
pub(crate) const ROUGHLY: Stop = Stop { tolerance: Some(1e-5), max_iterations: Some(400) };
/// Under this rule a path only chooses its values of λ, and every answer is 0.
pub(crate) const GRID_ONLY: Stop = Stop { tolerance: Some(f64::MAX), max_iterations: Some(1) };
/// The most columns of a tall problem that is replaced by a square one.
const MOST_REDUCED_COLUMNS: usize = 1000;
/// ρ over the mean squared length of a column. The paper's matrices get its ρ = 1.
const RHO_FACTOR: f64 = 2.0;

type Build = dyn Fn(f64, Option<f64>, Stop) -> Box<dyn Solver> + Send + Sync;

/// A method that minimises ½‖Ax − b‖₂² + λ·h(x), for any λ.
#[derive(Clone)]
pub(crate) struct Family {
    pub(crate) penalty: Arc<dyn Penalty>,
    /// Makes the method from λ, a ρ that suits the data, and a stopping rule.
    pub(crate) build: Arc<Build>,
}

/// Leaves its answer at each λ in [`Solution::path`], and returns the last.
#[derive(Clone)]
pub(crate) struct Path {
    /// Without one it is the lasso, whose path needs no starts.
    pub(crate) family: Option<Family>,
    /// If there are none, they fall from the least λ that gives 0.
    pub(crate) lambdas: Vec<f64>,
    pub(crate) stop: Stop,
}

impl Solver for Path {
    fn name(&self) -> String {
        self.family
            .as_ref()
            .map_or("l1".into(), |family| (family.build)(0.0, None, self.stop).name())
    }

    fn solve_with(&self, problem: &Problem, mut control: Control) -> Result<Solution> {
        let mut lambdas = self.lambdas.clone();
        lambdas.sort_by(|a, b| b.total_cmp(a));
        let mut solution = unless_zero(&self.name(), problem, &mut control, |_, control| {
            check_memory(problem, lambdas.len())?;
            let path = match &self.family {
                Some(family) if is_tall(problem) => {
                    let path =
                        walk(family, &square(problem)?, lambdas.clone(), self.stop, control)?;
                    let on_all_rows = |point: Solution| Solution {
                        residual: problem.residual_norm(&point.x),
                        ..point
                    };
                    path.into_iter().map(on_all_rows).collect()
                }
                Some(family) => walk(family, problem, lambdas.clone(), self.stop, control)?,
                None if lambdas.is_empty() => {
                    lasso(problem, &grid(largest_threshold(problem), LASSO_GRID)?, self.stop)?
                }
                None => lasso(problem, &lambdas, self.stop)?,
            };
            let last = path[path.len() - 1].clone();
            Ok(Solution { path, ..last })
        })?;
        if solution.path.is_empty() {
            // b is 0, and so is the answer at every λ.
            lambdas.extend(lambdas.is_empty().then_some(0.0));
            solution.path =
                lambdas.iter().map(|&lambda| solution.clone().with_lambda(lambda)).collect();
        }
        Ok(solution)
    }
}

fn check_memory(problem: &Problem, given: usize) -> Result<()> {
    let (points, n) = (if given == 0 { LASSO_GRID.0 } else { given }, problem.shape().1);
    let task = format!("a path of {points} answers with {n} entries each");
    memory::require(task, 2.0 * size_of::<f64>() as f64 * points as f64 * n as f64)
}

/// Whether a [`square`] problem in its place saves work.
pub(crate) fn is_tall(problem: &Problem) -> bool {
    let (m, n) = problem.shape();
    let is_plain = problem.operator().as_dense().is_some() && !problem.is_grouped();
    // Squares of other sizes could overflow or vanish.
    let is_moderate = |size: f64| (1e-100..1e100).contains(&size);
    is_plain
        && m > 2 * n
        && n <= MOST_REDUCED_COLUMNS
        && is_moderate(problem.peak())
        && is_moderate(mean_column_length(problem))
}

/// The problem with n rows whose misfit differs from this one's by a constant.
fn square(problem: &Problem) -> Result<Problem> {
    let gram = augmented_gram(problem.dense().into_owned(), &problem.b);
    let Reduced { a, b, .. } = Reduced::from_gram(gram);
    if peak(&b) == 0.0 {
        return Ok(problem.clone());
    }
    Ok(problem.recast(DenseMatrix(a), b)?.signed_as(problem))
}

/// The answers under [`GRID_ONLY`].
fn zeros(problem: &Problem, lambdas: &[f64]) -> Vec<Solution> {
    let zero = Solution::new("", problem, vec![0.0; problem.shape().1], Status::Stopped, 0);
    lambdas.iter().map(|&lambda| Solution { lambda: Some(lambda), ..zero.clone() }).collect()
}

/// Aᵀb, without what the limit on signs rules out.
fn correlations(problem: &Problem) -> Vec<f64> {
    let mut correlations = vec![0.0; problem.shape().1];
    problem.operator().adjoint(&problem.b, &mut correlations);
    if problem.is_nonnegative() {
        clamp_negative(&mut correlations);
    }
    correlations
}

/// The least λ at which the lasso's answer is 0.
pub(crate) fn largest_threshold(problem: &Problem) -> f64 {
    peak(&problem.sizes(&correlations(problem)))
}

fn lasso(problem: &Problem, lambdas: &[f64], stop: Stop) -> Result<Vec<Solution>> {
    if stop == GRID_ONLY {
        return Ok(zeros(problem, lambdas));
    }
    let mut path: Vec<Solution> = Vec::new();
    if problem.is_grouped() {
        let mut x = Array1::zeros(problem.shape().1);
        for &lambda in lambdas {
            let solution = Apg::new(L1, lambda).stop(stop).solve_from(problem, x.view())?;
            x = solution.x.clone();
            path.push(Solution { method: "l1".into(), distance_from_start: None, ..solution });
        }
        return Ok(path);
    }
    for (x, &lambda) in lasso_path(problem, lambdas)?.into_iter().zip(lambdas) {
        let steps = path.len() + 1;
        path.push(Solution::new("l1", problem, x, Status::Converged, steps).with_lambda(lambda));
    }
    Ok(path)
}

/// A start, with the two terms of its objective.
struct Candidate {
    x: Vec<f64>,
    misfit: f64,
    penalty: f64,
}

impl Candidate {
    fn new(problem: &Problem, h: &dyn Penalty, x: Vec<f64>) -> Self {
        let residual = problem.misfit(&x);
        Self { misfit: 0.5 * residual * residual, penalty: h.value(&x), x }
    }
}

fn walk(
    family: &Family,
    problem: &Problem,
    mut lambdas: Vec<f64>,
    stop: Stop,
    control: &mut Control,
) -> Result<Vec<Solution>> {
    let h = problem.on_groups(family.penalty.clone());
    let mut candidates = vec![Candidate::new(problem, &*h, vec![0.0; problem.shape().1])];
    for point in lasso(problem, &grid(largest_threshold(problem), START_GRID)?, ROUGHLY)? {
        let (chosen, mut refitted) = (support(&point.x), point.x.to_vec());
        if chosen.len() <= problem.b.len() {
            refit(problem, chosen, &mut refitted);
            candidates.push(Candidate::new(problem, &*h, refitted));
        }
        candidates.push(Candidate::new(problem, &*h, point.x.to_vec()));
    }
    if lambdas.is_empty() {
        lambdas = grid(largest_lambda(problem, &*family.penalty, &candidates), GRID)?;
    }
    if stop == GRID_ONLY {
        return Ok(zeros(problem, &lambdas));
    }
    let (rho, mut path) = (suggested_rho(mean_column_length(problem)), Vec::new());
    for &lambda in &lambdas {
        let best = argmax(candidates.iter().map(|start| -(start.misfit + lambda * start.penalty)));
        let method = (family.build)(lambda, Some(rho), stop);
        let solution = method.solve_from(problem, candidates[best].x.as_slice().into())?;
        let reached = Candidate::new(problem, &*h, solution.x.to_vec());
        control.set_progress((path.len() + 1) as f64 / lambdas.len() as f64);
        control.report(path.len() + 1, &reached.x, || reached.misfit + lambda * reached.penalty);
        candidates.push(reached);
        // Its start was chosen for being close, so a short move is no cause for a warning.
        path.push(Solution { distance_from_start: None, ..solution });
    }
    Ok(path)
}

/// Safely above the λ at which the best single column, or any candidate, stops paying for itself.
fn largest_lambda(problem: &Problem, h: &dyn Penalty, candidates: &[Candidate]) -> f64 {
    let threshold = largest_threshold(problem);
    if threshold == 0.0 {
        return 0.0;
    }
    let mut single = correlations(problem);
    let keep_largest = |sizes: &mut [f64]| {
        let largest = argmax(sizes.iter().map(|size| size.abs()));
        (0..sizes.len()).filter(|&place| place != largest).for_each(|place| sizes[place] = 0.0);
    };
    match problem.groups() {
        Some(groups) => groups.change_norms(&mut single, keep_largest),
        None => keep_largest(&mut single),
    }
    scale(1.0 / threshold, &mut single);
    let mut image = problem.b.to_vec();
    problem.operator().apply(&single, &mut image);
    let entry = threshold / dot(&image, &image);
    let mut largest = threshold / slope_at_zero(h, vec![entry]);
    // Where one entry is free, as under ℓ1 − ℓ2, no λ gives 0.
    if h.value(&[entry]) > 0.0 {
        let gains =
            candidates.iter().map(|start| (candidates[0].misfit - start.misfit) / start.penalty);
        largest = gains.filter(|gain| gain.is_finite()).fold(largest, f64::max);
    }
    HEADROOM * largest
}

/// How fast the penalty grows as a new entry joins x, which is not 0.
pub(crate) fn slope_at_zero(penalty: &dyn Penalty, mut x: Vec<f64>) -> f64 {
    let (before, step) = (penalty.value(&x), 1e-6 * peak(&x));
    x.push(step);
    (penalty.value(&x) - before) / step
}

/// The root of the mean of the columns' squared lengths.
pub(crate) fn mean_column_length(problem: &Problem) -> f64 {
    norm(&problem.column_lengths()) / (problem.shape().1 as f64).sqrt()
}

pub(crate) fn suggested_rho(column_length: f64) -> f64 {
    RHO_FACTOR * column_length * column_length
}
