//! Operators on images, which are stored row by row.

mod boundary;
mod kernel;
mod shapes;
mod spec;

pub use boundary::Boundary;
pub use kernel::Kernel;
pub(crate) use kernel::check_pixels;
