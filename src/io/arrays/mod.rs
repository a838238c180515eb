//! Formats that store arrays as such, one file or folder each.

pub(super) mod archive;
pub(super) mod fits;
pub(super) mod hdf5;
pub(super) mod market;
pub(super) mod mat;
pub(super) mod netcdf;
pub(super) mod npy;
pub(super) mod npz;
mod packing;
