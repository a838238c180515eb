//! Linear maps.

mod image;

pub use self::image::*;

/// A linear map A from n numbers to m.
pub trait Operator: Send + Sync {
    /// (m, n): the lengths of Ax and of x.
    fn shape(&self) -> (usize, usize);

    /// Writes Ax into `out`.
    fn apply(&self, x: &[f64], out: &mut [f64]);

    /// Writes Aᵀy into `out`.
    fn adjoint(&self, y: &[f64], out: &mut [f64]);
}
