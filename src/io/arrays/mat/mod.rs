//! MATLAB's `.mat`. Version 4 has one format, 5 to 7 share another, and 7.3 is HDF5.

mod codes;
mod level4;
mod level5;
mod write;

pub(in crate::io) use level4::{Level4, is_level4};
pub(in crate::io) use level5::Level5;
pub(in crate::io) use write::write;
