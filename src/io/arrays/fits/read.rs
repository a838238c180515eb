//! Finds an image among the units of a FITS file, and reads it.

use std::io::{self, Seek, SeekFrom};
use std::ops::Range;

use super::header::{Header, Kept};
use crate::io::arrays::packing::Packing;
use crate::io::base::element::{Endian, Kind};
use crate::io::base::fault::{bad, excerpt, list};
use crate::io::base::limits::{self, MAX_PARTS};
use crate::io::base::source::{self, Input};
use crate::io::base::stored::{Axes, Stored};

/// A header and its data.
struct Unit {
    header: Header,
    /// Its `EXTNAME`, or else its number.
    name: String,
    number: usize,
    span: Range<u64>,
    data: u64,
}

impl Unit {
    fn is_image(&self) -> bool {
        let is_table = self.header.text("XTENSION").is_some_and(|kind| kind != "IMAGE");
        !is_table && self.span.end > self.data
    }

    fn is_compressed(&self) -> bool {
        self.header.text("ZIMAGE").as_deref() == Some("T")
    }

    fn is_called(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name) || name.parse() == Ok(self.number)
    }
}

/// The unit that was read, and the file around it.
pub(in crate::io) struct Place(Input, Unit);

impl Place {
    pub(in crate::io) fn keep(self) -> io::Result<Kept> {
        let Self(mut input, unit) = self;
        let length = source::length(&mut input)?;
        let before = source::take(&mut input, unit.span.start as usize)?;
        input.seek(SeekFrom::Start(unit.span.end))?;
        let after = source::take(&mut input, length.saturating_sub(unit.span.end) as usize)?;
        Ok(Kept { before, header: unit.header, after })
    }
}

/// Reads the unit with the `wanted` name or number, or else the first that holds an image.
pub(in crate::io) fn read(
    mut input: Input,
    wanted: Option<&str>,
    limit: usize,
) -> io::Result<(Stored, Place)> {
    let mut units = units(&mut input)?;
    let chosen = choose(&units, wanted)?;
    let unit = units.remove(chosen);
    let (header, element, shape) = (&unit.header, unit.header.element()?, unit.header.shape()?);
    input.seek(SeekFrom::Start(unit.data))?;
    let values = element.read(&mut input, Endian::Big, limits::count(&shape, limit)?)?;
    let format = if chosen == 0 { "FITS".into() } else { format!("FITS, unit `{}`", unit.name) };
    let stored = Stored::dense(&shape, false, values.into(), element)?;
    let mut stored = stored.with_axes(Axes::PlanesFirst).named(format);

    let mut packing = Packing::new(header.number("BSCALE"), header.number("BZERO"));
    packing.missing.extend(header.number("BLANK").filter(|_| element.kind != Kind::Float));
    packing.unpack(&mut stored);
    let others = image_names(&units);
    if wanted.is_none() && !others.is_empty() {
        let others = list(&others);
        stored
            .notes
            .push(format!("its first image was read; pick another as FILE:NAME from {others}"));
    }
    Ok((stored, Place(input, unit)))
}

fn units(input: &mut Input) -> io::Result<Vec<Unit>> {
    let length = source::length(input)?;
    let (mut units, mut start) = (Vec::new(), 0);
    while start < length && units.len() < MAX_PARTS {
        input.seek(SeekFrom::Start(start))?;
        // Anything may follow the last unit.
        if start > 0 && !input.fill_buf()?.starts_with(b"XTENSION") {
            break;
        }
        let (header, number) = (Header::read(input)?, units.len());
        let data = input.stream_position()?;
        let end = data.saturating_add(header.data_bytes()?);
        let unnamed = if number == 0 { "PRIMARY".into() } else { number.to_string() };
        let name = header.text("EXTNAME").unwrap_or(unnamed);
        units.push(Unit { header, name, number, span: start..end, data });
        start = end;
    }
    Ok(units)
}

fn choose(units: &[Unit], wanted: Option<&str>) -> io::Result<usize> {
    let found = match wanted {
        Some(name) => units.iter().position(|unit| unit.is_called(name)),
        None => units.iter().position(|unit| unit.is_image() || unit.is_compressed()),
    };
    Err(match (found, wanted) {
        (Some(found), _) if units[found].is_image() => return Ok(found),
        (Some(found), _) if units[found].is_compressed() => {
            bad("it is a tile-compressed FITS image; unpack it with `funpack`")
        }
        (_, Some(name)) => {
            let (name, names) = (excerpt(name), list(&image_names(units)));
            bad(format!("it has no image {name}. Its images are: {names}"))
        }
        _ => bad("it holds no image. If it is a FITS table, save it as CSV with astropy's \
             `Table.read(FILE).write(\"table.csv\")`"),
    })
}

fn image_names(units: &[Unit]) -> Vec<&str> {
    units.iter().filter(|unit| unit.is_image()).map(|unit| unit.name.as_str()).collect()
}
