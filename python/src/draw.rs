//! The figures with which results show themselves, as SVG.

use std::path::PathBuf;

use numpy::{PyReadonlyArray1, PyReadonlyArray2, PyReadonlyArrayDyn};
use pyo3::prelude::*;
use ratioprox::plot::{Chart, Gallery};

use crate::run::Run;

/// More nonzeros than this read better as a line than as stems.
const MOST_STEMS: usize = 200;

#[pyfunction]
pub(crate) fn draw_vectors(vectors: Vec<(String, PyReadonlyArray1<f64>)>) -> String {
    let mut chart = Chart::new("Index", "Value");
    for (name, vector) in &vectors {
        let vector = vector.as_array();
        let last = vector.len().saturating_sub(1);
        // The two ends keep the whole axis in view.
        let shown =
            vector.indexed_iter().filter(|&(at, &value)| value != 0.0 || at == 0 || at == last);
        let (places, heights): (Vec<f64>, Vec<f64>) =
            shown.map(|(at, value)| (at as f64, value)).unzip();
        chart = match places.len() {
            ..=MOST_STEMS => chart.stems(name, places, heights),
            _ => chart.line(name, (0..vector.len()).map(|at| at as f64), vector),
        };
    }
    chart.figure().svg()
}

/// The images share the first one's scale of grey, and any kernel has its own. With a `path` the
/// figure is also saved.
#[pyfunction]
pub(crate) fn draw_images(
    py: Python,
    images: Vec<(String, PyReadonlyArrayDyn<f64>)>,
    kernel: Option<PyReadonlyArray2<f64>>,
    path: Option<PathBuf>,
) -> PyResult<String> {
    let mut gallery = Gallery::new();
    for (label, pixels) in &images {
        gallery = gallery.image(label, pixels.as_array());
    }
    if let Some(kernel) = &kernel {
        gallery = gallery.aside("Kernel", kernel.as_array());
    }
    Run::default().long(py, move |_| {
        let figure = gallery.zoom().figure();
        path.iter().try_for_each(|path| figure.save(path))?;
        Ok(figure.svg())
    })
}
