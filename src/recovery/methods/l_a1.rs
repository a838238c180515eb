//! L-A1 (Wang, Yan, Rahimi, Lou 2020): x ← argmin ‖x‖₁ − (‖xᵏ‖₁/‖xᵏ‖₂²)⟨xᵏ, x⟩ subject to Ax = b.

use crate::linalg::norms;
use crate::penalty::H1;
use crate::recovery::engines::rounds::rounds;
use crate::recovery::engines::simplex::{Program, Solved};
use crate::recovery::run::stoppable;
use crate::recovery::{Control, Problem, Solution, Solver};
use crate::{Result, Stop};

/// Minimises ℓ1/ℓ2 subject to Ax = b by a sequence of linear programs, each from the last basis.
///
/// By default it starts from basis pursuit, and stops at a change of 10⁻⁸ or after 40 rounds. If a
/// program is unbounded it keeps the last answer, with [`Status::Stalled`](crate::Status::Stalled).
#[derive(Clone, Debug, Default)]
pub struct LA1 {
    stop: Stop,
}

stoppable!(LA1);

impl Solver for LA1 {
    fn name(&self) -> String {
        "l-a1".into()
    }

    fn solve_with(&self, problem: &Problem, control: Control) -> Result<Solution> {
        rounds(&self.name(), problem, control, self.stop.or(1e-8, 40)?, &H1, round)
    }
}

pub(crate) fn round(program: &mut Program, x: &[f64], next: &mut [f64]) -> Solved {
    let (l1, l2) = norms(x);
    program.minimise(l1 / l2 / l2, x, next)
}
