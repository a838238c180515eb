//! Operators on images, which are stored row by row.

mod blur;
mod boundary;
mod cosine;
mod differences;
mod fourier;
mod kernel;
mod passes;
mod shapes;
mod spec;
mod spectral;

pub use blur::Blur;
pub use boundary::Boundary;
pub(crate) use cosine::Cosine;
pub use differences::Differences;
pub(crate) use differences::RUN;
pub(crate) use fourier::{Fourier, fast_length};
pub use kernel::Kernel;
pub(crate) use kernel::check_pixels;
pub(crate) use spectral::Spectral;
