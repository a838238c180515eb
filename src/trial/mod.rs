//! Seeded problems whose answers are known.

mod covariance;
mod design;
mod entries;
mod image;
mod matrix;
mod noise;
mod scan;
mod signal;
mod stacked;

pub use self::image::*;
pub use design::Design;
pub use scan::*;
pub use signal::Trial;
