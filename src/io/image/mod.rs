//! Images that remember how they were stored, so that a restored one can be stored the same way.

pub(super) mod array;
mod exif;
mod grey;
pub(super) mod jpeg;
mod output;
mod page;
mod picture;
pub(super) mod png;
mod stack;
mod tags;
pub(super) mod tiff;

pub use stack::Image;
