//! The difference of the ℓ1 and ℓ2 norms.

use super::Penalty;
use crate::linalg::{argmax, excess, norms, peak, shrink, unit_scale};

/// ‖x‖₁ − ‖x‖₂ (Lou, Yan 2018). Its proximity operator soft-thresholds at t and lengthens the result
/// by t, or keeps the largest entry alone if none exceeds t.
#[derive(Clone, Copy, Debug, Default)]
pub struct L1MinusL2;

impl Penalty for L1MinusL2 {
    fn name(&self) -> String {
        "l1-l2".into()
    }

    fn value(&self, x: &[f64]) -> f64 {
        let (l1, l2) = norms(x);
        l1 - l2
    }

    fn prox(&self, x: &mut [f64], t: f64, _: &mut Vec<f64>) {
        let scale = unit_scale(peak(x));
        let kept = excess(x, scale, t * scale);
        if kept.count > 0.0 {
            return shrink(x, t, 1.0 + kept.threshold / kept.squares.sqrt());
        }
        let largest = argmax(x.iter().map(|x| x.abs()));
        x.iter_mut().enumerate().filter(|&(j, _)| j != largest).for_each(|(_, x)| *x = 0.0);
    }
}
