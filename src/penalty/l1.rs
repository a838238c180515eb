//! The ℓ1 norm.

use super::Penalty;
use crate::linalg::{norm1, shrink};

/// ‖x‖₁, whose proximity operator is the soft threshold.
#[derive(Clone, Copy, Debug, Default)]
pub struct L1;

impl Penalty for L1 {
    fn name(&self) -> String {
        "l1".into()
    }

    fn value(&self, x: &[f64]) -> f64 {
        norm1(x)
    }

    fn prox(&self, x: &mut [f64], t: f64, _: &mut Vec<f64>) {
        shrink(x, t, 1.0);
    }

    fn dead_zone(&self, _: &[f64], t: f64) -> f64 {
        t
    }

    fn prox_pairs(&self, first: &mut [f64], second: &mut [f64], t: f64) {
        shrink(first, t, 1.0);
        shrink(second, t, 1.0);
    }
}
