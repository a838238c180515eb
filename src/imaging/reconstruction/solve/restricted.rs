//! An operator with fewer unknowns or fewer data.

use std::sync::Arc;

use crate::operator::{Measurement, Operator};

/// The first `columns` columns, such as those of a real image, with the `held_out` rows set to 0.
pub(super) struct Restricted {
    pub(super) whole: Arc<dyn Operator>,
    pub(super) columns: usize,
    pub(super) held_out: Vec<usize>,
}

impl Operator for Restricted {
    fn shape(&self) -> (usize, usize) {
        (self.whole.shape().0, self.columns)
    }

    fn apply(&self, x: &[f64], out: &mut [f64]) {
        let mut padded = x.to_vec();
        padded.resize(self.whole.shape().1, 0.0);
        self.whole.apply(&padded, out);
        self.held_out.iter().for_each(|&row| out[row] = 0.0);
    }

    fn adjoint(&self, y: &[f64], out: &mut [f64]) {
        let (mut kept, mut padded) = (y.to_vec(), vec![0.0; self.whole.shape().1]);
        self.held_out.iter().for_each(|&row| kept[row] = 0.0);
        self.whole.adjoint(&kept, &mut padded);
        out.copy_from_slice(&padded[..self.columns]);
    }

    fn as_measurement(&self) -> Option<&dyn Measurement> {
        self.whole.as_measurement().map(|_| self as &dyn Measurement)
    }
}

impl Measurement for Restricted {
    fn is_shift_invariant(&self) -> bool {
        self.whole.as_measurement().is_some_and(Measurement::is_shift_invariant)
    }

    fn group(&self, entry: usize) -> Option<usize> {
        self.whole.as_measurement()?.group(entry)
    }

    fn noise_ceiling(&self, data: &[f64]) -> Option<f64> {
        self.whole.as_measurement()?.noise_ceiling(data)
    }

    fn direct(&self, data: &[f64]) -> Option<Vec<f64>> {
        let mut image = self.whole.as_measurement()?.direct(data)?;
        image.truncate(self.columns);
        Some(image)
    }
}
