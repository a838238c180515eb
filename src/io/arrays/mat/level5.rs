//! Reads level 5 MAT-files (`save -v6` and `-v7`). Written here because the `matfile` crate returns
//! no sparse arrays or struct fields, and holds every variable in memory at once.

use std::io::{self, BufRead, Read, Seek, SeekFrom};

use flate2::bufread::ZlibDecoder;

use super::codes::{COMPLEX_FLAG, DOUBLE_CLASS, MATRIX};
use crate::io::arrays::archive::{Archive, Entry};
use crate::io::base::element::{Element, Endian, Kind};
use crate::io::base::fault::bad;
use crate::io::base::limits::{self, MAX_DEPTH, MAX_PARTS, MAX_VALUES};
use crate::io::base::source::Input;
use crate::io::base::stored::{Axes, Numbers, Stored, expand};

const COMPRESSED: u32 = 15;
const STRUCT_CLASS: u32 = 2;
const SPARSE_CLASS: u32 = 5;
const OPAQUE_CLASS: u32 = 17;
const LOGICAL_FLAG: u32 = 0x200;
const MAX_NAME_BYTES: u32 = 1 << 20;

pub(in crate::io) struct Level5(pub(in crate::io) Input);

impl Archive for Level5 {
    fn format(&self) -> &'static str {
        "MATLAB"
    }

    fn entries(&mut self) -> io::Result<Vec<Entry>> {
        Ok(self.walk(None, 0)?.entries)
    }

    fn read(&mut self, name: &str, limit: usize) -> io::Result<Stored> {
        self.walk(Some(name), limit)?.found.ok_or_else(damaged)
    }
}

impl Level5 {
    fn walk<'a>(&mut self, wanted: Option<&'a str>, limit: usize) -> io::Result<Walk<'a>> {
        let input = &mut self.0;
        let size = input.seek(SeekFrom::End(0))?;
        input.seek(SeekFrom::Start(126))?;
        let endian =
            if input.fill_buf()?.starts_with(b"IM") { Endian::Little } else { Endian::Big };
        let mut walk = Walk { endian, wanted, limit, entries: Vec::new(), found: None };
        let mut position = 128;
        while position < size && walk.found.is_none() {
            input.seek(SeekFrom::Start(position))?;
            let (kind, length) = (walk.word(input)?, u64::from(walk.word(input)?));
            position += 8 + length;
            if position > size {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            let mut body = input.take(length);
            match kind {
                MATRIX => walk.array(&mut body, None, 0)?,
                COMPRESSED => {
                    let mut inflated = ZlibDecoder::new(body);
                    inflated.read_exact(&mut [0; 8])?;
                    walk.array(&mut inflated, None, 0)?;
                    if walk.found.is_some() {
                        // The checksum is compared at the end of the stream.
                        io::copy(&mut inflated, &mut io::sink())?;
                    }
                }
                _ => return Err(damaged()),
            }
        }
        Ok(walk)
    }
}

/// One pass over the variables, which lists them and reads the one that is wanted.
struct Walk<'a> {
    endian: Endian,
    wanted: Option<&'a str>,
    limit: usize,
    entries: Vec<Entry>,
    found: Option<Stored>,
}

