//! FITS images and arrays. Written here because `fitsio` needs the C library, and the crates that do
//! not need it cannot write a header back as it was.

mod header;
mod read;
mod write;

pub(in crate::io) use header::Kept;
pub(in crate::io) use read::{Place, read};
pub(in crate::io) use write::write;
