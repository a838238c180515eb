//! NumPy's `.npy`. `npyz` parses the header; the values are ours to decode, since it reads only into
//! the file's own type, and no half or extended precision.

use std::io::{self, Read, Write};

use ndarray::{ArrayViewD, ShapeBuilder};
use npyz::{DType, Endianness, NpyHeader, Order, TypeChar, TypeStr};

use crate::io::base::element::{Element, Endian, Kind};
use crate::io::base::fault::{bad, undecodable};
use crate::io::base::limits;
use crate::io::base::scalar::Scalar;
use crate::io::base::stored::{Numbers, Stored};

const MAGIC: &[u8] = b"\x93NUMPY";
/// NumPy's own default limit.
const MAX_HEADER_BYTES: usize = 10_000;
const RECORDS: &str =
    "it is a structured array; save numpy.lib.recfunctions.structured_to_unstructured of it";

pub(in crate::io) struct Header {
    stored_type: TypeStr,
    shape: Vec<u64>,
    column_major: bool,
}

impl Header {
    pub(in crate::io) fn read(reader: &mut dyn Read) -> io::Result<Self> {
        // `npyz` allocates whatever length a header claims, so it gets a copy that has been checked.
        let mut bytes = vec![0; 12];
        reader.read_exact(&mut bytes)?;
        let end = match bytes[6] {
            1 => 10 + usize::from(u16::from_le_bytes([bytes[8], bytes[9]])),
            _ => 12 + u32::from_le_bytes([bytes[8], bytes[9], bytes[10], bytes[11]]) as usize,
        };
        if !bytes.starts_with(MAGIC) || !(12..=MAX_HEADER_BYTES).contains(&end) {
            return Err(bad("the .npy header is damaged"));
        }
        bytes.resize(end, 0);
        reader.read_exact(&mut bytes[12..])?;
        // Its parser takes exponential time over nested brackets, which no plain array has.
        if bytes[10..].iter().filter(|byte| b"([{".contains(byte)).count() > 2 {
            return Err(bad(RECORDS));
        }
        modernise(&mut bytes[10..]);
        let header = NpyHeader::from_reader(&bytes[..])
            .map_err(|_| undecodable(".npy", "its header cannot be parsed"))?;
        let DType::Plain(stored_type) = header.dtype() else { return Err(bad(RECORDS)) };
        let column_major = header.order() == Order::Fortran;
        Ok(Self { stored_type, shape: header.shape().to_vec(), column_major })
    }

    /// What the array holds, if not numbers.
    pub(in crate::io) fn instead(&self) -> Option<&'static str> {
        match self.stored_type.type_char() {
            TypeChar::Bool | TypeChar::Uint | TypeChar::Int => None,
            TypeChar::Float | TypeChar::Complex => None,
            TypeChar::ByteStr | TypeChar::UnicodeStr => Some("text"),
            TypeChar::Object => Some(
                "pickled Python objects (save `.astype(float)`, or a sparse matrix with scipy.sparse.save_npz)",
            ),
            _ => Some("dates or raw bytes"),
        }
    }

    pub(super) fn sides(&self) -> Vec<usize> {
        self.shape.iter().map(|&side| side as usize).collect()
    }

    /// The values that follow this header, in row-major order.
    pub(super) fn values_by_rows(&self, reader: &mut dyn Read) -> io::Result<Numbers> {
        self.values(reader, limits::MAX_VALUES)?.try_map(|values| {
            if !self.column_major {
                return Ok(values);
            }
            let array = ArrayViewD::from_shape(self.sides().f(), &values).map_err(bad)?;
            Ok(array.iter().copied().collect())
        })
    }

    fn is_complex(&self) -> bool {
        self.stored_type.type_char() == TypeChar::Complex
    }

    fn element(&self) -> io::Result<Element> {
        let kind = match (self.instead(), self.stored_type.type_char()) {
            (Some(instead), _) => return Err(bad(format!("it holds {instead}, not numbers"))),
            (_, TypeChar::Float | TypeChar::Complex) => Kind::Float,
            (_, TypeChar::Int) => Kind::Signed,
            _ => Kind::Unsigned,
        };
        let parts = if self.is_complex() { 2 } else { 1 };
        Element::new(kind, self.stored_type.size_field() as usize / parts)
            .ok_or_else(|| bad(format!("the type `{}` is not supported", self.stored_type)))
    }

    /// The values that follow this header, in the order stored.
    pub(in crate::io) fn values(&self, reader: &mut dyn Read, limit: usize) -> io::Result<Numbers> {
        let is_big = self.stored_type.endianness() == Endianness::Big;
        let endian = if is_big { Endian::Big } else { Endian::Little };
        let (element, count) = (self.element()?, limits::count(&self.shape, limit)?);
        match self.is_complex() {
            true => Numbers::from_pairs(element.read(reader, endian, 2 * count)?),
            false => element.read(reader, endian, count).map(Numbers::from),
        }
    }
}

/// Blanks the `L` of Python 2's `20L`, and the `u` of its `u'descr'`.
fn modernise(header: &mut [u8]) {
    for at in 1..header.len() {
        match [header[at - 1], header[at]] {
            [b'0'..=b'9', b'L'] => header[at] = b' ',
            [b'u', b'\''] => header[at - 1] = b' ',
            _ => {}
        }
    }
}

pub(in crate::io) fn read(reader: &mut dyn Read, limit: usize) -> io::Result<Stored> {
    let header = Header::read(reader)?;
    let values = header.values(reader, limit)?;
    Stored::dense(&header.shape, header.column_major, values, header.element()?)
}

/// Writes the header of a row-major array.
pub(in crate::io) fn write_header(
    out: &mut dyn Write,
    shape: &[usize],
    element: Element,
    endian: Endian,
) -> io::Result<()> {
    let order = if endian == Endian::Big { '>' } else { '<' };
    // The letter is the first of the type's name: `u`, `i` or `f`.
    let descriptor = format!("{order}{}{}", &element.name()[..1], element.size);
    write_described(out, shape, &descriptor)
}

fn write_described(out: &mut dyn Write, shape: &[usize], descriptor: &str) -> io::Result<()> {
    let sides: String = shape.iter().map(|side| format!("{side}, ")).collect();
    let text = format!("{{'descr': '{descriptor}', 'fortran_order': False, 'shape': ({sides}), }}");
    let width = (text.len() + 11).next_multiple_of(64) - 11;
    out.write_all(&[MAGIC, &[1, 0], &(width as u16 + 1).to_le_bytes()].concat())?;
    writeln!(out, "{text:width$}")
}

pub(in crate::io) fn write<T: Scalar>(
    out: &mut dyn Write,
    array: &ArrayViewD<T>,
) -> io::Result<()> {
    write_described(out, array.shape(), if T::IS_COMPLEX { "<c16" } else { "<f8" })?;
    array.iter().try_for_each(|value| value.write(out))
}
