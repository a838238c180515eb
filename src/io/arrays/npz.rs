//! NumPy's `.npz`, a zip file of `.npy` files, and the sparse matrices that SciPy saves in one.

use std::io::{self, BufWriter, Read, Seek, Write};

use ndarray::ArrayViewD;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, DateTime, ZipArchive, ZipWriter};

use super::archive::{Archive, Entry};
use super::npy::{self, Header};
use crate::io::base::fault::{bad, undecodable};
use crate::io::base::limits::{MAX_PARTS, MAX_VALUES};
use crate::io::base::scalar::Scalar;
use crate::io::base::source::Input;
use crate::io::base::stored::{Numbers, Stored, expand, index};

pub(in crate::io) struct Npz(ZipArchive<Input>);

impl Npz {
    pub(in crate::io) fn open(input: Input) -> io::Result<Self> {
        let zip = ZipArchive::new(input).map_err(|cause| undecodable(".npz", cause))?;
        if !zip.is_empty() && !zip.file_names().flatten().any(|name| name.ends_with(".npy")) {
            return Err(bad("it is a zip archive with no .npy file in it; unpack it first"));
        }
        Ok(Self(zip))
    }

    fn has(&self, name: &str) -> bool {
        self.0.index_for_name(&format!("{name}.npy")).is_some()
    }

    /// Whether `scipy.sparse.save_npz` wrote the file.
    fn is_sparse(&self) -> bool {
        ["format", "shape", "data"].iter().all(|name| self.has(name))
    }

    fn member(&mut self, name: &str) -> io::Result<impl Read> {
        self.0.by_name(&format!("{name}.npy")).map_err(|cause| undecodable(".npz", cause))
    }

    /// Parses a member, and reads on to its end, where its checksum is compared.
    fn checked<T>(
        &mut self,
        name: &str,
        parse: impl FnOnce(&mut dyn Read) -> io::Result<T>,
    ) -> io::Result<T> {
        let mut member = self.member(name)?;
        let parsed = parse(&mut member)?;
        io::copy(&mut member.take(1 << 16), &mut io::sink())?;
        Ok(parsed)
    }

    fn list(&mut self, name: &str) -> io::Result<Vec<f64>> {
        self.checked(name, |member| Ok(Header::read(member)?.values(member, MAX_VALUES)?.real))
    }

    fn sparse(&mut self) -> io::Result<Stored> {
        let mut format = Vec::new();
        self.checked("format", |member| {
            Header::read(member)?;
            member.take(12).read_to_end(&mut format)
        })?;
        format.retain(|&byte| byte != 0);
        let shape = match self.list("shape")?[..] {
            [rows, columns] => [rows as u64, columns as u64],
            _ => return Err(bad("the sparse array does not have two dimensions")),
        };
        let (sides, values) = self.checked("data", |member| {
            let header = Header::read(member)?;
            Ok((header.sides(), header.values_by_rows(member)?))
        })?;
        match (&format[..], &sides[..]) {
            (b"csc", &[count]) => {
                let (starts, rows) = (self.list("indptr")?, self.list("indices")?);
                let places = expand(&starts, &rows, shape[1], count)?;
                Stored::sparse(shape, places.map(|(j, i, k)| (i, j, k)), values)
            }
            (b"csr", &[count]) => self.blocks(shape, [count, 1, 1], values),
            (b"bsr", &[count, high, wide]) if high * wide > 0 => {
                self.blocks(shape, [count, high, wide], values)
            }
            (b"coo", &[count]) => {
                let places = match self.has("coords") {
                    true => self.list("coords")?,
                    false => [self.list("row")?, self.list("col")?].concat(),
                };
                if places.len() != 2 * count {
                    return Err(bad("the sparse matrix has not as many places as values"));
                }
                let entry = |k| (index(places[k]), index(places[count + k]), k);
                Stored::sparse(shape, (0..count).map(entry), values)
            }
            (b"dia", &[count, length]) => {
                let offsets = self.list("offsets")?;
                let entries = offsets.iter().take(count).enumerate().flat_map(|(d, offset)| {
                    (0..length).map(move |j| (j as f64 - offset, j, d * length + j))
                });
                let inside = entries.filter(|&(i, j, _)| {
                    (0.0..shape[0] as f64).contains(&i) && (j as u64) < shape[1]
                });
                Stored::sparse(shape, inside.map(|(i, j, k)| (index(i), j, k)), values)
            }
            _ => Err(bad("the layout of the sparse matrix is unknown; save it after `.tocsr()`")),
        }
    }

    /// Compressed rows of dense blocks.
    fn blocks(
        &mut self,
        shape: [u64; 2],
        [count, high, wide]: [usize; 3],
        values: Numbers,
    ) -> io::Result<Stored> {
        let (starts, columns) = (self.list("indptr")?, self.list("indices")?);
        let size = high * wide;
        let entries =
            expand(&starts, &columns, shape[0] / high as u64, count)?.flat_map(|(i, j, k)| {
                let left = j.saturating_mul(wide);
                (0..size).map(move |e| {
                    (i * high + e / wide, left.saturating_add(e % wide), k * size + e)
                })
            });
        Stored::sparse(shape, entries, values)
    }
}

impl Archive for Npz {
    fn format(&self) -> &'static str {
        if self.is_sparse() { "SciPy .npz" } else { "NumPy .npz" }
    }

    fn entries(&mut self) -> io::Result<Vec<Entry>> {
        if self.is_sparse() {
            return Ok(vec![Entry { name: "matrix".into(), instead: None }]);
        }
        let files = self.0.file_names().take(MAX_PARTS).flatten();
        let names: Vec<String> =
            files.filter_map(|file| file.strip_suffix(".npy").map(Into::into)).collect();
        let entries = names.into_iter().map(|name| {
            let instead = match self.member(&name).and_then(|mut member| Header::read(&mut member))
            {
                Ok(header) => header.instead().map(Into::into),
                Err(fault) => Some(format!("unreadable ({fault})")),
            };
            Entry { name, instead }
        });
        Ok(entries.collect())
    }

    fn read(&mut self, name: &str, limit: usize) -> io::Result<Stored> {
        match self.is_sparse() {
            true => self.sparse(),
            false => self.checked(name, |member| npy::read(member, limit)),
        }
    }
}

/// Neither compressed nor dated, so that the same arrays always give the same bytes.
pub(in crate::io) fn write<T: Scalar>(
    out: impl Write + Seek,
    arrays: &[(&str, ArrayViewD<T>)],
) -> io::Result<()> {
    let mut zip = ZipWriter::new(out);
    for (name, array) in arrays {
        let options = SimpleFileOptions::default()
            .compression_method(CompressionMethod::Stored)
            .last_modified_time(DateTime::DEFAULT)
            .large_file(array.len() * size_of::<T>() >= 4_000_000_000);
        zip.start_file(format!("{name}.npy"), options)?;
        let mut member = BufWriter::with_capacity(1 << 16, &mut zip);
        npy::write(&mut member, array)?;
        member.flush()?;
    }
    zip.finish()?;
    Ok(())
}
