//! Writes named arrays as HDF5, with complex numbers as h5py has them.

use std::io::{self, Write};

use hdf5_pure::{CompoundTypeBuilder, FileBuilder};
use ndarray::ArrayViewD;

use crate::io::base::scalar::Scalar;

pub(in crate::io) fn write<T: Scalar>(
    out: &mut dyn Write,
    arrays: &[(&str, ArrayViewD<T>)],
) -> io::Result<()> {
    let mut file = FileBuilder::new();
    for (name, array) in arrays {
        let parts = array.iter().flat_map(|value| value.parts());
        let dataset = file.create_dataset(name);
        if T::IS_COMPLEX {
            let pair = CompoundTypeBuilder::new().f64_field("r").f64_field("i").build();
            let bytes = parts.flat_map(f64::to_le_bytes).collect();
            dataset.with_compound_data(pair.map_err(io::Error::other)?, bytes, array.len() as u64);
        } else {
            dataset.with_f64_data(&parts.collect::<Vec<_>>());
        }
        dataset.with_shape(&array.shape().iter().map(|&side| side as u64).collect::<Vec<_>>());
    }
    file.finish_to(out).map_err(io::Error::other)
}
