//! Sparsity penalties, with exact and global proximity operators.
//!
//! ```
//! use ratioprox::penalty::{H2, Penalty};
//!
//! assert_eq!(H2.value(&[3.0, 0.0, -3.0, 3.0, 3.0]), 4.0);
//! let u = H2.prox_of(&[2.5, 1.5, 1.0, 0.5], 0.4)?;
//! assert!((u[0] - 2.6498804).abs() < 1e-7);
//! # Ok::<(), ratioprox::Error>(())
//! ```

mod grouped;
mod h1;
mod h1_pairs;
mod h2;
mod l1;
mod l1_minus_l2;

use ndarray::Array1;

pub use grouped::{Grouped, Groups};
pub use h1::H1;
pub use h2::H2;
pub use l1::L1;
pub use l1_minus_l2::L1MinusL2;

use crate::Result;
use crate::error::{all_finite, non_negative};
use crate::linalg::{excess, norms, shrink};

/// A function h that favours sparse vectors. Any penalty plugs into FBS, APG and ADMM.
pub trait Penalty: Send + Sync {
    /// A short name, which begins the names of methods: `h2` gives `h2-apg`.
    fn name(&self) -> String;

    /// h(x).
    fn value(&self, x: &[f64]) -> f64;

    /// Replaces x by a minimiser of ½‖u − x‖² + t·h(u), for finite x and t ≥ 0.
    ///
    /// `scratch` is the caller's to keep between calls, so that none of them need allocate.
    fn prox(&self, x: &mut [f64], t: f64, scratch: &mut Vec<f64>);

    /// Applies the proximity operator to each pair (`first[i]`, `second[i]`), as images need.
    fn prox_pairs(&self, first: &mut [f64], second: &mut [f64], t: f64) {
        let mut scratch = Vec::new();
        for (first, second) in first.iter_mut().zip(second) {
            let mut pair = [*first, *second];
            self.prox(&mut pair, t, &mut scratch);
            [*first, *second] = pair;
        }
    }

    /// A size up to which entries of x have no effect on [`prox`](Self::prox), not even on its last
    /// bit, and come out as 0. Methods skip the work for such entries. The default, 0, is always right.
    fn dead_zone(&self, x: &[f64], t: f64) -> f64 {
        let _ = (x, t);
        0.0
    }

    /// [`prox`](Self::prox) as a new vector, with its arguments checked.
    fn prox_of(&self, x: &[f64], t: f64) -> Result<Array1<f64>> {
        all_finite("x", x)?;
        let mut u = x.to_vec();
        self.prox(&mut u, non_negative("the prox index t", t)?, &mut Vec::new());
        Ok(u.into())
    }
}

/// ‖x‖₁/‖x‖₂, and 0 at 0.
fn norm_ratio(x: &[f64]) -> f64 {
    let (l1, l2) = norms(x);
    if l2 == 0.0 { 0.0 } else { l1 / l2 }
}

/// The form of both ratio proxes: a soft threshold, then the multiple of it that lies nearest to x.
/// The threshold is in the units of `scale`·x.
pub(crate) fn shrink_and_stretch(x: &mut [f64], scale: f64, threshold: f64) {
    let kept = excess(x, scale, threshold);
    shrink(
        x,
        threshold / scale,
        if kept.count > 0.0 { kept.overlap() / kept.squares } else { 0.0 },
    );
}
