//! All that the iterations know of a measurement.

use ndarray::ArrayView2;

use super::conjugate::Effort;
use crate::Status;
use crate::operator::{Differences, Weights};

/// The normal equations of ½‖Ay − b‖² with a quadratic penalty, for any operator A.
pub(crate) trait System {
    /// B.
    fn differences(&self) -> Differences;

    /// Aᵀb.
    fn data(&self) -> &[f64];

    /// Whether a solve takes one pair of transforms and is exact.
    fn is_diagonal(&self) -> bool;

    /// A first guess at y.
    fn start(&self) -> Vec<f64>;

    /// y ← y − step·AᵀAy.
    fn descend(&mut self, step: f64, y: &mut [f64]);

    /// Solves (AᵀA + wBᵀB + cI)y = r for these weights. On entry `y` holds r.
    fn solve(
        &mut self,
        weights: Weights,
        y: &mut [f64],
        guess: &[f64],
        effort: Effort,
    ) -> (Status, usize);

    /// The part of y that is the answer.
    fn image<'a>(&self, y: &'a [f64]) -> ArrayView2<'a, f64>;

    /// ‖y − previous‖/‖y‖ within that part.
    fn change(&self, y: &[f64], previous: &[f64]) -> f64;
}
