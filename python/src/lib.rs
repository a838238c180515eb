//! `ratioprox._native`: the crate's entry points on NumPy arrays. The package around it brings its
//! arguments into the plain forms that `ratioprox/_native.pyi` states.

mod deblur;
mod draw;
mod error;
mod matrix;
mod numbers;
mod parameters;
mod penalty;
mod reconstruct;
mod recover;
mod run;
mod trial;
mod watchdog;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    run::note_process();
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<recover::Answer>()?;
    module.add_function(wrap_pyfunction!(recover::recover, module)?)?;
    module.add_function(wrap_pyfunction!(recover::predict, module)?)?;
    module.add_function(wrap_pyfunction!(deblur::deblur, module)?)?;
    module.add_function(wrap_pyfunction!(deblur::score_pages, module)?)?;
    module.add_function(wrap_pyfunction!(reconstruct::reconstruct, module)?)?;
    module.add_function(wrap_pyfunction!(parameters::declarations, module)?)?;
    module.add_function(wrap_pyfunction!(penalty::penalty, module)?)?;
    module.add_function(wrap_pyfunction!(penalty::prox, module)?)?;
    module.add_function(wrap_pyfunction!(trial::generate, module)?)?;
    module.add_function(wrap_pyfunction!(draw::draw_vectors, module)?)?;
    module.add_function(wrap_pyfunction!(draw::draw_images, module)?)
}
