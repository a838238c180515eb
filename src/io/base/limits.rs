//! Limits on sizes, checked before anything is allocated.

use std::fmt::Display;
use std::io;

use super::fault::bad;
use crate::memory;

/// Entries of a dense array, or stored entries of a sparse one: 16 GB as `f64`.
pub(in crate::io) const MAX_VALUES: usize = 2_000_000_000;
/// Rows or columns. A solver keeps many vectors of this length, however few entries a sparse matrix
/// has, and they should fit in 2 GB.
pub(in crate::io) const MAX_SIDE: usize = 10_000_000;
/// Pixels of one image or page.
pub(in crate::io) const MAX_PIXELS: usize = 250_000_000;
/// Bytes of a file that has to be held in memory: a pipe, gzip, UTF-16, JPEG, TIFF or a workbook.
pub(in crate::io) const MAX_BUFFERED_BYTES: u64 = 4_000_000_000;
/// Bytes in one line of text.
pub(in crate::io) const MAX_LINE_BYTES: usize = 250_000_000;
/// Arrays in one file, or pages in one image.
pub(in crate::io) const MAX_PARTS: usize = 100_000;
/// Structs or groups inside each other.
pub(in crate::io) const MAX_DEPTH: usize = 8;

/// A shape as people write it: `20×40`.
pub(crate) fn dimensions(shape: &[impl Display]) -> String {
    shape.iter().map(ToString::to_string).collect::<Vec<_>>().join("×")
}

/// The sides of an array, if none is beyond the limit.
pub(in crate::io) fn sides(shape: &[u64]) -> io::Result<Vec<usize>> {
    if shape.iter().any(|&side| side > MAX_SIDE as u64) {
        let shape = dimensions(shape);
        return Err(too_large(format!(
            "the size {shape} is beyond the limit of {MAX_SIDE} a side"
        )));
    }
    Ok(shape.iter().map(|&side| side as usize).collect())
}

/// The number of values in an array, if it is at most `limit`.
pub(in crate::io) fn count(shape: &[u64], limit: usize) -> io::Result<usize> {
    let product = shape.iter().try_fold(1_u64, |product, &side| product.checked_mul(side));
    product.filter(|&product| product <= limit as u64).map(|product| product as usize).ok_or_else(
        || {
            too_large(format!(
                "the size {} is beyond the limit of {limit} values",
                dimensions(shape)
            ))
        },
    )
}

/// The number of pages in an image, if it is within the limit.
pub(in crate::io) fn pages(count: u64) -> io::Result<usize> {
    if count > MAX_PARTS as u64 {
        return Err(bad(format!("it is beyond the limit of {MAX_PARTS} pages")));
    }
    Ok(count as usize)
}

fn too_large(cause: String) -> io::Error {
    io::Error::new(io::ErrorKind::FileTooLarge, cause)
}

/// Refuses to go on if `bytes` more would not fit in memory.
pub(in crate::io) fn require(bytes: f64) -> io::Result<()> {
    memory::require("reading it", bytes).map_err(bad)
}

/// Makes room for `more` items. A lack of memory is an error here, where `Vec` would abort.
#[inline]
pub(in crate::io) fn reserve<T>(items: &mut Vec<T>, more: usize) -> io::Result<()> {
    if items.capacity() - items.len() >= more { Ok(()) } else { grow(items, more) }
}

/// Grows by a quarter, since a limit on addresses counts unused room too.
fn grow<T>(items: &mut Vec<T>, more: usize) -> io::Result<()> {
    let more = more.max(items.len() / 4).max(16);
    let bytes = |count: usize| count as f64 * size_of::<T>() as f64;
    match items.len() {
        0 => require(bytes(more))?,
        held => {
            let task = format_args!("reading on after its first {:.0} MB", bytes(held) / 1e6);
            memory::require(task, bytes(more)).map_err(bad)?;
        }
    }
    items.try_reserve_exact(more).map_err(|_| {
        let megabytes = (bytes(items.len()) + bytes(more)) / 1e6;
        bad(format!("there is not enough memory for its {megabytes:.0} MB of data"))
    })
}

pub(in crate::io) fn with_capacity<T>(capacity: usize) -> io::Result<Vec<T>> {
    let mut items = Vec::new();
    reserve(&mut items, capacity)?;
    Ok(items)
}

/// Zeros whose pages are not touched until they are used, so that a false claim costs no time.
pub(in crate::io) fn zeros<T: Clone + Default>(length: usize) -> io::Result<Vec<T>> {
    // Kept from the optimiser, which may assume that an unused allocation succeeds.
    drop(std::hint::black_box(with_capacity::<T>(length)?));
    Ok(vec![T::default(); length])
}
