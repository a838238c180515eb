//! Writes level 5 MAT-files, which MATLAB, Octave, SciPy and R all read.

use std::io::{self, Write};

use ndarray::ArrayViewD;

use super::codes::{COMPLEX_FLAG, DOUBLE, DOUBLE_CLASS, INT8, INT32, MATRIX, UINT32};
use crate::io::base::scalar::Scalar;

/// Neither compressed nor dated, so that the same arrays always give the same bytes. A vector
/// becomes a column.
pub(in crate::io) fn write<T: Scalar>(
    out: &mut impl Write,
    arrays: &[(&str, ArrayViewD<T>)],
) -> io::Result<()> {
    write!(out, "{:116}", "MATLAB 5.0 MAT-file, written by ratioprox")?;
    out.write_all(b"\0\0\0\0\0\0\0\0\0\x01IM")?;
    for (name, array) in arrays {
        let sides = array.shape().iter().chain(&[1, 1]).take(array.ndim().max(2));
        let sides: Vec<u8> = sides.flat_map(|&side| (side as u32).to_le_bytes()).collect();
        let mut head = Vec::new();
        let (parts, flag) = if T::IS_COMPLEX { (2, COMPLEX_FLAG) } else { (1, 0) };
        let flags = u64::from(DOUBLE_CLASS | flag).to_le_bytes();
        for (kind, bytes) in [(UINT32, &flags[..]), (INT32, &sides), (INT8, name.as_bytes())] {
            tag(&mut head, kind, bytes.len())?;
            head.extend(bytes);
            head.resize(head.len().next_multiple_of(8), 0);
        }
        tag(out, MATRIX, head.len() + parts * (8 + 8 * array.len()))?;
        out.write_all(&head)?;
        for part in 0..parts {
            tag(out, DOUBLE, 8 * array.len())?;
            let mut values = array.t().into_iter().filter_map(|value| value.parts().nth(part));
            values.try_for_each(|value| value.write(out))?;
        }
    }
    Ok(())
}

fn tag(out: &mut impl Write, kind: u32, length: usize) -> io::Result<()> {
    let length = i32::try_from(length)
        .map_err(|_| io::Error::other("an array in a .mat file must be under 2 GB; use .npz"))?;
    out.write_all(&kind.to_le_bytes())?;
    out.write_all(&length.to_le_bytes())
}
