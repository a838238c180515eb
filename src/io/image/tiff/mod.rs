//! TIFF and BigTIFF, with any number of pages.

mod colour;
mod decoder;
mod read;
mod write;

pub(in crate::io) use read::read;
pub(super) use write::write;
