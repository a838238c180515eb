//! Soft thresholding, and the sums from which a threshold is found without sorting.

use super::{larger, sums, vectorised};

/// What lies above a threshold τ: sums over w = max(|x| − τ, 0).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Excess {
    pub(crate) threshold: f64,
    /// ‖w‖₀.
    pub(crate) count: f64,
    /// ‖w‖₁.
    pub(crate) sum: f64,
    /// ‖w‖₂².
    pub(crate) squares: f64,
}

impl Excess {
    /// The sum of the |xᵢ| above the threshold.
    pub(crate) fn total(&self) -> f64 {
        self.sum + self.count * self.threshold
    }

    /// ⟨|x|, w⟩.
    pub(crate) fn overlap(&self) -> f64 {
        self.squares + self.threshold * self.sum
    }

    /// Σ(|xᵢ| − their mean)² over the entries above the threshold.
    pub(crate) fn scatter(&self) -> f64 {
        larger(self.squares - self.sum * self.sum / self.count, 0.0)
    }
}

#[inline(always)]
fn soft(x: f64, threshold: f64) -> f64 {
    // Adding 0 turns −0 into 0, which would otherwise show in users' files.
    larger(0.0, x.abs() - threshold).copysign(x) + 0.0
}

vectorised! {
    /// The [`Excess`] of `scale`·x over the threshold.
    pub(crate) fn excess(x: &[f64], scale: f64, threshold: f64) -> Excess {
        let [count, sum, squares] = sums(x, x, move |x, _| {
            let w = larger(x.abs() * scale - threshold, 0.0);
            [if w > 0.0 { 1.0 } else { 0.0 }, w, w * w]
        });
        Excess { threshold, count, sum, squares }
    }

    /// x ← gain·soft(x, threshold).
    pub(crate) fn shrink(x: &mut [f64], threshold: f64, gain: f64) {
        for x in x {
            *x = gain * soft(*x, threshold);
        }
    }
}
