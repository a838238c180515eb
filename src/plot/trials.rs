//! How generated problems show themselves.

use super::{Chart, Gallery};
use crate::metrics::support;
use crate::trial::{ImageTrial, Trial};

impl Trial {
    /// Shows the true signal beside its measurements in an evcxr notebook.
    pub fn evcxr_display(&self) {
        let ((rows, columns), places) = (self.problem.shape(), support(&self.truth));
        let heights = places.iter().map(|&place| self.truth[place]);
        let signal = Chart::new("Index", "Value")
            .title(&format!("x: {} nonzeros in {columns}", places.len()))
            .baseline(0.0, columns.saturating_sub(1) as f64, 0.0)
            .stems("", places.iter().map(|&place| place as f64), heights);
        let measurements = Chart::new("Measurement", "Value")
            .title(&format!("b: {rows} measurements"))
            .points("", (0..rows).map(|row| row as f64), self.problem.b());
        Chart::panels(&[signal, measurements], 2).evcxr_display();
    }
}

impl ImageTrial {
    /// Shows the sharp image beside the blurred one in an evcxr notebook.
    pub fn evcxr_display(&self) {
        let sharp = Gallery::new().image("Sharp", &self.truth);
        sharp.image("Blurred", self.problem.blurred()).evcxr_display();
    }
}
