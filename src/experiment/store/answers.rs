//! The answers that a spec keeps, as one `.npy` matrix with a row for each row of the results.
//! NaN stands where an answer is absent, or shorter than the longest.

use std::io;
use std::path::Path;
use std::sync::Arc;

use npyz::{NpyFile, WriteOptions, WriterBuilder};
use sha2::{Digest, Sha256};

use crate::experiment::rows::Row;
use crate::{Error, Result};

fn width(rows: &[Row]) -> usize {
    rows.iter().filter_map(Row::answer).map(|answer| answer.len()).max().unwrap_or(0)
}

fn entries(rows: &[Row]) -> impl Iterator<Item = f64> {
    let width = width(rows);
    rows.iter().flat_map(move |row| {
        let answer = row.answer().into_iter().flatten().copied();
        answer.chain(std::iter::repeat(f64::NAN)).take(width)
    })
}

/// The SHA-256 digest of the matrix's entries, as little-endian bytes, row by row.
pub(super) fn digest(rows: &[Row]) -> String {
    let mut hash = Sha256::new();
    entries(rows).for_each(|entry| hash.update(entry.to_le_bytes()));
    format!("{:x}", hash.finalize())
}

pub(super) fn encode(rows: &[Row]) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let shape = [rows.len() as u64, width(rows) as u64];
    let writer = WriteOptions::new().default_dtype().shape(&shape).writer(&mut bytes).begin_nd();
    let written = writer.and_then(|mut writer| {
        writer.extend(entries(rows))?;
        writer.finish()
    });
    written.map_err(|cause| Error::invalid(format!("cannot encode the answers: {cause}")))?;
    Ok(bytes)
}

/// Gives each row its answer from the file.
pub(super) fn attach(path: &Path, rows: &mut [Row]) -> Result<()> {
    let bytes = std::fs::read(path).map_err(|cause| Error::io(path, cause))?;
    let entries = NpyFile::new(&bytes[..]).and_then(|file| match *file.shape() {
        [count, width]
            if count == rows.len() as u64 && width.saturating_mul(count) <= bytes.len() as u64 =>
        {
            Ok((width as usize, file.into_vec::<f64>()?))
        }
        _ => Err(io::Error::other("it has not one row for each row of the results")),
    });
    let (width, entries) = entries.map_err(|cause| Error::file(path, cause.to_string()))?;
    for (row, padded) in rows.iter_mut().zip(entries.chunks(width.max(1))) {
        let length = padded.iter().rposition(|entry| !entry.is_nan()).map(|last| last + 1);
        row.answer = length.map(|length| Arc::new(padded[..length].to_vec().into()));
    }
    Ok(())
}
