//! Preconditioned conjugate gradients, for the solves that no transform diagonalises.

use crate::Status;
use crate::linalg::{axpy, dot, norm, xpay};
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

/// The two linear maps of a solve. One callback applies both, since they share their workspace.
pub(crate) enum Map {
    System,
    Preconditioner,
}

/// Improves x, whose residual is given. `scratch` is twice as long as x.
pub(crate) fn conjugate_gradients(
    mut apply: impl FnMut(Map, &[f64], &mut [f64]),
    x: &mut [f64],
    residual: &mut [f64],
    scratch: &mut [f64],
    effort: Effort,
) -> (Status, usize) {
    let (direction, product) = scratch.split_at_mut(x.len());
    apply(Map::Preconditioner, residual, direction);
    let (mut energy, enough) = (dot(residual, direction), effort.reduction * norm(direction));
    iterate(effort.limits, |_| {
        apply(Map::System, direction, product);
        let curvature = dot(direction, product);
        if energy <= 0.0 || curvature <= 0.0 {
            return Progress::End(Status::Converged);
        }
        axpy(energy / curvature, direction, x);
        axpy(-energy / curvature, product, residual);
        apply(Map::Preconditioner, residual, product);
        let previous = std::mem::replace(&mut energy, dot(residual, product));
        xpay(product, energy / previous, direction);
        match norm(product) {
            left if left <= enough => Progress::End(Status::Converged),
            left => Progress::Change(left / norm(x)),
        }
    })
}
