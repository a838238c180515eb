//! Classic netCDF: CDF-1, CDF-2 and CDF-5. netCDF-4 is HDF5. Written here because the `netcdf`
//! crate needs the C library.

use std::collections::HashMap;
use std::io::{self, Seek, SeekFrom};

use super::archive::{Archive, Entry};
use super::packing::Packing;
use crate::io::base::element::{Element, Endian, Kind};
use crate::io::base::fault::bad;
use crate::io::base::limits::{self, MAX_PARTS};
use crate::io::base::source::{self, Input};
use crate::io::base::stored::Stored;

const MAX_ATTRIBUTE_BYTES: u64 = 1 << 24;

struct Variable {
    name: String,
    shape: Vec<u64>,
    /// Whether its first dimension can grow. Such variables take turns, a record at a time.
    has_records: bool,
    /// `None` for text.
    element: Option<Element>,
    attributes: Attributes,
    start: u64,
}

/// The type of each, which is `None` for text, and its bytes.
type Attributes = HashMap<String, (Option<Element>, Vec<u8>)>;

impl Variable {
    fn record_bytes(&self) -> u64 {
        let size = self.element.map_or(1, |element| element.size as u64);
        self.shape[1..].iter().fold(size, |bytes, &side| bytes.saturating_mul(side))
    }

    fn packing(&self, element: Element) -> Packing {
        let numbers = |name: &str| {
            let mut values = Vec::new();
            if let Some((Some(element), bytes)) = self.attributes.get(name) {
                element.decode(bytes, Endian::Big, &mut values);
            }
            values
        };
        let unsigned = self.attributes.get("_Unsigned");
        let is_unsigned = unsigned.is_some_and(|(_, text)| text.eq_ignore_ascii_case(b"true"));
        Packing { is_unsigned, ..Packing::of_attributes(numbers, element, true) }
    }
}

pub(in crate::io) struct NetCdf {
    input: Input,
    version: u8,
    variables: Vec<Variable>,
}

impl NetCdf {
    pub(in crate::io) fn open(mut input: Input) -> io::Result<Self> {
        let version = source::take(&mut input, 4)?[3];
        let mut file = Self { input, version, variables: Vec::new() };
        let records = file.count()?;
        let sides = file.list(|file| file.name().and_then(|_| file.count()))?;
        file.attributes()?;
        file.variables = file.list(|file| file.variable(&sides, records))?;
        Ok(file)
    }

    fn variable(&mut self, sides: &[u64], records: u64) -> io::Result<Variable> {
        let name = self.name()?;
        let side = |file: &mut Self| sides.get(file.count()? as usize).copied().ok_or_else(damaged);
        let mut shape = self.repeat(side)?;
        let has_records = shape.first() == Some(&0);
        if has_records {
            shape[0] = records;
        }
        let (attributes, element) = (self.attributes()?, self.element()?);
        // Its size follows from its shape.
        self.count()?;
        let start = self.whole(if self.version == 1 { 4 } else { 8 })?;
        Ok(Variable { name, shape, has_records, element, attributes, start })
    }

    fn attributes(&mut self) -> io::Result<Attributes> {
        let attributes = self.list(|file| {
            let (name, element) = (file.name()?, file.element()?);
            Ok((name, (element, file.padded(element.map_or(1, |element| element.size as u64))?)))
        });
        Ok(attributes?.into_iter().collect())
    }

    /// A list is a tag, a count and its items.
    fn list<T>(&mut self, item: impl FnMut(&mut Self) -> io::Result<T>) -> io::Result<Vec<T>> {
        self.whole(4)?;
        self.repeat(item)
    }

    fn repeat<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> io::Result<T>,
    ) -> io::Result<Vec<T>> {
        let count = limits::count(&[self.count()?], MAX_PARTS)?;
        (0..count).map(|_| item(self)).collect()
    }

    fn element(&mut self) -> io::Result<Option<Element>> {
        use Kind::{Float, Signed, Unsigned};
        let (kind, size) = match self.whole(4)? {
            1 => (Signed, 1),
            2 => return Ok(None),
            3 => (Signed, 2),
            4 => (Signed, 4),
            5 => (Float, 4),
            6 => (Float, 8),
            7 => (Unsigned, 1),
            8 => (Unsigned, 2),
            9 => (Unsigned, 4),
            10 => (Signed, 8),
            11 => (Unsigned, 8),
            _ => return Err(damaged()),
        };
        Ok(Some(Element { kind, size }))
    }

    fn name(&mut self) -> io::Result<String> {
        Ok(String::from_utf8_lossy(&self.padded(1)?).into())
    }

    /// A count, and that many items of `size` bytes.
    fn padded(&mut self, size: u64) -> io::Result<Vec<u8>> {
        let length = self.count()?.saturating_mul(size);
        if length > MAX_ATTRIBUTE_BYTES {
            return Err(damaged());
        }
        let mut bytes = source::take(&mut self.input, length.next_multiple_of(4) as usize)?;
        bytes.truncate(length as usize);
        Ok(bytes)
    }

    fn count(&mut self) -> io::Result<u64> {
        self.whole(if self.version == 5 { 8 } else { 4 })
    }

    fn whole(&mut self, size: usize) -> io::Result<u64> {
        Ok(Endian::Big.whole(&source::take(&mut self.input, size)?))
    }

    /// From one record of a variable to its next. A variable that is alone is not padded.
    fn stride(&self) -> u64 {
        let growing = self.variables.iter().filter(|variable| variable.has_records);
        match growing.map(Variable::record_bytes).collect::<Vec<_>>()[..] {
            [alone] => alone,
            ref all => {
                all.iter().fold(0, |sum, bytes| sum.saturating_add(bytes.saturating_add(3) & !3))
            }
        }
    }
}

impl Archive for NetCdf {
    fn format(&self) -> &'static str {
        "netCDF"
    }

    fn entries(&mut self) -> io::Result<Vec<Entry>> {
        let entries = self.variables.iter().map(|variable| Entry {
            name: variable.name.clone(),
            instead: variable.element.is_none().then(|| "text".into()),
        });
        Ok(entries.collect())
    }

    fn read(&mut self, name: &str, limit: usize) -> io::Result<Stored> {
        let stride = self.stride();
        let variable =
            self.variables.iter().find(|known| known.name == name).ok_or_else(damaged)?;
        let element = variable.element.ok_or_else(damaged)?;
        let count = limits::count(&variable.shape, limit)?;
        self.input.seek(SeekFrom::Start(variable.start))?;
        let values = if variable.has_records {
            let (mut values, bytes) = (limits::with_capacity(count)?, variable.record_bytes());
            while values.len() < count {
                element.decode(
                    &source::take(&mut self.input, bytes as usize)?,
                    Endian::Big,
                    &mut values,
                );
                self.input.seek_relative(i64::try_from(stride - bytes).map_err(|_| damaged())?)?;
            }
            values
        } else {
            element.read(&mut self.input, Endian::Big, count)?
        };
        let mut stored = Stored::dense(&variable.shape, false, values.into(), element)?;
        variable.packing(element).unpack(&mut stored);
        Ok(stored)
    }
}

fn damaged() -> io::Error {
    bad("the netCDF file is damaged: its header is not laid out as the format requires")
}
