//! HDF5, as MATLAB (`save -v7.3`) and h5py write it.

use std::collections::HashMap;
use std::io;

use hdf5_pure::{
    AttrValue, DType, Dataset, Datatype, DatatypeByteOrder, File, Group, ReadSeekSource,
};

use super::archive::{Archive, Entry};
use crate::io::base::element::{Element, Endian, Kind};
use crate::io::base::fault::{COMPLEX, bad, undecodable};
use crate::io::base::limits::{self, MAX_DEPTH, MAX_PARTS, MAX_VALUES};
use crate::io::base::source::Input;
use crate::io::base::stored::{Stored, expand};

const CLASS: &str = "MATLAB_class";
/// On a group that is a sparse matrix: its number of rows.
const SPARSE: &str = "MATLAB_sparse";

pub(in crate::io) struct Hdf5 {
    file: File,
    is_matlab: bool,
    /// The path in the file of each entry listed.
    paths: HashMap<String, String>,
}

impl Hdf5 {
    pub(in crate::io) fn open(mut input: Input) -> io::Result<Self> {
        let is_matlab = input.fill_buf()?.starts_with(b"MATLAB");
        let source = ReadSeekSource::new(input).map_err(fault)?;
        Ok(Self {
            file: File::from_source(source).map_err(fault)?,
            is_matlab,
            paths: HashMap::new(),
        })
    }

    fn list(&mut self, group: &Group, path: &[&str], entries: &mut Vec<Entry>) -> io::Result<()> {
        // The crate lists nothing of an old-style group that holds a soft link.
        let unlisted = |cause| {
            bad(format!(
                "{}. If it holds a soft link, give the array's own path as FILE:NAME",
                fault(cause)
            ))
        };
        for name in group.datasets().map_err(unlisted)? {
            let dataset = group.dataset(&name).map_err(fault)?;
            entries.push(self.entry(&[path, &[&name]].concat(), instead(&dataset)?));
        }
        // MATLAB keeps the insides of cells and objects in groups such as `#refs#`.
        for name in group.groups().map_err(fault)?.iter().filter(|name| !name.starts_with('#')) {
            let (inner, path) = (group.group(name).map_err(fault)?, [path, &[name]].concat());
            let is_sparse = inner.attrs().map_err(fault)?.contains_key(SPARSE);
            entries.push(self.entry(&path, (!is_sparse).then(|| "a struct or group".into())));
            if !is_sparse && path.len() <= MAX_DEPTH && entries.len() < MAX_PARTS {
                self.list(&inner, &path, entries)?;
            }
        }
        Ok(())
    }

    fn entry(&mut self, path: &[&str], instead: Option<String>) -> Entry {
        let name = path.join(if self.is_matlab { "." } else { "/" });
        self.paths.insert(name.clone(), path.join("/"));
        Entry { name, instead }
    }
}

impl Archive for Hdf5 {
    fn format(&self) -> &'static str {
        if self.is_matlab { "MATLAB v7.3" } else { "HDF5" }
    }

    fn entries(&mut self) -> io::Result<Vec<Entry>> {
        let mut entries = Vec::new();
        self.list(&self.file.root(), &[], &mut entries)?;
        Ok(entries)
    }

    fn finds(&self, name: &str) -> bool {
        self.file.dataset(name).is_ok_and(|dataset| matches!(instead(&dataset), Ok(None)))
    }

    fn read(&mut self, name: &str, limit: usize) -> io::Result<Stored> {
        let path = self.paths.get(name).map_or(name, String::as_str);
        let Ok(dataset) = self.file.dataset(path) else {
            return sparse(&self.file.group(path).map_err(fault)?);
        };
        let (values, element) = values(&dataset, limit)?;
        let mut shape = dataset.shape().map_err(fault)?;
        // MATLAB's columns are HDF5's rows.
        let is_transposed = self.is_matlab || dataset.attrs().map_err(fault)?.contains_key(CLASS);
        if is_transposed {
            shape.reverse();
        }
        Stored::dense(&shape, is_transposed, values, element)
    }
}

/// What a dataset holds, if not numbers.
fn instead(dataset: &Dataset) -> io::Result<Option<String>> {
    let attributes = dataset.attrs().map_err(fault)?;
    let is_numeric = |class: &str| {
        let class = class.trim_end_matches(|c: char| c.is_ascii_digit());
        ["double", "single", "logical", "int", "uint"].contains(&class)
    };
    Ok(match attributes.get(CLASS).and_then(AttrValue::as_str) {
        Some("char") => Some("text".into()),
        Some(class) if !is_numeric(class) => Some(format!("a MATLAB {class}")),
        _ if attributes.get("MATLAB_empty").is_some_and(|is| is.as_u64() != Some(0)) => {
            Some("empty".into())
        }
        _ => matches!(dataset.dtype().map_err(fault)?, DType::String | DType::VariableLengthString)
            .then(|| "text".into()),
    })
}

fn sparse(group: &Group) -> io::Result<Stored> {
    let rows = group.attrs().map_err(fault)?.get(SPARSE).and_then(AttrValue::as_u64);
    let rows = rows.ok_or_else(|| bad("the sparse matrix has no number of rows"))?;
    let present = group.datasets().map_err(fault)?;
    // A matrix of zeros has neither `ir` nor `data`.
    let part = |name: &str| match present.iter().any(|known| known == name) {
        true => values(&group.dataset(name).map_err(fault)?, MAX_VALUES).map(|(values, _)| values),
        false => Ok(Vec::new()),
    };
    let (starts, places, data) = (part("jc")?, part("ir")?, part("data")?);
    let columns = starts.len().saturating_sub(1) as u64;
    let entries = expand(&starts, &places, columns, data.len())?;
    Stored::sparse([rows, columns], entries.map(|(j, i, k)| (i, j, data[k])))
}

fn values(dataset: &Dataset, limit: usize) -> io::Result<(Vec<f64>, Element)> {
    let (kind, size, order) = match dataset.datatype().map_err(fault)? {
        Datatype::FloatingPoint { size, byte_order, .. } => (Kind::Float, size, byte_order),
        Datatype::FixedPoint { size, byte_order, layout } => {
            (if layout.signed { Kind::Signed } else { Kind::Unsigned }, size, byte_order)
        }
        _ => match dataset.dtype().map_err(fault)? {
            DType::Enum(names) if names == ["FALSE", "TRUE"] => {
                (Kind::Unsigned, 1, DatatypeByteOrder::LittleEndian)
            }
            DType::Compound(parts)
                if parts.len() == 2 && ["r", "re", "real"].contains(&&*parts[0].0) =>
            {
                return Err(bad(COMPLEX));
            }
            _ => return Err(bad("it does not hold plain numbers")),
        },
    };
    let element =
        Element::new(kind, size as usize).ok_or_else(|| bad("its type is not supported"))?;
    let endian = if order == DatatypeByteOrder::BigEndian { Endian::Big } else { Endian::Little };
    let count = limits::count(&dataset.shape().map_err(fault)?, limit)?;
    let mut values = limits::with_capacity(count)?;
    // The crate would abort if there were no room for its own copy.
    drop(limits::zeros::<u8>(count * element.size)?);
    element.decode(&dataset.read_raw().map_err(fault)?, endian, &mut values);
    Ok((values, element))
}

fn fault(cause: impl std::fmt::Display) -> io::Error {
    undecodable("HDF5", cause)
}
