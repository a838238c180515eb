//! Scores of signals and images, and their uncertainty.

mod image;
mod interval;
mod signal;

pub use self::image::*;
pub use interval::*;
pub use signal::*;
