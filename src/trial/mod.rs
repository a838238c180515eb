//! Seeded problems whose answers are known.

mod design;
mod image;
mod matrix;
mod signal;

pub use self::image::*;
pub use design::Design;
pub use signal::Trial;
