//! What the stages of the method have in common.

use ndarray::ArrayView2;

/// An estimate of the scene that improves round by round.
pub(crate) trait Iteration {
    fn step(&mut self);

    /// The estimate on the whole grid.
    fn scene(&self) -> &[f64];

    /// The part of it that the picture shows.
    fn image(&self) -> ArrayView2<'_, f64>;
}
