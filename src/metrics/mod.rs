//! Scores of signals and images, and their uncertainty.

mod aligned;
pub(crate) mod format;
mod image;
mod interval;
mod metric;
mod planes;
mod signal;
mod sources;
pub(crate) mod table;

pub use self::image::*;
pub use aligned::psnr_aligned;
pub use interval::*;
pub(crate) use metric::Score;
pub use metric::{Better, Metric};
pub use planes::picture_scores;
pub use signal::*;
pub use sources::{flux_error, invented_sources};
