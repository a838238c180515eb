//! h₂ = (‖x‖₁/‖x‖₂)².

use super::{Penalty, norm_ratio};
use crate::linalg::{Excess, excess, larger, peak, shrink, unit_scale, vectorised};

/// h₂(x) = (‖x‖₁/‖x‖₂)², the effective number of nonzero entries, with h₂(0) = 0.
///
/// Its proximity operator is 0 when max xᵢ² ≤ 2t. Otherwise it is w·⟨x, w⟩/‖w‖₂², where w is x
/// soft-thresholded at the τ that solves τ⟨x, w⟩ = 2t‖w‖₁. Finding τ needs no sort.
#[derive(Clone, Copy, Debug, Default)]
pub struct H2;

impl Penalty for H2 {
    fn name(&self) -> String {
        "h2".into()
    }

    fn value(&self, x: &[f64]) -> f64 {
        let ratio = norm_ratio(x);
        ratio * ratio
    }

    fn prox(&self, x: &mut [f64], t: f64, _: &mut Vec<f64>) {
        let largest = peak(x);
        let scale = unit_scale(largest);
        let (largest, t) = (largest * scale, t * scale * scale);
        let mut kept = excess(x, scale, 2.0 * t / largest);
        if largest * largest <= 2.0 * t || kept.count == 0.0 {
            return x.fill(0.0);
        }
        // The threshold only rises, so an entry that drops out never returns.
        loop {
            let next = excess(x, scale, larger(threshold(&kept, t), kept.threshold));
            let settled = next.count == kept.count || next.count == 0.0;
            if next.count > 0.0 {
                kept = next;
            }
            if settled {
                return shrink(x, kept.threshold / scale, kept.overlap() / kept.squares);
            }
        }
    }

    fn dead_zone(&self, x: &[f64], t: f64) -> f64 {
        // The first threshold of the search, or the size below which the whole answer is 0.
        2.0 * t / larger(peak(x), (2.0 * t).sqrt())
    }

    fn prox_pairs(&self, first: &mut [f64], second: &mut [f64], t: f64) {
        prox_pairs(first, second, t);
    }
}

/// τ = 4t·S₁/(q + √(q² − 8t·S₁²)) with q = S₂ + 2tk, if just these k entries stay.
fn threshold(kept: &Excess, t: f64) -> f64 {
    let (k, s1) = (kept.count, kept.total());
    let s2 = kept.overlap() + kept.threshold * s1;
    // The discriminant as a sum of squares, which does not cancel.
    let discriminant = (s2 - 2.0 * t * k) * (s2 - 2.0 * t * k) + 8.0 * t * k * kept.scatter();
    4.0 * t * s1 / (s2 + 2.0 * t * k + discriminant.sqrt())
}

vectorised! {
    /// For (1, r) with r ≤ 1, the answer lies along the leading eigenvector (1, slope) of the 2×2
    /// matrix (1, r)(1, r)ᵀ − 2t·𝟙𝟙ᵀ, or along (1, 0) if that slope is negative.
    fn prox_pairs(first: &mut [f64], second: &mut [f64], t: f64) {
        for (first, second) in first.iter_mut().zip(second) {
            let in_order = first.abs() >= second.abs();
            let (a, b) = if in_order { (first.abs(), second.abs()) } else { (second.abs(), first.abs()) };
            let inverse = 1.0 / larger(a, f64::MIN_POSITIVE);
            let (r, twice_t) = (b * inverse, 2.0 * (t * inverse) * inverse);
            let (off, half) = (r - twice_t, 0.5 * (1.0 - r * r));
            let slope = if off > 0.0 { off / (half + (half * half + off * off).sqrt()) } else { 0.0 };
            let major = if twice_t < 1.0 { (a + b * slope) / (1.0 + slope * slope) } else { 0.0 };
            let (u, v) = if in_order { (major, major * slope) } else { (major * slope, major) };
            (*first, *second) = (u.copysign(*first), v.copysign(*second));
        }
    }
}
