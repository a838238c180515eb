//! Operators on images, which are stored row by row.

mod blur;
mod boundary;
mod differences;
mod kernel;
mod shapes;
mod spec;
mod spectral;

pub use blur::Blur;
pub use boundary::Boundary;
pub use differences::Differences;
pub(crate) use differences::RUN;
pub use kernel::Kernel;
pub(crate) use kernel::check_pixels;
pub(crate) use spectral::{Spectral, Weights, second_difference};
