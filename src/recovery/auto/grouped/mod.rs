//! `auto` for groups, joint vectors and complex data. docs/groups.md describes the method.
//!
//! [`search`] looks for the [`model`] with the best score, by [`stepwise`] moves, from the
//! vectors' [`subspace`] and by [`propagation`]. If that leaves much of b, held-out rows may prefer a [`blend`].

mod answer;
mod blend;
mod data;
mod model;
mod propagation;
mod search;
mod stepwise;
mod subspace;

use data::Data;

use crate::linalg::norm;
use crate::penalty::Groups;
use crate::recovery::{BasisPursuit, Control, Problem, Solution, Solver};
use crate::{Result, Status};

/// A model that leaves less than this share of ‖b‖² needs no second opinion.
const CLEAR_FIT: f64 = 0.01;
/// With fewer rows, the folds say too little.
const FEWEST_ROWS: usize = 12;
/// The share of the progress that belongs to the search.
const SEARCH_SHARE: f64 = 0.5;

pub(super) fn solve(
    name: &str,
    (problem, groups): (&Problem, &Groups),
    (start, most_restarts): (Option<Vec<f64>>, Option<usize>),
    control: &mut Control,
) -> Result<Solution> {
    let data = Data::new(problem, groups)?;
    let mut leader = search::greedy(&data);
    if let Some(start) = start {
        let norms = groups.norms(&start);
        let mut chosen = model::ranking(&norms);
        chosen.retain(|&group| norms[group] > 0.0);
        leader.yield_to(stepwise::improve(model::Model::of(&data, &chosen, usize::MAX)));
    }
    let restarts = search::restart(&mut leader, most_restarts, |share| {
        control.set_progress(SEARCH_SHARE * share)
    });
    problem.check_cancelled()?;

    let x = answer::least_squares(problem, &leader)?;
    let mut solution = Solution::new(name, problem, x, Status::Converged, 1 + restarts);
    let unexplained = solution.residual / norm(&problem.b);
    let is_exact = leader.is_exact() && unexplained <= 10.0 * super::criterion::EXACT;
    let is_clear = unexplained * unexplained < CLEAR_FIT;
    let can_hold_out = problem.matrix_shape().0 >= FEWEST_ROWS;
    if is_exact && answer::is_certified(&leader) {
        solution.status = Status::Certified;
    }
    let per_entry = (problem.stacking().parts() as f64).sqrt();
    let noise = if is_exact { 0.0 } else { per_entry * data.size * leader.variance().sqrt() };
    solution.noise = problem.noise().is_none().then_some(noise);
    let mut solution = answer::with_certainty(problem, &leader, solution);

    let is_said_exact =
        problem.noise() == Some(0.0) || (problem.noise().is_none() && !can_hold_out);
    if !is_clear && is_said_exact {
        let least = BasisPursuit::default().solve(problem)?;
        if least.status == Status::Converged {
            let solution = Solution::new(name, problem, least.x, Status::Approximate, 2 + restarts);
            return Ok(solution.noting(
                "No few groups fit b, so this is the exact fit with the least sum of their norms.",
            ));
        }
    }
    if !is_clear
        && can_hold_out
        && let Some(blend) = control.during(SEARCH_SHARE..1.0, |mut own| {
            blend::blend((problem, groups), &data, &solution.x.to_vec(), &mut own)
        })?
    {
        let Solution { x, residual, .. } =
            Solution::new(name, problem, blend.x, Status::Approximate, 0);
        let noise = solution.noise.map(|noise| noise.min(blend.error));
        solution = Solution {
            x,
            residual,
            noise,
            status: Status::Approximate,
            averaged: true,
            ..solution
        }
        .noting("No set of columns stands out, so x blends the best one with the group lasso.");
    }
    control.set_progress(1.0);
    control.report(solution.iterations, &solution.x.to_vec(), || solution.residual);
    Ok(solution)
}
