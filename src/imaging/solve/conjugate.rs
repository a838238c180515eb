//! When to end conjugate gradients, in the solves that no transform diagonalises.

use crate::Status;
use crate::linalg::{Breakdown, ConjugateGradients, Map, norm};
use crate::solve::{Limits, Progress, iterate};

/// When conjugate gradients stop.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// The tolerance applies to the preconditioned residual, relative to the unknown.
    pub(crate) limits: Limits,
    /// It is also enough for that residual to shrink by this factor.
    pub(crate) reduction: f64,
}

impl Effort {
    /// For a solve from the blurred image.
    pub(crate) const FULL: Self =
        Self { limits: Limits { tolerance: 1e-7, max_iterations: 500 }, reduction: 0.0 };

    /// For a solve from the previous iterate, whose error later iterations will mend.
    pub(crate) fn partial(reduction: f64) -> Self {
        Self { limits: Limits { tolerance: 1e-12, max_iterations: 30 }, reduction }
    }
}

/// Improves x, whose residual is given. `scratch` is twice as long as x.
pub(crate) fn conjugate_gradients(
    apply: impl FnMut(Map, &[f64], &mut [f64]),
    x: &mut [f64],
    residual: &mut [f64],
    scratch: &mut [f64],
    effort: Effort,
) -> (Status, usize) {
    let mut solver = ConjugateGradients::new(apply, x, residual, scratch);
    let enough = effort.reduction * norm(solver.direction);
    iterate(effort.limits, |_| match solver.step() {
        Err(Breakdown::Exhausted) => Progress::End(Status::Converged),
        Err(Breakdown::Overflow) => Progress::End(Status::Failed),
        Ok(()) => match norm(solver.product) {
            left if left <= enough => Progress::End(Status::Converged),
            left => Progress::Change(left / norm(solver.x)),
        },
    })
}
