//! Least squares on the support that a method found: the paper's suggested post-processing.

use crate::Result;
use crate::metrics::support;
use crate::recovery::engines::least_squares::fit_support;
use crate::recovery::{Control, Problem, Solution, Solver};

/// Runs a solver, then frees the nonzero entries of its answer from the penalty's bias.
///
/// The residual never grows, unless x was an average, of which only the chosen columns stay. In a
/// nonnegative problem, an entry that reaches 0 on the way stays there.
#[derive(Clone, Debug)]
pub struct Refit<S>(pub S);

impl<S: Solver> Solver for Refit<S> {
    fn name(&self) -> String {
        self.0.name()
    }

    fn solve_with(&self, problem: &Problem, control: Control) -> Result<Solution> {
        self.0.solve_with(problem, control)?.map_answers(|solution| refitted(problem, solution))
    }
}

fn refitted(problem: &Problem, solution: Solution) -> Result<Solution> {
    if !solution.status.has_answer() {
        return Ok(solution);
    }
    problem.check_length("the answer", solution.x.len())?;
    let (n, stacking) = (problem.matrix_shape().1, problem.stacking());
    // A complex entry has two places in x.
    let places = |entry: usize| {
        (0..stacking.parts()).map(move |part| (entry / n * stacking.parts() + part) * n + entry % n)
    };
    let mut kept = if solution.averaged {
        solution.chosen().into_iter().flat_map(places).collect()
    } else {
        support(&solution.x)
    };
    kept.sort_unstable();
    let mut x = vec![0.0; solution.x.len()];
    kept.iter().for_each(|&j| x[j] = solution.x[j]);
    refit(problem, kept, &mut x);
    let residual = problem.misfit(&x);
    if residual <= solution.residual || solution.averaged {
        return Ok(Solution { x: x.into(), residual, averaged: false, ..solution });
    }
    Ok(solution)
}

/// Moves x toward least squares on `support`, as far as its signs may go.
pub(crate) fn refit(problem: &Problem, mut support: Vec<usize>, x: &mut [f64]) {
    loop {
        let before = x.to_vec();
        fit_support(problem, &support, x);
        let blocked = support.iter().filter(|&&j| problem.is_nonnegative() && x[j] < 0.0);
        let shares = blocked.map(|&j| (before[j] / (before[j] - x[j]), j));
        let Some((share, first)) = shares.min_by(|a, b| a.0.total_cmp(&b.0)) else { return };
        for &j in &support {
            x[j] = (before[j] + share * (x[j] - before[j])).max(0.0);
        }
        x[first] = 0.0;
        if problem.is_cancelled() {
            return;
        }
        support.retain(|&j| j != first);
    }
}
