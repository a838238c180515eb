//! Scores of signals and images, and their uncertainty.

pub(crate) mod format;
mod image;
mod interval;
mod metric;
mod signal;
pub(crate) mod table;

pub use self::image::*;
pub use interval::*;
pub(crate) use metric::Score;
pub use metric::{Better, Metric};
pub use signal::*;
