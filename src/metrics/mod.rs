//! Scores of signals and images, and their uncertainty.

mod image;
mod interval;

pub use self::image::*;
pub use interval::*;
