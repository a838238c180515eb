//! What a table's parameters say about x: its signs, its groups, and whether its vectors are joint.

use crate::Result;
use crate::penalty::Groups;
use crate::recovery::run::take_start;
use crate::recovery::{Control, Problem, Solution, Solver};

/// Runs a solver on the problem that a function makes of the given one, with the same A and b.
pub(crate) struct Restated<S, F>(S, F);

impl<S: Solver, F: Fn(Problem) -> Result<Problem> + Send + Sync> Solver for Restated<S, F> {
    fn name(&self) -> String {
        self.0.name()
    }

    fn solve_with(&self, problem: &Problem, control: Control) -> Result<Solution> {
        self.0.solve_with(&self.1(problem.clone())?, control)
    }
}

pub(crate) fn nonnegative(solver: impl Solver) -> impl Solver {
    Restated(solver, |problem: Problem| Ok(problem.nonnegative()))
}

pub(crate) fn in_groups<S: Solver>(solver: S, groups: Groups) -> impl Solver {
    Restated(solver, move |problem: Problem| problem.with_groups(groups.clone()))
}

/// Solves the vectors of a problem one by one, each with a support of its own.
pub(crate) struct Separately<S>(pub(crate) S);

impl<S: Solver> Solver for Separately<S> {
    fn name(&self) -> String {
        self.0.name()
    }

    fn solve_with(&self, problem: &Problem, mut control: Control) -> Result<Solution> {
        if problem.stacking().vectors == 1 {
            return self.0.solve_with(problem, control);
        }
        let start = take_start(problem, &mut control)?;
        let solutions = solve_each(&self.0, &problem.separate()?, start.as_deref(), &mut control)?;
        Ok(Solution::of_all_vectors(problem, &solutions))
    }
}

/// Solves the problems in parallel. `start` holds one start for all of them, or one for each.
pub(crate) fn solve_each(
    solver: &dyn Solver,
    problems: &[Problem],
    start: Option<&[f64]>,
    control: &mut Control,
) -> Result<Vec<Solution>> {
    let solutions = control.observer.in_parallel(problems.len(), |index, observer| {
        let problem = &problems[index];
        let start = start.and_then(|start| start.chunks(problem.shape().1).cycle().nth(index));
        solver.solve_with(problem, Control { start: start.map(<[f64]>::to_vec), observer })
    });
    solutions.into_iter().collect()
}
