//! MATLAB's `.mat`. Versions 5 to 7 share one format, and 7.3 is HDF5.

mod codes;
mod level5;
mod write;

pub(in crate::io) use level5::Level5;
pub(in crate::io) use write::write;
