//! The arrays of an HDF5 file, and what the programs that write it mean by their attributes.

use std::collections::HashMap;
use std::io;

use hdf5_pure::{AttrValue, DType, Dataset, File, Group};

use super::values;
use super::view::{View, fault};
use crate::io::arrays::archive::{Archive, Entry};
use crate::io::arrays::packing::Packing;
use crate::io::base::fault::bad;
use crate::io::base::limits::{MAX_DEPTH, MAX_PARTS, MAX_VALUES};
use crate::io::base::source::Input;
use crate::io::base::stored::{Axes, Numbers, Stored, expand};

const CLASS: &str = "MATLAB_class";
/// On a group that is a sparse matrix: its number of rows.
const SPARSE: &str = "MATLAB_sparse";
/// On the group in which Octave keeps a variable's `type` and `value`.
const OCTAVE: &str = "OCTAVE_NEW_FORMAT";

pub(in crate::io) struct Hdf5 {
    view: View,
    file: File,
    is_matlab: bool,
    is_netcdf: bool,
    /// The path in the file of each entry listed.
    paths: HashMap<String, String>,
}

impl Hdf5 {
    pub(in crate::io) fn open(mut input: Input) -> io::Result<Self> {
        let is_matlab = input.fill_buf()?.starts_with(b"MATLAB");
        let view = View::new(input)?;
        let file = view.open()?;
        let is_netcdf = file.root().attrs().is_ok_and(|known| known.contains_key("_NCProperties"));
        Ok(Self { view, file, is_matlab, is_netcdf, paths: HashMap::new() })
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
            let attributes = inner.attrs().map_err(fault)?;
            if attributes.contains_key(SPARSE) {
                entries.push(self.entry(&path, None));
            } else if attributes.contains_key(OCTAVE) {
                let entry = self.entry(&path, instead_in_octave(&inner)?);
                self.paths.insert(entry.name.clone(), path.join("/") + "/value");
                entries.push(entry);
            } else {
                entries.push(self.entry(&path, Some("a struct or group".into())));
                if path.len() <= MAX_DEPTH && entries.len() < MAX_PARTS {
                    self.list(&inner, &path, entries)?;
                }
            }
        }
        Ok(())
    }

    fn is_from_octave(&self, path: &str) -> bool {
        let group = path.strip_suffix("/value").and_then(|group| self.file.group(group).ok());
        group.is_some_and(|group| group.attrs().is_ok_and(|known| known.contains_key(OCTAVE)))
    }

    fn sparse(&self, path: &str) -> io::Result<Stored> {
        let group = self.file.group(path).map_err(fault)?;
        let rows = group.attrs().map_err(fault)?.get(SPARSE).and_then(AttrValue::as_u64);
        let rows = rows.ok_or_else(|| bad("the sparse matrix has no number of rows"))?;
        let present = group.datasets().map_err(fault)?;
        let part = |name: &str| {
            // A matrix of zeros has neither `ir` nor `data`.
            if !present.iter().any(|known| known == name) {
                return Ok(Numbers::default());
            }
            let dataset = group.dataset(name).map_err(fault)?;
            let read = values::read(&self.view, &format!("{path}/{name}"), &dataset, MAX_VALUES);
            read.map(|(values, _)| values)
        };
        let (starts, places, data) = (part("jc")?.real, part("ir")?.real, part("data")?);
        let columns = starts.len().saturating_sub(1) as u64;
        let entries = expand(&starts, &places, columns, data.len())?;
        Stored::sparse([rows, columns], entries.map(|(j, i, k)| (i, j, k)), data)
    }

    fn entry(&mut self, path: &[&str], instead: Option<String>) -> Entry {
        let name = path.join(if self.is_matlab { "." } else { "/" });
        self.paths.insert(name.clone(), path.join("/"));
        Entry { name, instead }
    }
}

impl Archive for Hdf5 {
    fn format(&self) -> &'static str {
        if self.is_matlab {
            "MATLAB v7.3"
        } else if self.is_netcdf {
            "netCDF-4"
        } else {
            "HDF5"
        }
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
        let Ok(dataset) = self.file.dataset(path) else { return self.sparse(path) };
        let (values, element) = values::read(&self.view, path, &dataset, limit)?;
        let (mut shape, attributes) =
            (dataset.shape().map_err(fault)?, dataset.attrs().map_err(fault)?);
        // MATLAB's and Octave's columns are HDF5's rows.
        if self.is_matlab || attributes.contains_key(CLASS) || self.is_from_octave(path) {
            shape.reverse();
            return Ok(Stored::dense(&shape, true, values, element)?.with_axes(Axes::PagesLast));
        }
        let mut stored = Stored::dense(&shape, false, values, element)?;
        let numbers = |name: &str| attributes.get(name).and_then(numbers).unwrap_or_default();
        let unsigned = attributes.get("_Unsigned").and_then(AttrValue::as_str);
        let is_unsigned = unsigned.is_some_and(|text| text.eq_ignore_ascii_case("true"));
        Packing { is_unsigned, ..Packing::of_attributes(numbers, element, self.is_netcdf) }
            .unpack(&mut stored);
        Ok(stored)
    }
}

fn numbers(attribute: &AttrValue) -> Option<Vec<f64>> {
    let signed = || Some(attribute.to_i64s()?.into_iter().map(|value| value as f64).collect());
    let unsigned = || Some(attribute.to_u64s()?.into_iter().map(|value| value as f64).collect());
    attribute.to_f64s().or_else(signed).or_else(unsigned)
}

/// What a dataset holds, if not numbers.
fn instead(dataset: &Dataset) -> io::Result<Option<String>> {
    let attributes = dataset.attrs().map_err(fault)?;
    let is_numeric = |class: &str| {
        let class = class.trim_end_matches(|c: char| c.is_ascii_digit());
        ["double", "single", "logical", "int", "uint"].contains(&class)
    };
    let name = attributes.get("NAME").and_then(AttrValue::as_str).unwrap_or_default();
    if name.starts_with("This is a netCDF dimension but not a netCDF variable") {
        return Ok(Some("a dimension".into()));
    }
    Ok(match attributes.get(CLASS).and_then(AttrValue::as_str) {
        Some("char") => Some("text".into()),
        Some(class) if !is_numeric(class) => Some(format!("a MATLAB {class}")),
        _ if attributes.get("MATLAB_empty").is_some_and(|is| is.as_u64() != Some(0)) => {
            Some("empty".into())
        }
        _ => matches!(dataset.dtype(), Ok(DType::String | DType::VariableLengthString))
            .then(|| "text".into()),
    })
}

/// What one of Octave's variables holds, if not a dense array of numbers.
fn instead_in_octave(group: &Group) -> io::Result<Option<String>> {
    let kind = group.dataset("type").and_then(|kind| kind.read_string()).map_err(fault)?.concat();
    let is_dense = (kind.ends_with("matrix") || kind.ends_with("scalar"))
        && group.dataset("value").is_ok_and(|value| {
            value.attrs().is_ok_and(|known| !known.contains_key("OCTAVE_EMPTY_MATRIX"))
        });
    Ok((!is_dense).then(|| format!("Octave's `{kind}` (use `save -v7`)")))
}
