//! The usual plots of images.

use ndarray::ArrayRef2;

use super::signals::show_summary;
use super::{Figure, Gallery, Table};
use crate::imaging::{ImageProblem, Restoration};

/// Labelled grey images side by side, each above a zoomed crop. [`Gallery`] offers more choices.
///
/// ```
/// use ratioprox::{ndarray::Array2, plot};
///
/// let sharp = Array2::from_shape_fn((48, 48), |(row, _)| (row % 8) as f64);
/// let figure = plot::images(&[("Sharp", &sharp), ("Flat", &Array2::from_elem((48, 48), 3.5))]);
/// assert!(figure.svg().contains("Flat"));
/// ```
pub fn images(images: &[(&str, &ArrayRef2<f64>)]) -> Figure {
    let add = |gallery: Gallery, &(label, pixels): &(&str, &ArrayRef2<f64>)| {
        gallery.image(label, pixels.view())
    };
    images.iter().fold(Gallery::new(), add).zoom().figure()
}

impl Restoration {
    /// Shows how the run ended, and the image, in an evcxr notebook.
    pub fn evcxr_display(&self) {
        let mut table = Table::new(["method", "status", "iterations", "λ", "ρ", "noise"]);
        table.push([
            self.method.as_str().into(),
            self.status.as_str().into(),
            self.iterations.into(),
            self.lambda.into(),
            self.rho.into(),
            self.noise.into(),
        ]);
        show_summary(table, &self.notes, &Gallery::new().image("", &self.image).figure());
    }
}

impl ImageProblem {
    /// Shows the blurred image in an evcxr notebook.
    pub fn evcxr_display(&self) {
        Gallery::new().image("Blurred", self.blurred()).evcxr_display();
    }
}
