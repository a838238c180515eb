//! Reads level 4 MAT-files (`save -v4`): matrices one after another, each behind five integers
//! and its name.

use std::io::{self, Seek, SeekFrom};

use crate::io::arrays::archive::{Archive, Entry};
use crate::io::base::element::{Element, Endian};
use crate::io::base::fault::bad;
use crate::io::base::limits::{self, MAX_PARTS, MAX_VALUES};
use crate::io::base::source::{self, Input};
use crate::io::base::stored::{Numbers, Stored, index};

const HEADER_BYTES: usize = 20;
const MAX_NAME_BYTES: u64 = 4096;
// The last digit of a matrix's type.
const TEXT: u64 = 1;
const SPARSE: u64 = 2;

struct Header {
    endian: Endian,
    element: Element,
    class: u64,
    shape: [u64; 2],
    is_complex: bool,
    name_bytes: usize,
}

impl Header {
    /// The type's four digits are the byte order, a zero, the precision and the class.
    fn parse(bytes: &[u8]) -> Option<Self> {
        let words = bytes.get(..HEADER_BYTES)?.as_chunks::<4>().0;
        [(Endian::Little, 0), (Endian::Big, 10)].into_iter().find_map(|(endian, machine)| {
            let [kind, rows, columns, complex, name_bytes] =
                [0, 1, 2, 3, 4].map(|k| endian.whole(&words[k]));
            let elements =
                [Element::F64, Element::F32, Element::I32, Element::I16, Element::U16, Element::U8];
            let element = *elements.get(kind as usize / 10 % 10)?;
            let is_sound = kind / 100 == machine
                && kind % 10 <= SPARSE
                && complex <= 1
                && (2..=MAX_NAME_BYTES).contains(&name_bytes);
            is_sound.then_some(Self {
                endian,
                element,
                class: kind % 10,
                shape: [rows, columns],
                is_complex: complex == 1,
                name_bytes: name_bytes as usize,
            })
        })
    }
}

/// The format has no signature, so its first header must make sense.
pub(in crate::io) fn is_level4(start: &[u8]) -> bool {
    Header::parse(start)
        .is_some_and(|header| start.get(HEADER_BYTES + header.name_bytes - 1) == Some(&0))
}

pub(in crate::io) struct Level4 {
    input: Input,
    /// The name, the header and where the values start.
    variables: Vec<(String, Header, u64)>,
}

impl Level4 {
    pub(in crate::io) fn open(mut input: Input) -> io::Result<Self> {
        let length = source::length(&mut input)?;
        let (mut variables, mut position) = (Vec::new(), 0);
        while position < length && variables.len() < MAX_PARTS {
            input.seek(SeekFrom::Start(position))?;
            let header =
                Header::parse(&source::take(&mut input, HEADER_BYTES)?).ok_or_else(damaged)?;
            let name = source::take(&mut input, header.name_bytes)?;
            let start = position + (HEADER_BYTES + header.name_bytes) as u64;
            let width = header.element.size * if header.is_complex { 2 } else { 1 };
            position = start + (limits::count(&header.shape, MAX_VALUES)? * width) as u64;
            if position > length {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            let name = String::from_utf8_lossy(&name).trim_end_matches('\0').into();
            variables.push((name, header, start));
        }
        Ok(Self { input, variables })
    }
}

impl Archive for Level4 {
    fn format(&self) -> &'static str {
        "MATLAB v4"
    }

    fn entries(&mut self) -> io::Result<Vec<Entry>> {
        let entries = self.variables.iter().map(|(name, header, _)| Entry {
            name: name.clone(),
            instead: (header.class == TEXT).then(|| "text".into()),
        });
        Ok(entries.collect())
    }

    fn read(&mut self, name: &str, limit: usize) -> io::Result<Stored> {
        let (_, header, start) =
            self.variables.iter().rfind(|(known, ..)| known == name).ok_or_else(damaged)?;
        self.input.seek(SeekFrom::Start(*start))?;
        let count = limits::count(&header.shape, limit)?;
        let mut part = || header.element.read(&mut self.input, header.endian, count);
        let real = part()?;
        if header.class == SPARSE {
            return sparse(&real, header.shape);
        }
        let values = Numbers { real, imaginary: header.is_complex.then(part).transpose()? };
        Stored::dense(&header.shape, true, values, header.element)
    }
}

/// A sparse matrix is a table of rows, columns, real and perhaps imaginary parts. Its last line
/// gives the size.
fn sparse(table: &[f64], [lines, width]: [u64; 2]) -> io::Result<Stored> {
    if lines == 0 || !(3..=4).contains(&width) {
        return Err(damaged());
    }
    let columns: Vec<&[f64]> = table.chunks(lines as usize).collect();
    let count = lines as usize - 1;
    let shape = [columns[0][count] as u64, columns[1][count] as u64];
    let places = (0..count).map(|k| (index(columns[0][k] - 1.0), index(columns[1][k] - 1.0), k));
    let values =
        Numbers { real: columns[2].into(), imaginary: columns.get(3).map(|part| part.to_vec()) };
    Stored::sparse(shape, places, values)
}

fn damaged() -> io::Error {
    bad("the MATLAB v4 file is damaged: a variable is not laid out as the format requires")
}
