//! Image files, and `deblur` on them.

mod deblur;
pub(crate) mod images;
mod photographs;
pub(crate) mod tiffs;
