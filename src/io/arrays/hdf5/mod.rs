//! HDF5, as MATLAB (`save -v7.3`), Octave, netCDF-4 and h5py write it.

mod btree;
mod file;
mod relayout;
mod values;
mod view;
mod write;

pub(in crate::io) use file::Hdf5;
pub(in crate::io) use write::write;
