//! Seeded problems.

mod image;

pub use self::image::*;
