//! Formats that store arrays as such, one file or folder each.

pub(super) mod archive;
pub(super) mod hdf5;
pub(super) mod market;
pub(super) mod mat;
pub(super) mod npy;
pub(super) mod npz;
