//! Where no set of groups stands out: a blend of the selection and the group lasso, weighed by
//! held-out rows.

use std::sync::Arc;

use super::data::Data;
use super::{answer, search};
use crate::linalg::{add_scaled, dot};
use crate::operator::Operator;
use crate::penalty::Groups;
use crate::recovery::auto::standardised::Scaled;
use crate::recovery::engines::folds::USUAL_FOLDS;
use crate::recovery::methods::lasso_cv::grid;
use crate::recovery::tuning::held_out::HeldOut;
use crate::recovery::tuning::path::{Path, ROUGHLY, largest_threshold};
use crate::recovery::{Control, Problem, Solution, Solver};
use crate::{Result, Status, Stop};

/// So many values of λ, down to this share of the largest.
const GRID: (usize, f64) = (30, 2e-3);
/// A blend must have less than this share of the selection's held-out error to replace it.
const WORTHWHILE: f64 = 0.95;

pub(super) struct Blend {
    pub(super) x: Vec<f64>,
    /// The root of the mean squared error on held-out rows.
    pub(super) error: f64,
}

/// Gives `None` if held-out rows are content with `selected`.
pub(super) fn blend(
    (problem, groups): (&Problem, &Groups),
    data: &Data,
    selected: &[f64],
    control: &mut Control,
) -> Result<Option<Blend>> {
    // On columns of length 1, weights of √size keep a large group from entering by chance.
    let (m, n) = problem.matrix_shape();
    let weigh =
        |(j, &group): (usize, &usize)| data.scales[j] / (data.members[group].len() as f64).sqrt();
    let scales: Vec<f64> = groups.of_columns().iter().enumerate().map(weigh).collect();
    let scale = |a: &Arc<dyn Operator>| -> Result<Arc<dyn Operator>> {
        Ok(Arc::new(Scaled { a: a.clone(), scales: scales.clone() }))
    };
    let weighted = problem.divided_by(data.size);
    let weighted = weighted.map_parts(scale, weighted.b.to_vec())?.signed_as(problem);
    let lambdas = grid(largest_threshold(&weighted), GRID)?;
    let fit = |training: &Problem, share: f64| {
        let lambdas = lambdas.iter().map(|lambda| share * lambda).collect();
        let mut candidates = Path { family: None, lambdas, stop: ROUGHLY }.solve(training)?.path;
        let mut x = vec![0.0; training.shape().1];
        if training.peak() > 0.0 {
            x = answer::least_squares(training, &search::greedy(&Data::new(training, groups)?))?;
        }
        candidates.push(Solution::new("", training, x, Status::Converged, 0));
        Ok(candidates)
    };
    let mut residuals = HeldOut::new(&weighted, USUAL_FOLDS.min(m), control, fit)?.residuals;
    let selection = residuals.pop().unwrap_or_default();
    let mixtures = residuals.iter().map(|lasso| best_mixture(&selection, lasso)).enumerate();
    let best = mixtures.min_by(|a, b| a.1.1.total_cmp(&b.1.1));
    let Some((place, (weight, squares))) =
        best.filter(|best| best.1.1 < WORTHWHILE * dot(&selection, &selection))
    else {
        return Ok(None);
    };
    let lasso = Path { family: None, lambdas: lambdas[..=place].to_vec(), stop: Stop::default() };
    let lasso = lasso.solve(&weighted)?.x;
    let mix = |(j, selected): (usize, &f64)| {
        weight * lasso[j] * scales[j % n] * data.size + (1.0 - weight) * selected
    };
    let entries = (problem.b.len() / problem.stacking().parts()) as f64;
    Ok(Some(Blend {
        x: selected.iter().enumerate().map(mix).collect(),
        error: data.size * (squares / entries).sqrt(),
    }))
}

/// The weight of `second`, from 0 to 1, that gives the shortest mixture, and its sum of squares.
fn best_mixture(first: &[f64], second: &[f64]) -> (f64, f64) {
    let (mut change, mut mixture) = (first.to_vec(), first.to_vec());
    add_scaled(second, -1.0, first, &mut change);
    let weight = -dot(first, &change) / dot(&change, &change);
    let weight = if weight.is_nan() { 0.0 } else { weight.clamp(0.0, 1.0) };
    add_scaled(first, weight, &change, &mut mixture);
    (weight, dot(&mixture, &mixture))
}
