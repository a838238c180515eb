//! Conjugate gradients, for a symmetric, positive semidefinite map that is known only by its products.

use super::{axpy, dot, xpay};

/// The two linear maps of a solve. One callback applies both, since they share their workspace.
pub(crate) enum Map {
    System,
    Preconditioner,
}

/// Why no step can be taken.
pub(crate) enum Breakdown {
    /// The residual is zero, or the map takes the next direction to zero.
    Exhausted,
    Overflow,
}

/// The preconditioned recurrence, which each caller ends by a rule of its own.
pub(crate) struct ConjugateGradients<'a, Apply> {
    apply: Apply,
    pub(crate) x: &'a mut [f64],
    residual: &'a mut [f64],
    pub(crate) direction: &'a mut [f64],
    /// After a step, the preconditioned residual.
    pub(crate) product: &'a mut [f64],
    /// The inner product of the residual and the preconditioned residual.
    energy: f64,
}

impl<'a, Apply: FnMut(Map, &[f64], &mut [f64])> ConjugateGradients<'a, Apply> {
    /// `scratch` is twice as long as x.
    pub(crate) fn new(
        mut apply: Apply,
        x: &'a mut [f64],
        residual: &'a mut [f64],
        scratch: &'a mut [f64],
    ) -> Self {
        let (direction, product) = scratch.split_at_mut(x.len());
        apply(Map::Preconditioner, residual, direction);
        Self { energy: dot(residual, direction), apply, x, residual, direction, product }
    }

    pub(crate) fn step(&mut self) -> Result<(), Breakdown> {
        let Self { apply, x, residual, direction, product, energy } = self;
        apply(Map::System, direction, product);
        let curvature = dot(direction, product);
        if *energy <= 0.0 || curvature <= 0.0 {
            return Err(Breakdown::Exhausted);
        }
        let step = *energy / curvature;
        if !step.is_finite() {
            return Err(Breakdown::Overflow);
        }
        axpy(step, direction, x);
        axpy(-step, product, residual);
        apply(Map::Preconditioner, residual, product);
        let previous = std::mem::replace(energy, dot(residual, product));
        xpay(product, *energy / previous, direction);
        Ok(())
    }
}

/// Improves x toward the solution of Gx = rhs until the residual is below `tolerance`·‖rhs‖, and says
/// whether it got there. The scratch space is three times as long as x.
pub(crate) fn conjugate_gradients(
    mut apply: impl FnMut(&[f64], &mut [f64]),
    rhs: &[f64],
    x: &mut [f64],
    (tolerance, limit): (f64, usize),
    scratch: &mut [f64],
) -> bool {
    let (residual, scratch) = scratch.split_at_mut(x.len());
    apply(x, residual);
    xpay(rhs, -1.0, residual);
    let maps = |map: Map, x: &[f64], out: &mut [f64]| match map {
        Map::System => apply(x, out),
        Map::Preconditioner => out.copy_from_slice(x),
    };
    let mut solver = ConjugateGradients::new(maps, x, residual, scratch);
    let goal = tolerance * tolerance * dot(rhs, rhs);
    for _ in 0..limit {
        if solver.energy <= goal || solver.step().is_err() {
            break;
        }
    }
    solver.energy <= goal
}
