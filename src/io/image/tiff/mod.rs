//! TIFF and BigTIFF, with any number of pages.
//!
//! The `tiff` crate writes them. Reading is done here, over the crates of each compression, since
//! its decoder opens no SubIFD, palette, volume or omitted tile, and fails on some LZW tiles.

mod chunks;
mod codec;
mod colour;
mod description;
pub(super) mod directory;
mod read;
mod write;

pub(in crate::io) use read::read;
pub(super) use write::write;
