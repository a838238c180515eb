//! Writes an array as FITS, in the place of the one that was read if there was one.

use std::io::{self, Write};

use super::header::{BLOCK, CARD, Kept, keyword};
use crate::io::base::element::{Element, Endian, Kind};

/// Cards that describe the old data, and would be false of the new.
const OUTDATED: [&str; 12] = [
    "SIMPLE", "XTENSION", "BITPIX", "PCOUNT", "GCOUNT", "BSCALE", "BZERO", "BLANK", "CHECKSUM",
    "DATASUM", "DATAMIN", "DATAMAX",
];

/// `values` come in row-major order, and fit the [writable](Element::writable) `element`.
pub(in crate::io) fn write(
    out: &mut dyn Write,
    shape: &[usize],
    element: Element,
    values: impl Iterator<Item = f64>,
    kept: Option<&Kept>,
) -> io::Result<()> {
    let nothing = Kept::default();
    let kept = kept.unwrap_or(&nothing);
    // FITS has unsigned bytes and wider signed integers. The other integers are shifted into those.
    let stored = match element {
        Element { kind: Kind::Float, .. } => element,
        Element { size: 1, .. } => Element::U8,
        Element { size, .. } => Element { kind: Kind::Signed, size },
    };
    let zero = element.range().0 - stored.range().0;
    out.write_all(&kept.before)?;
    out.write_all(&header(shape, stored, zero, kept))?;

    let (mut values, mut written) = (values.peekable(), 0);
    while values.peek().is_some() {
        let block: Vec<f64> = values.by_ref().take(BLOCK).collect();
        let mut bytes = stored.encode(block.into_iter().map(|value| value - zero));
        Endian::Big.swap(&mut bytes, stored.size);
        out.write_all(&bytes)?;
        written += bytes.len();
    }
    out.write_all(&vec![0; written.next_multiple_of(BLOCK) - written])?;
    out.write_all(&kept.after)
}

fn header(shape: &[usize], stored: Element, zero: f64, kept: &Kept) -> Vec<u8> {
    let card = |key: &str, value: &dyn std::fmt::Display| format!("{key:8}= {value:>20}");
    let is_extension = !kept.before.is_empty();
    let shape = if shape.is_empty() { &[1] } else { shape };
    let bits = stored.size as i32 * if stored.kind == Kind::Float { -8 } else { 8 };
    let mut cards = vec![
        if is_extension { "XTENSION= 'IMAGE   '".into() } else { card("SIMPLE", &"T") },
        card("BITPIX", &bits),
        card("NAXIS", &shape.len()),
    ];
    cards.extend(
        shape.iter().rev().zip(1..).map(|(side, axis)| card(&format!("NAXIS{axis}"), side)),
    );
    if is_extension {
        cards.extend([card("PCOUNT", &0), card("GCOUNT", &1)]);
    }
    if zero != 0.0 {
        cards.extend([card("BSCALE", &1), card("BZERO", &(zero as i128))]);
    }
    let mut bytes: Vec<u8> =
        cards.iter().flat_map(|card| format!("{card:CARD$}").into_bytes()).collect();
    let is_true = |key: &str| !OUTDATED.contains(&key) && !key.starts_with("NAXIS");
    bytes.extend(kept.header.cards.iter().filter(|card| is_true(keyword(card))).flatten());
    bytes.extend(b"END");
    bytes.resize(bytes.len().next_multiple_of(BLOCK), b' ');
    bytes
}
