//! What a search found.

use super::criterion::Criterion;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// A fit to rounding, which no other x with so few columns is likely to match.
    Exact,
    /// Least squares on a support that stands out from the residual.
    Sparse,
    /// Least squares on a support whose smallest entries fade into the residual.
    Truncated,
    /// No one support. The variance is that of the noise, as far as it can be told from small entries.
    Compressible { variance: f64 },
    /// An exact fit, chosen because nothing in the data tells noise from signal.
    Interpolant,
}

pub(super) struct Estimate {
    pub(super) x: Vec<f64>,
    pub(super) kind: Kind,
    pub(super) criterion: Criterion,
    /// The rank of A, or min(m, n) where it was not measured.
    pub(super) rank: usize,
}
