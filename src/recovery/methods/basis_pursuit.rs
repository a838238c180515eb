//! Basis pursuit: min ‖x‖₁ subject to Ax = b.

use crate::linalg::norm1;
use crate::recovery::engines::residual_bound::pareto_solution;
use crate::recovery::engines::simplex::Program;
use crate::recovery::run::{stoppable, unless_zero};
use crate::recovery::{Control, Problem, Solution, Solver};
use crate::{Result, Stop};

/// The x of least ℓ1 norm with Ax = b, exact to rounding, by the simplex method. Its iterations are
/// pivots, and rows may be dependent.
///
/// A problem too large to factorise goes to [`Spgl1`](crate::recovery::Spgl1) with σ = 0. The tolerance
/// matters only there.
#[derive(Clone, Debug, Default)]
pub struct BasisPursuit {
    stop: Stop,
}

stoppable!(BasisPursuit);

impl Solver for BasisPursuit {
    fn name(&self) -> String {
        "l1".into()
    }

    fn solve_with(&self, problem: &Problem, mut control: Control) -> Result<Solution> {
        self.stop.or(0.0, 1)?;
        let name = self.name();
        unless_zero(&name, problem, &mut control, |_, control| {
            if !problem.is_small() || problem.is_grouped() {
                return pareto_solution(&name, problem, 0.0, self.stop, control);
            }
            let program = Program::new(problem, self.stop.max_iterations)?;
            let solution =
                program.solution(&name, program.vertex(), (program.status, program.pivots()));
            let x = solution.x.to_vec();
            control.report(solution.iterations, &x, || norm1(&x));
            Ok(solution)
        })
    }
}
