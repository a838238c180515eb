//! The lasso: min ½‖Ax − b‖₂² + λ‖x‖₁.

use crate::error::non_negative;
use crate::linalg::norm1;
use crate::penalty::L1;
use crate::recovery::engines::active_set::{ActiveSet, Step};
use crate::recovery::engines::coordinates;
use crate::recovery::run::{stoppable, unless_zero};
use crate::recovery::{Apg, Control, Problem, Solution, Solver};
use crate::solve::Progress;
use crate::{Result, Status, Stop};

/// A support that is still growing after this many steps, among this many rows, is likely to be large.
const LEAP_AFTER: usize = 24;
const LEAP_ROWS: usize = 128;

/// Solves the lasso exactly, by an active-set method whose iterations each add a column.
///
/// If the support of a large problem outgrows a dense factorisation, [`Apg`] carries on from there.
/// It also solves the group lasso. The tolerance, 10⁻⁸ by default, matters only then.
#[derive(Clone, Debug)]
pub struct Lasso {
    lambda: f64,
    stop: Stop,
}

impl Lasso {
    /// The method with weight λ.
    pub fn new(lambda: f64) -> Self {
        Self { lambda, stop: Stop::default() }
    }
}

stoppable!(Lasso);

impl Solver for Lasso {
    fn name(&self) -> String {
        "l1".into()
    }

    fn solve_with(&self, problem: &Problem, mut control: Control) -> Result<Solution> {
        let (lambda, (m, n)) = (non_negative("lambda", self.lambda)?, problem.shape());
        let limits = self.stop.or(1e-8, 10_000 + 20 * m.min(n))?;
        let solution = unless_zero(&self.name(), problem, &mut control, |_, control| {
            if problem.is_grouped() {
                let stop = Stop::default()
                    .tolerance(limits.tolerance)
                    .max_iterations(limits.max_iterations);
                let solve = |own: Control| Apg::new(L1, lambda).stop(stop).solve_with(problem, own);
                let Solution { x, status, iterations, .. } =
                    control.relay(Some(vec![0.0; n]), |_, _| (), solve)?;
                return Ok(Solution::new(self.name(), problem, x, status, iterations));
            }
            let (mut set, mut x) = (ActiveSet::new(problem), vec![0.0; n]);
            let (status, steps) = control.iterate(limits, |k, control| {
                if k == LEAP_AFTER
                    && let Some(ahead) = leap(problem, &set, lambda)
                {
                    set = ahead;
                }
                let step = set.step(lambda);
                if control.is_observed() {
                    set.write(&mut x);
                    let misfit = problem.misfit(&x);
                    control.report(k, &x, || 0.5 * misfit * misfit + lambda * norm1(&x));
                }
                match step {
                    Step::Moved => Progress::Change(f64::INFINITY),
                    Step::Optimal => Progress::End(Status::Converged),
                    Step::GaveUp => Progress::End(Status::Stalled),
                }
            });
            set.write(&mut x);
            if status != Status::Stalled || problem.is_small() || steps == limits.max_iterations {
                return Ok(Solution::new(self.name(), problem, x, status, steps));
            }
            let stop = Stop::default()
                .tolerance(limits.tolerance)
                .max_iterations(limits.max_iterations - steps);
            let go_on = |own: Control| Apg::new(L1, lambda).stop(stop).solve_with(problem, own);
            let rest = control.relay(Some(x), |iteration, _| *iteration += steps, go_on)?;
            Ok(Solution::new(self.name(), problem, rest.x, rest.status, steps + rest.iterations))
        })?;
        Ok(solution.with_lambda(lambda))
    }
}

/// The set that coordinate descent reaches from this one, which saves a step for each of its columns.
fn leap<'a>(problem: &'a Problem, set: &ActiveSet, lambda: f64) -> Option<ActiveSet<'a>> {
    let (m, n) = problem.shape();
    let a = problem.operator().as_dense().filter(|_| m >= LEAP_ROWS && problem.is_small())?;
    let mut x = vec![0.0; n];
    set.write(&mut x);
    coordinates::descend(problem, &a.0, lambda, &mut x);
    // Among coherent columns it spreads each entry over many.
    if x.iter().filter(|&&entry| entry != 0.0).count() > m {
        return None;
    }
    let mut ahead = ActiveSet::new(problem);
    ahead.start_at(&x, m);
    Some(ahead)
}
