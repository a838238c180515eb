//! The cards that head each unit of a FITS file.

use std::io::{self, Read};

use crate::io::base::element::{Element, Kind};
use crate::io::base::fault::bad;
use crate::io::base::limits::MAX_PARTS;
use crate::io::base::number::{Mark, number};

/// Headers and data both fill whole blocks.
pub(super) const BLOCK: usize = 2880;
pub(super) const CARD: usize = 80;

#[derive(Clone, Debug, Default)]
pub(super) struct Header {
    /// Without the last, `END`.
    pub(super) cards: Vec<[u8; CARD]>,
}

/// What a restored image keeps of its file: its header, and the other units byte for byte.
#[derive(Clone, Debug, Default)]
pub(in crate::io) struct Kept {
    pub(super) before: Vec<u8>,
    pub(super) header: Header,
    pub(super) after: Vec<u8>,
}

pub(super) fn keyword(card: &[u8; CARD]) -> &str {
    str::from_utf8(card[..8].trim_ascii_end()).unwrap_or_default()
}

impl Header {
    pub(super) fn read(reader: &mut dyn Read) -> io::Result<Self> {
        let (mut cards, mut block) = (Vec::new(), [0; BLOCK]);
        while cards.len() <= MAX_PARTS {
            reader.read_exact(&mut block)?;
            for card in block.as_chunks().0 {
                if keyword(card) == "END" {
                    return Ok(Self { cards });
                }
                cards.push(*card);
            }
        }
        Err(bad(format!("a header is beyond the limit of {MAX_PARTS} cards")))
    }

    /// The value of a card, without its quotes or comment.
    pub(super) fn text(&self, key: &str) -> Option<String> {
        let card = self.cards.iter().find(|card| keyword(card) == key && card[8] == b'=')?;
        let field = String::from_utf8_lossy(card[9..].trim_ascii_start());
        let value = match field.strip_prefix('\'') {
            Some(quoted) => quoted.split('\'').next(),
            None => field.split('/').next(),
        };
        value.map(|value| value.trim().into())
    }

    pub(super) fn number(&self, key: &str) -> Option<f64> {
        number(&self.text(key)?, Mark::Point)
    }

    fn count(&self, key: &str) -> io::Result<u64> {
        let count = self.text(key).and_then(|text| text.parse().ok());
        count.ok_or_else(|| bad(format!("the FITS file is damaged: a header has no valid {key}")))
    }

    /// The slowest axis first, as NumPy has it.
    pub(super) fn shape(&self) -> io::Result<Vec<u64>> {
        (1..=self.count("NAXIS")?).rev().map(|axis| self.count(&format!("NAXIS{axis}"))).collect()
    }

    pub(super) fn element(&self) -> io::Result<Element> {
        match self.number("BITPIX").map(|bits| bits as i32) {
            Some(8) => Ok(Element::U8),
            Some(bits @ (16 | 32 | 64)) => {
                Ok(Element { kind: Kind::Signed, size: bits as usize / 8 })
            }
            Some(-32) => Ok(Element::F32),
            Some(-64) => Ok(Element::F64),
            _ => Err(bad("the FITS file is damaged: a header has no valid BITPIX")),
        }
    }

    /// The bytes from the end of this header to the start of the next.
    pub(super) fn data_bytes(&self) -> io::Result<u64> {
        let values = self.shape()?.into_iter().reduce(u64::saturating_mul).unwrap_or(0);
        let values = values.saturating_add(self.count("PCOUNT").unwrap_or(0));
        let bytes = values.saturating_mul(self.element()?.size as u64);
        Ok(bytes.div_ceil(BLOCK as u64).saturating_mul(BLOCK as u64))
    }
}
