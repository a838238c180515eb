//! The usual plots of reconstructions.

use super::signals::show_summary;
use super::{Figure, Gallery, Table};
use crate::Result;
use crate::imaging::reconstruction::{Direct, Problem, Reconstruction, Reconstructor};

/// An answer beside the direct reconstruction of the same data, on the answer's scale of grey.
pub fn reconstruction(problem: &Problem, answer: &Reconstruction) -> Result<Figure> {
    let (picture, mut gallery) = (answer.picture(), Gallery::new());
    if answer.method != Direct.name() {
        gallery = gallery.image("direct", &Direct.reconstruct(problem)?.picture());
    }
    let (black, white) =
        (picture.fold(f64::MAX, |a, &b| a.min(b)), picture.fold(f64::MIN, |a, &b| a.max(b)));
    gallery = gallery.image(&answer.method, &picture);
    Ok(if white > black { gallery.range(black, white) } else { gallery }.figure())
}

impl Reconstruction {
    /// Shows how the run ended, and the image, in an evcxr notebook.
    pub fn evcxr_display(&self) {
        let mut table = Table::new(["method", "penalty", "status", "iterations", "λ", "residual"]);
        table.push([
            self.method.as_str().into(),
            self.chosen.as_ref().unwrap_or(&self.method).as_str().into(),
            self.status.as_str().into(),
            self.iterations.into(),
            self.lambda.into(),
            self.residual.into(),
        ]);
        let remarks = [&self.notes[..], &self.warnings].concat();
        show_summary(table, &remarks, &Gallery::new().image("", &self.picture()).figure());
    }
}