impl Walk<'_> {
    /// Visits an array. A struct's `field` gets its name from the struct.
    fn array(
        &mut self,
        body: &mut dyn Read,
        field: Option<String>,
        depth: usize,
    ) -> io::Result<()> {
        let flags = *self.numbers(body, 2)?.first().ok_or_else(damaged)? as u32;
        let class = flags & 0xff;
        let shape = if class == OPAQUE_CLASS { Vec::new() } else { self.numbers(body, 64)? };
        let shape: Vec<u64> = shape.into_iter().map(|side| side as u64).collect();
        let own_name = text(&self.bytes(body)?);
        let name = field.unwrap_or(own_name);
        let instead = match class {
            STRUCT_CLASS if shape == [1, 1] && depth < MAX_DEPTH => {
                self.fields(body, &name, depth)?;
                Some("a struct (name a field, as in FILE:s.A)")
            }
            SPARSE_CLASS..=15 => None,
            1 => Some("a cell array"),
            STRUCT_CLASS => Some("an array of structs"),
            4 => Some("text"),
            _ => Some("a MATLAB object (convert a table with table2array)"),
        };
        if instead.is_none() && self.wanted == Some(&name) {
            self.found = Some(self.values(body, flags, &shape)?);
        }
        // MATLAB keeps the insides of objects in a variable with no name.
        if !name.is_empty() && self.entries.len() < MAX_PARTS {
            self.entries.push(Entry { name, instead: instead.map(Into::into) });
        }
        Ok(())
    }

    fn fields(&mut self, body: &mut dyn Read, parent: &str, depth: usize) -> io::Result<()> {
        let width = *self.numbers(body, 1)?.first().ok_or_else(damaged)? as usize;
        for name in self.bytes(body)?.chunks(width.max(1)) {
            let (kind, length) = (self.word(body)?, self.word(body)?);
            if kind != MATRIX {
                return Err(damaged());
            }
            let mut field = body.take(length.into());
            if length > 0 {
                self.array(&mut field, Some(format!("{parent}.{}", text(name))), depth + 1)?;
            }
            io::copy(&mut field, &mut io::sink())?;
        }
        Ok(())
    }

    fn values(&self, body: &mut dyn Read, flags: u32, shape: &[u64]) -> io::Result<Stored> {
        let parts = |body: &mut dyn Read, limit| {
            let real = self.numbers(body, limit)?;
            let imaginary = (flags & COMPLEX_FLAG != 0).then(|| self.numbers(body, limit));
            io::Result::Ok(Numbers { real, imaginary: imaginary.transpose()? })
        };
        if flags & 0xff != SPARSE_CLASS {
            let values = parts(body, limits::count(shape, self.limit)?)?;
            let array = Stored::dense(shape, true, values, class_element(flags & 0xff))?;
            return Ok(array.with_axes(Axes::PagesLast));
        }
        let &[m, n] = shape else { return Err(damaged()) };
        let rows = self.numbers(body, MAX_VALUES)?;
        let starts = self.numbers(body, limits::sides(shape)?[1] + 1)?;
        // MATLAB labels the bytes of a logical matrix as doubles; they are all ones anyway.
        let values = match flags & LOGICAL_FLAG {
            0 => parts(body, MAX_VALUES)?,
            _ => vec![1.0; rows.len()].into(),
        };
        let places = expand(&starts, &rows, n, values.len())?;
        Stored::sparse([m, n], places.map(|(j, i, k)| (i, j, k)), values)
    }

    fn word(&self, reader: &mut dyn Read) -> io::Result<u32> {
        let mut bytes = [0; 4];
        reader.read_exact(&mut bytes)?;
        Ok(match self.endian {
            Endian::Little => u32::from_le_bytes(bytes),
            Endian::Big => u32::from_be_bytes(bytes),
        })
    }

    /// Reads a data element with `parse`, which is given its type and length, and skips its padding.
    fn element<T>(
        &self,
        reader: &mut dyn Read,
        parse: impl FnOnce(&mut dyn Read, u32, u32) -> io::Result<T>,
    ) -> io::Result<T> {
        let first = self.word(reader)?;
        // Up to four bytes may share eight with their tag.
        let (length, room) = match first >> 16 {
            0 => self.word(reader).map(|length| (length, u64::from(length).next_multiple_of(8)))?,
            length => (length, 4),
        };
        let mut data = reader.take(room);
        let parsed = parse(&mut data, first & 0xffff, length)?;
        io::copy(&mut data, &mut io::sink())?;
        Ok(parsed)
    }

    /// At most `limit` numbers, in whichever type is small enough to hold them.
    fn numbers(&self, reader: &mut dyn Read, limit: usize) -> io::Result<Vec<f64>> {
        self.element(reader, |data, kind, length| {
            let element = match kind {
                1..=6 => integer(kind - 1),
                7 => Element::F32,
                9 => Element::F64,
                12 | 13 => integer(kind - 6),
                _ => return Err(damaged()),
            };
            let count = length as usize / element.size;
            if count > limit { Err(damaged()) } else { element.read(data, self.endian, count) }
        })
    }

    fn bytes(&self, reader: &mut dyn Read) -> io::Result<Vec<u8>> {
        self.element(reader, |data, _, length| {
            if length > MAX_NAME_BYTES {
                return Err(damaged());
            }
            let mut bytes = vec![0; length as usize];
            data.read_exact(&mut bytes).map(|()| bytes)
        })
    }
}

/// The format lists the integers as int8, uint8, int16, uint16 and so on.
fn integer(position: u32) -> Element {
    let kind = if position.is_multiple_of(2) { Kind::Signed } else { Kind::Unsigned };
    Element { kind, size: 1 << (position / 2) }
}

fn class_element(class: u32) -> Element {
    match class {
        DOUBLE_CLASS => Element::F64,
        7 => Element::F32,
        _ => integer(class - 8),
    }
}

fn text(padded: &[u8]) -> String {
    String::from_utf8_lossy(padded.split(|&byte| byte == 0).next().unwrap_or_default()).into()
}

fn damaged() -> io::Error {
    bad("the .mat file is damaged: a variable is not laid out as the format requires")
}
