//! The search on a matrix that is small enough to factorise.

mod best_subset;
mod gibbs;
mod inexact;
mod lookalikes;
mod model;
mod posterior;
mod restarts;
mod stepwise;
mod sweep;

pub(super) use best_subset::{Subset, best_subset};
pub(super) use lookalikes::lookalikes;
pub(super) use model::LinearModel;
pub(super) use posterior::{Effort, Posterior};
use stepwise::Candidate;
use sweep::Sweep;

use super::criterion::{Criterion, EXACT, ROUNDING};
use super::estimate::{Estimate, Kind};
use super::least_squares::by_size;
use super::ratio;
use super::stages::Stages;
use super::steps::Steps;
use crate::Result;
use crate::linalg::{norm, peak};
use crate::recovery::Problem;

/// With fewer measurements than this, a poor sparse fit is no sign of noise.
const FEWEST_FOR_NOISE: usize = 8;
/// On nearly dependent columns, a simplex leaves rounding of up to this share of the largest entry.
const DOUBTFUL: f64 = 1e-6;
/// An incumbent that leaves less than this of ‖b‖² beats an exact fit that spends columns on the rest.
const MERE_ROUNDING: f64 = 1e-12;
/// An exact solution that is longer than this, where ‖b‖₂ = 1, may well be amplified noise.
const MODERATE: f64 = 100.0;

pub(super) fn solve(
    problem: &Problem,
    steps: Steps,
    start: Option<Vec<f64>>,
    stages: &mut Stages,
) -> Result<Estimate> {
    let (m, n) = problem.shape();
    let may_be_exact = problem.noise().is_none_or(|noise| noise == 0.0);
    let rank = if may_be_exact { problem.row_space()?.rank() } else { m.min(n) };
    let is_enough = |x: &[f64]| {
        let support = by_size(x);
        let solid = support.last().is_some_and(|&least| x[least].abs() > DOUBTFUL * peak(x));
        solid && 2 * support.len() <= rank && problem.misfit(x) <= 5.0 * ROUNDING
    };
    let interpolant = match may_be_exact {
        true => ratio::on_exact_data(problem, steps, is_enough, stages)?,
        false => None,
    };
    if let Some(x) = interpolant.clone().filter(|x| is_enough(x)) {
        return Ok(Estimate::new(x, Kind::Exact, Criterion::new(problem, m), rank));
    }

    let model = LinearModel::plain(problem, rank < m);
    let first = by_size(&match &interpolant {
        Some(x) => x.clone(),
        None => {
            let x = ratio::on_noisy_data(problem, model.least_noise(), steps)?;
            stages.finish_one(&x, 0.05);
            x
        }
    });
    let mut sweep = Sweep::new(&model);
    let mut incumbent = sweep.stepwise(&first, steps.search);
    start
        .into_iter()
        .for_each(|x| _ = incumbent.replace_if_better(sweep.stepwise(&by_size(&x), steps.search)));
    let interpolant = interpolant.filter(|x| problem.misfit(x) <= EXACT);
    let forced = interpolant.is_some() && rank == n && (m > n || problem.noise().is_some());
    if steps.restarts && !forced && !incumbent.is_exact() {
        let far_above_noise =
            m < n && !model.criterion.suffices(incumbent.chosen.len(), incumbent.rss);
        let whitened = interpolant.is_some() || far_above_noise;
        let whitened = whitened.then(|| LinearModel::whitened(problem)).transpose()?;
        restarts::improve(&mut incumbent, &mut sweep, whitened.as_ref(), (&first, steps), stages);
    }

    let found = |x, kind| Estimate::new(x, kind, model.criterion, model.a.rows());
    // Whole numbers give a few zeros by chance, so a few are no sign of exact data.
    let has_zeros =
        10 * first.len() < 9 * rank || (first.len() < rank && problem.noise().is_some());
    Ok(match interpolant {
        _ if incumbent.is_exact() => found(incumbent.dense(&model), Kind::Exact),
        Some(x) if incumbent.rss > MERE_ROUNDING && (forced || has_zeros) => found(x, Kind::Exact),
        _ => {
            let answer = inexact::answer(problem, &mut sweep, &incumbent, (&first, steps))?;
            let undecided = |x: &Vec<f64>| cannot_tell_noise(&model, &incumbent, &answer, x);
            interpolant.filter(undecided).map_or(answer, |x| found(x, Kind::Interpolant))
        }
    })
}

/// Improves an answer that is already sparse and close, without the linear programs.
pub(super) fn refine(
    problem: &Problem,
    steps: Steps,
    x: &[f64],
    stages: &mut Stages,
) -> Result<Estimate> {
    let (model, first) = (LinearModel::plain(problem, false), by_size(x));
    let mut sweep = Sweep::new(&model);
    let mut incumbent = sweep.stepwise(&first, steps.search);
    if steps.restarts {
        restarts::improve(&mut incumbent, &mut sweep, None, (&first, steps), stages);
    }
    if incumbent.is_exact() {
        let rank = model.a.rows().min(model.a.cols());
        return Ok(Estimate::new(incumbent.dense(&model), Kind::Exact, model.criterion, rank));
    }
    inexact::answer(problem, &mut sweep, &incumbent, (&first, steps))
}

/// The x at which the stepwise search from these columns ends.
pub(super) fn best_support(model: &LinearModel, start: &[usize]) -> Vec<f64> {
    Sweep::new(model).stepwise(&model.places(start), true).dense(model)
}

/// The search and its restarts on a working set. Gives each chosen column with its entry, and what
/// dropping it would add to the sum of squares.
pub(super) fn search_working_set(
    model: &LinearModel,
    start: &[usize],
    steps: Steps,
    stages: &mut Stages,
) -> Vec<(usize, f64, f64)> {
    let (mut sweep, first) = (Sweep::new(model), model.places(start));
    let mut incumbent = sweep.stepwise(&first, true);
    incumbent.replace_if_better(sweep.stepwise(&[], true));
    if model.most == model.a.cols() {
        let all: Vec<usize> = first.iter().copied().chain(0..model.most).collect();
        incumbent.replace_if_better(sweep.stepwise(&all, true));
    }
    if steps.restarts {
        restarts::improve(&mut incumbent, &mut sweep, None, (&first, steps), stages);
    }
    sweep.load(&incumbent.chosen, 0.0);
    sweep.refine();
    let entry =
        |(place, loss): (usize, f64)| (model.column_at(sweep.chosen[place]), sweep.x[place], loss);
    sweep.losses().into_iter().enumerate().map(entry).collect()
}

/// Whether the data are too few to judge, or have one moderate solution and no sparse one.
fn cannot_tell_noise(
    model: &LinearModel,
    incumbent: &Candidate,
    answer: &Estimate,
    interpolant: &[f64],
) -> bool {
    let (Criterion { count, columns, given }, k) = (model.criterion, incumbent.chosen.len());
    let few = count < FEWEST_FOR_NOISE && incumbent.rss > 1e-4;
    let is_rough = answer.kind != Kind::Sparse;
    let most = if is_rough || answer.clear.is_some() { count / 3 } else { count / 2 };
    let dense = k == 0 || k > most || (is_rough && incumbent.rss > 0.02);
    given.is_none() && (few || (count == columns && dense && norm(interpolant) < MODERATE))
}
