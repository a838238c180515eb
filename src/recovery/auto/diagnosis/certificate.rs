//! The test behind the status `certified`.
//!
//! If b = Ax for a signal whose nonzero values are generic, every column of that signal lies in any
//! span of columns that holds b, unless the span is all of A's. So once the chosen columns fit b,
//! are independent and span no other column, they are the signal's own.

use crate::Result;
use crate::linalg::{norm, peak};
use crate::random::Rng;
use crate::recovery::auto::criterion::{EXACT, ROUNDING};
use crate::recovery::auto::least_squares::{LeastSquares, TIGHT};
use crate::recovery::auto::standardised::Standardised;

/// With this many, a length is underestimated a hundredfold about once in 10⁸ columns.
const PROBES: usize = 4;
/// The residual must pin each entry, chosen or not, to this share of the answer's size.
const UNCERTAINTY: f64 = 1e-6;
/// A column nearer than this to the span lies in it, as far as conjugate gradients can tell.
const IN_SPAN: f64 = 1e-7;

/// Whether x, which is 0 off `support`, is the one exact fit with columns in their span.
pub(super) fn is_unique_fit(data: &Standardised, support: &[usize], x: &[f64]) -> Result<bool> {
    let residual = data.problem.misfit(x).max(ROUNDING);
    if residual > EXACT {
        return Ok(false);
    }
    let fit = LeastSquares::new(data, support)?;
    let mut geometry = fit.geometry(PROBES, TIGHT, &mut Rng::new(0));
    support.iter().for_each(|&j| geometry.outside[j] = 1.0);
    let least = (residual / UNCERTAINTY / norm(x).min(1.0)).max(IN_SPAN);
    let apart = |(&outside, &gain): (&f64, &f64)| gain == 0.0 || outside >= least * least;
    let independent =
        fit.dependent().is_empty() && peak(&geometry.variances) * least * least <= 1.0;
    Ok(independent && geometry.outside.iter().zip(&data.scales).all(apart))
}
