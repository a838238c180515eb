//! A blur as a [`System`](super::System), with a DCT or FFT solve for each boundary.

mod camera;
mod margin;
mod model;
mod toeplitz;

pub(crate) use model::Model;
