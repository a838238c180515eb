//! h₁ = ‖x‖₁/‖x‖₂.
//!
//! With a = |x| and w = max(a − τ, 0), let c(τ) = ⟨a, w⟩/‖w‖₂. The prox's objective falls with τ
//! while τ·c(τ) < t, so its local minima are the points where τ·c rises through t. Between two
//! neighbouring entries τ·c is concave: it rises through t at most once, and Newton's method from
//! the left finds that point. Comparing them all with 0 gives the global minimum.

use super::{Penalty, norm_ratio, shrink_and_stretch};
use crate::linalg::{excess, peak, unit_scale};

/// Lets a root that rounding puts just outside its interval count.
const SLACK: f64 = 1.0 + 1e-13;

/// h₁(x) = ‖x‖₁/‖x‖₂, with h₁(0) = 0. Its proximity operator here is the global minimiser, which a
/// fixed-point iteration can miss.
#[derive(Clone, Copy, Debug, Default)]
pub struct H1;

impl Penalty for H1 {
    fn name(&self) -> String {
        "h1".into()
    }

    fn value(&self, x: &[f64]) -> f64 {
        norm_ratio(x)
    }

    fn prox(&self, x: &mut [f64], t: f64, scratch: &mut Vec<f64>) {
        let largest = peak(x);
        let scale = unit_scale(largest);
        let (largest, t) = (largest * scale, t * scale * scale);
        let squares = excess(x, scale, 0.0).squares;
        if squares <= 2.0 * t {
            return x.fill(0.0);
        }
        // c falls from ‖a‖₂ to at least max(a), which brackets the roots; τ ← t/c(τ) narrows that.
        let narrow = |tau: f64| {
            let kept = excess(x, scale, tau);
            if kept.count == 0.0 { tau } else { t * kept.squares.sqrt() / kept.overlap() }
        };
        let low = narrow(t / squares.sqrt()) / SLACK;
        let high = (narrow(t / largest) * SLACK).min(largest);
        let above = excess(x, scale, high);
        scratch.clear();
        if excess(x, scale, low).count > above.count {
            scratch.extend(x.iter().map(|x| x.abs() * scale).filter(|&a| a > low && a <= high));
            scratch.sort_unstable_by(|a, b| b.total_cmp(a));
        }
        let kept = match above.count {
            0.0 => Kept::default(),
            count => Kept { count, mean: above.total() / count, scatter: above.scatter() },
        };
        match best_threshold(kept, high, scratch, low, t) {
            Some(threshold) => shrink_and_stretch(x, scale, threshold),
            None => x.fill(0.0),
        }
    }

    fn prox_pairs(&self, first: &mut [f64], second: &mut [f64], t: f64) {
        super::h1_pairs::prox_pairs(first, second, t);
    }
}

/// The best τ in [low, high], or `None` if the answer is 0. `kept` describes the entries above
/// `high`, and `entries` lists those inside the range from the largest down.
fn best_threshold(mut kept: Kept, high: f64, entries: &[f64], low: f64, t: f64) -> Option<f64> {
    let (mut best, mut lowest, mut right) = (None, 0.0, high);
    for &left in entries.iter().chain([&low]) {
        if let Some((threshold, objective)) = kept.local_minimum(left.max(low), right, t)
            && objective < lowest
        {
            (best, lowest) = (Some(threshold), objective);
        }
        kept.add(left);
        right = left;
    }
    best
}

/// The entries above a threshold: their number, mean and sum of squared deviations.
#[derive(Clone, Copy, Default)]
struct Kept {
    count: f64,
    mean: f64,
    scatter: f64,
}

impl Kept {
    fn add(&mut self, entry: f64) {
        self.count += 1.0;
        let deviation = entry - self.mean;
        self.mean += deviation / self.count;
        self.scatter += deviation * (entry - self.mean);
    }

    /// Where τ·c(τ) rises through t in [left, right], with the objective there less that of 0.
    fn local_minimum(&self, left: f64, right: f64, t: f64) -> Option<(f64, f64)> {
        let mut tau = left;
        for step in 0..100 {
            if tau > right * SLACK || tau >= self.mean {
                return None;
            }
            let sum = self.count * (self.mean - tau);
            let length = (self.scatter + sum * (self.mean - tau)).sqrt();
            let c = (self.scatter + sum * self.mean) / length;
            if step == 0 && tau * c > t * SLACK {
                return None;
            }
            if tau * c >= t * (1.0 - 4.0 * f64::EPSILON) {
                return Some((tau, t * sum / length - 0.5 * c * c));
            }
            let slope = c - tau * tau * self.count * self.scatter / (length * length * length);
            if slope <= 0.0 {
                return None;
            }
            tau = (tau + (t - tau * c) / slope).max(tau.next_up());
        }
        None
    }
}
