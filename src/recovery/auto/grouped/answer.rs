//! From the chosen groups to x, with what is known of its certainty.

use super::model::Model;
use super::stepwise::rivals;
use crate::linalg::{Matrix, norm};
use crate::operator::DenseMatrix;
use crate::random::Rng;
use crate::recovery::engines::lasso_path::best_fit;
use crate::recovery::engines::least_squares::{fit_support, shortest_fit};
use crate::recovery::{Problem, Solution};
use crate::{Result, Status};

/// A column with less than this share of its length outside the chosen ones depends on them.
const DEPENDENT: f64 = 1e-8;
/// A rival whose score is within this of the model's fits about as well.
const ABOUT_AS_WELL: f64 = 6.0;

/// Least squares on the model's groups. Where their columns are dependent it is the shortest fit.
pub(super) fn least_squares(problem: &Problem, model: &Model) -> Result<Vec<f64>> {
    let (data, mut x) = (model.data, vec![0.0; problem.shape().1]);
    let columns: Vec<usize> =
        model.groups.iter().flat_map(|&group| data.members[group].clone()).collect();
    if columns.is_empty() {
        return Ok(x);
    }
    let chosen =
        Matrix::from_columns(data.rows(), columns.len(), |k, out| data.column(columns[k], out));
    let part = problem.derive(DenseMatrix(chosen), vec![0.0; data.rows()])?.signed_as(problem);
    let all: Vec<usize> = (0..columns.len()).collect();
    for (b, x) in problem.b.chunks(data.rows()).zip(x.chunks_mut(data.scales.len())) {
        problem.check_cancelled()?;
        let part = part.with_measurements(b.iter().map(|b| b / data.size).collect::<Vec<_>>())?;
        let is_dependent = columns.len() > model.columns.len();
        let mut entries = if is_dependent { shortest_fit(&part) } else { vec![0.0; all.len()] };
        fit_support(&part, &all, &mut entries);
        if problem.is_nonnegative() && entries.iter().any(|&entry| entry < 0.0) {
            entries = best_fit(&part);
        }
        columns
            .iter()
            .zip(entries)
            .for_each(|(&j, entry)| x[j] = entry * data.scales[j] * data.size + 0.0);
    }
    Ok(x)
}

/// Whether the fit is exact with at most half as many columns as the rank, none of which could be
/// exchanged.
pub(super) fn is_certified(model: &Model) -> bool {
    let (data, mut rng) = (model.data, Rng::new(0));
    let size: usize = model.groups.iter().map(|&group| data.members[group].len()).sum();
    if !model.is_exact() || 2 * size > data.rank || size > model.columns.len() {
        return false;
    }
    let probe: Vec<f64> = (0..data.rows()).map(|_| rng.normal()).collect();
    let outside = data.correlations(&[model.outside(&probe)]);
    let is_apart = |(group, members): (usize, &Vec<usize>)| {
        let is_empty = members.iter().all(|&j| data.scales[j] == 0.0);
        is_empty || model.groups.contains(&group) || outside[group] > DEPENDENT * DEPENDENT
    };
    data.members.iter().enumerate().all(is_apart)
}

/// Adds each entry's probability and standard error, and the groups that would fit about as well.
///
/// A group's probability weighs the model against the empty one, that without it, and those with a
/// rival in its place.
pub(super) fn with_certainty(problem: &Problem, model: &Model, mut solution: Solution) -> Solution {
    let (data, n, score) = (model.data, problem.matrix_shape().1, model.score());
    let (mut probabilities, mut errors) = (vec![0.0; n], vec![0.0; n]);
    let odds_of_none = match model.groups.len() {
        0 | 1 => 0.0,
        _ => libm::exp(0.5 * (score - data.score(0, 0, 1.0))),
    };
    for (group, without) in model.scores_without() {
        let mut odds_against = libm::exp(0.5 * (score - without)) + odds_of_none;
        let certain = solution.status == Status::Certified;
        for rival in if certain { Vec::new() } else { rivals(model, group) } {
            odds_against += libm::exp(0.5 * (score - rival.score()));
            if let Some(&other) =
                rival.groups.last().filter(|_| rival.score() < score + ABOUT_AS_WELL)
            {
                solution.lookalikes.push((data.members[group][0], data.members[other][0]));
            }
        }
        data.members[group].iter().for_each(|&j| probabilities[j % n] = 1.0 / (1.0 + odds_against));
    }
    let noise = if model.is_exact() { 0.0 } else { model.variance().sqrt() * data.size };
    for (place, &(_, j)) in model.columns.iter().enumerate() {
        errors[j % n] =
            libm::hypot(errors[j % n], noise * norm(&model.dual(place)) * data.scales[j]);
    }
    solution.lookalikes.sort_unstable();
    solution.probabilities = Some(probabilities.repeat(data.count).into());
    solution.standard_errors = Some(errors.repeat(data.count).into());
    solution
}
