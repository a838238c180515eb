//! MATLAB's `.mat`. Versions 5 to 7 share one format, and 7.3 is HDF5.

mod hdf5;
mod level5;
mod write;

pub(super) use hdf5::Hdf5;
pub(super) use level5::Level5;
pub(super) use write::write;

// The data types and array classes of the level 5 format that both reading and writing use.
const INT8: u32 = 1;
const INT32: u32 = 5;
const UINT32: u32 = 6;
const DOUBLE: u32 = 9;
const MATRIX: u32 = 14;
const DOUBLE_CLASS: u32 = 6;
