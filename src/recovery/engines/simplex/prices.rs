//! The dual side: each variable's price d = Qᵀy + g, and the interval in which it must stay.

use crate::linalg::{Aligned, larger, place_of_peak, vectorised};

/// Added to each slack in the ratio test, so that among near ties the largest pivot wins.
const TIE: f64 = 1e-11;

pub(super) struct Prices {
    pub(super) values: Aligned,
    lower: Aligned,
    upper: Aligned,
    rates: Aligned,
    /// The lowest price of a variable at 0: −1, or −∞ if it may not turn negative.
    pub(super) floor: f64,
}

impl Prices {
    /// The prices of y = 0, with every variable at 0.
    pub(super) fn new(count: usize, nonnegative: bool) -> Self {
        let floor = if nonnegative { f64::NEG_INFINITY } else { -1.0 };
        let [values, lower, upper, rates] =
            [0.0, floor, 1.0, 0.0].map(|value| vec![value; count][..].into());
        Self { values, lower, upper, rates, floor }
    }

    /// Confines the price of a variable that rests at 0 or at an end of its box.
    pub(super) fn confine(&mut self, j: usize, rest: f64) {
        (self.lower[j], self.upper[j]) = match rest {
            0.0 => (self.floor, 1.0),
            0.0.. => (1.0, f64::INFINITY),
            _ => (f64::NEG_INFINITY, -1.0),
        };
    }

    /// Takes a basic variable out of the ratio test.
    pub(super) fn release(&mut self, j: usize) {
        (self.lower[j], self.upper[j]) = (f64::NEG_INFINITY, f64::INFINITY);
    }

    /// Whether the price lies further outside its interval than `tolerance`.
    pub(super) fn is_outside(&self, j: usize, tolerance: f64) -> bool {
        self.values[j] > self.upper[j] + tolerance || self.values[j] < self.lower[j] - tolerance
    }

    /// The first price to reach an end of its interval as all move along `direction`, with that
    /// end. Speeds up to `slowest` count as 0.
    pub(super) fn first_blocked(
        &mut self,
        direction: &[f64],
        slowest: f64,
    ) -> Option<(usize, f64)> {
        rates(&self.values, &self.lower, &self.upper, direction, slowest, &mut self.rates);
        let j = place_of_peak(&self.rates);
        (self.rates[j] > 0.0)
            .then(|| (j, if direction[j] > 0.0 { self.upper[j] } else { self.lower[j] }))
    }
}

vectorised! {
    fn rates(values: &[f64], lower: &[f64], upper: &[f64], direction: &[f64], slowest: f64, out: &mut [f64]) {
        let count = out.len();
        let (values, lower, upper, direction) = (&values[..count], &lower[..count], &upper[..count], &direction[..count]);
        for j in 0..count {
            let (above, below, speed) = (upper[j] - values[j], values[j] - lower[j], direction[j].abs());
            let slack = larger(if direction[j] > 0.0 { above } else { below }, 0.0);
            out[j] = if speed > slowest { speed } else { 0.0 } / (slack + TIE);
        }
    }
}
