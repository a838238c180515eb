//! The numbers in an HDF5 dataset.

use std::io;

use hdf5_pure::{ChunkIndex, Dataset, Datatype, DatatypeByteOrder, FixedPointLayout, Layout};

use super::relayout;
use super::view::{View, fault};
use crate::io::base::element::{Element, Endian, Kind};
use crate::io::base::fault::bad;
use crate::io::base::limits;
use crate::io::base::stored::{Numbers, Parts};

/// The filters that the crate undoes: deflate, shuffle, Fletcher-32, scale-offset and LZF.
const KNOWN_FILTERS: [u16; 5] = [1, 2, 3, 6, 32000];

/// A real number, or a part of a complex one, within an item of a dataset.
struct Field {
    start: usize,
    element: Element,
    endian: Endian,
    /// Which bits count, if not all of them do.
    bits: Option<FixedPointLayout>,
}

pub(super) fn read(
    view: &View,
    path: &str,
    dataset: &Dataset,
    limit: usize,
) -> io::Result<(Numbers, Element)> {
    let fields = fields(dataset.datatype().map_err(fault)?)?;
    check_filters(dataset)?;
    let count = limits::count(&dataset.shape().map_err(fault)?, limit)?;
    let size = dataset.element_size().map_err(fault)? as usize;
    if fields.iter().any(|field| field.start.saturating_add(field.element.size) > size) {
        return Err(fault("its type is larger than its items"));
    }
    // The crate holds the chunks beside their contents, and would abort if there were no room.
    limits::require(count as f64 * (size + size.max(8 * fields.iter().count())) as f64)?;
    let raw = match dataset.layout() {
        Ok(Layout::Virtual) => {
            return Err(bad(
                "it is a virtual dataset; copy its values into an ordinary one with h5py",
            ));
        }
        Ok(Layout::Chunked { index: ChunkIndex::BTreeV2, .. }) | Err(_) => {
            relayout::reopen(view, path)?.read_raw()
        }
        Ok(_) => dataset.read_raw(),
    };
    let (raw, element) = (raw.map_err(fault)?, fields.real.element);
    Ok((fields.try_map(|field| field.decode(&raw, size))?, element))
}

fn check_filters(dataset: &Dataset) -> io::Result<()> {
    let Some(id) = dataset.filters().into_iter().find(|id| !KNOWN_FILTERS.contains(id)) else {
        return Ok(());
    };
    let name = match id {
        4 => "SZIP".into(),
        5 => "N-bit".into(),
        307 => "bzip2".into(),
        32001 | 32026 => "Blosc".into(),
        32004 => "LZ4".into(),
        32008 => "bitshuffle".into(),
        32015 => "Zstandard".into(),
        _ => format!("number {id}"),
    };
    Err(bad(format!(
        "it is compressed with the HDF5 filter {name}, which cannot be read; convert the file with \
         `h5repack -f GZIP=4 IN OUT`"
    )))
}

fn fields(datatype: Datatype) -> io::Result<Parts<Field>> {
    let Datatype::Compound { members, .. } = datatype else {
        return Field::new(&datatype, 0).map(Parts::from);
    };
    let part = |names: &[&str]| {
        members.iter().find(|member| names.contains(&&*member.name.to_lowercase()))
    };
    match (members.len(), part(&["r", "re", "real"]), part(&["i", "im", "imag", "imaginary"])) {
        (2, Some(real), Some(imaginary)) => Parts { real, imaginary: Some(imaginary) }
            .try_map(|member| Field::new(&member.datatype, member.byte_offset as usize)),
        _ => Err(bad("it is a table of records; save its columns as arrays, or as CSV")),
    }
}

impl Field {
    fn new(datatype: &Datatype, start: usize) -> io::Result<Self> {
        let (kind, size, order, bits) = match datatype {
            Datatype::FloatingPoint { size, byte_order, layout } => {
                let is_standard = matches!(
                    (size, layout.exponent_size, layout.mantissa_size, layout.bit_offset),
                    (2, 5, 10, 0) | (4, 8, 23, 0) | (8, 11, 52, 0) | (16, 15, 64, 0)
                );
                if !is_standard || *byte_order == DatatypeByteOrder::Vax {
                    return Err(bad("its floats are not of IEEE's kinds; save them as float32"));
                }
                (Kind::Float, size, byte_order, None)
            }
            Datatype::FixedPoint { size, byte_order, layout } => {
                let (used, all) = (u64::from(layout.bit_precision), 8 * u64::from(*size));
                if used == 0 || used + u64::from(layout.bit_offset) > all {
                    return Err(fault("its integers have more bits than they can hold"));
                }
                let kind = if layout.signed { Kind::Signed } else { Kind::Unsigned };
                (kind, size, byte_order, Some(*layout).filter(|_| used < all))
            }
            Datatype::Enumeration { base_type, members, .. }
                if members.iter().map(|member| member.name.as_str()).eq(["FALSE", "TRUE"]) =>
            {
                return Self::new(base_type, start);
            }
            _ => return Err(bad("it does not hold plain numbers")),
        };
        let element =
            Element::new(kind, *size as usize).ok_or_else(|| bad("its type is not supported"))?;
        let endian =
            if *order == DatatypeByteOrder::BigEndian { Endian::Big } else { Endian::Little };
        Ok(Self { start, element, endian, bits })
    }

    /// This field of each item of `size` bytes.
    fn decode(&self, raw: &[u8], size: usize) -> io::Result<Vec<f64>> {
        let mut values = limits::with_capacity(raw.len() / size)?;
        let items = raw.chunks_exact(size).map(|item| &item[self.start..][..self.element.size]);
        match self.bits {
            Some(bits) => values.extend(items.map(|item| {
                // Shifting up drops the bits above, and shifting down those below.
                let unused = 64 - bits.bit_precision;
                let top = self.endian.whole(item) << (unused - bits.bit_offset);
                if bits.signed { (top as i64 >> unused) as f64 } else { (top >> unused) as f64 }
            })),
            None if size == self.element.size => self.element.decode(raw, self.endian, &mut values),
            None => items.for_each(|item| self.element.decode(item, self.endian, &mut values)),
        }
        Ok(values)
    }
}
