//! Lines of text in any usual encoding and with any line ends, read one at a time.

use std::io::{self, BufRead, Cursor, Seek};

use super::fault::bad;
use super::limits::{self, MAX_LINE_BYTES};
use super::source::{Input, buffer};

const BINARY: &str = "it is neither text nor a .npy, .npz, .mat, HDF5, netCDF, FITS, Parquet, \
    Excel, PNG, TIFF or JPEG file";

pub(in crate::io) struct Lines {
    input: Input,
    number: usize,
}

impl Lines {
    pub(in crate::io) fn new(mut input: Input) -> io::Result<Self> {
        if let Some((width, is_big_endian)) = wide_encoding(input.fill_buf()?) {
            input = Box::new(Cursor::new(narrow(&buffer(input)?, width, is_big_endian)));
        }
        let start = input.fill_buf()?;
        let start = &start[..start.len().min(1024)];
        if start.iter().filter(|&&byte| byte < b'\t').count() > 1 + start.len() / 50 {
            return Err(bad(BINARY));
        }
        Ok(Self { input, number: 0 })
    }

    /// The number of the last line read, from 1.
    pub(in crate::io) fn number(&self) -> usize {
        self.number
    }

    pub(in crate::io) fn rewind(&mut self) -> io::Result<()> {
        self.number = 0;
        self.input.rewind()
    }

    /// The first lines that are not blank, enough to tell one kind of text from another.
    pub(in crate::io) fn head(&mut self) -> io::Result<Vec<String>> {
        let (mut head, mut bytes) = (Vec::new(), 0);
        self.rewind()?;
        while head.len() < 50 && bytes < 1 << 20 {
            let Some(line) = self.next()? else { break };
            bytes += line.len() + 1;
            head.extend(Some(line).filter(|line| !line.trim().is_empty()));
        }
        self.rewind().map(|()| head)
    }

    pub(in crate::io) fn next(&mut self) -> io::Result<Option<String>> {
        let mut line = Vec::new();
        loop {
            let available = self.input.fill_buf()?;
            if available.is_empty() && line.is_empty() {
                return Ok(None);
            }
            let end = available.iter().position(|&byte| byte == b'\n' || byte == b'\r');
            let (length, ending) = (end.unwrap_or(available.len()), end.map(|end| available[end]));
            if line.len() + length > MAX_LINE_BYTES {
                let number = self.number + 1;
                return Err(bad(format!(
                    "line {number} is beyond the limit of {MAX_LINE_BYTES} bytes"
                )));
            }
            limits::reserve(&mut line, length)?;
            line.extend_from_slice(&available[..length]);
            self.input.consume(length + usize::from(end.is_some()));
            if ending == Some(b'\r') && self.input.fill_buf()?.starts_with(b"\n") {
                self.input.consume(1);
            }
            if ending.is_some() || length == 0 {
                self.number += 1;
                return Ok(Some(decode(line)));
            }
        }
    }
}

/// Numbers are ASCII in every 8-bit encoding, so taking the rest for Latin-1 can only garble a name.
fn decode(mut line: Vec<u8>) -> String {
    const END_OF_FILE: u8 = 0x1a;
    while line.pop_if(|byte| matches!(*byte, 0 | END_OF_FILE)).is_some() {}
    let text = String::from_utf8(line)
        .unwrap_or_else(|other| other.as_bytes().iter().map(|&byte| char::from(byte)).collect());
    without_colours(text.strip_prefix('\u{feff}').map(Into::into).unwrap_or(text))
}

/// Text that was captured from a terminal may hold its colour codes.
fn without_colours(text: String) -> String {
    let Some((first, rest)) = text.split_once("\x1b[") else { return text };
    let parts = rest.split("\x1b[").map(|part| part.split_once('m').map_or(part, |(_, text)| text));
    [first].into_iter().chain(parts).collect()
}

/// The bytes in a unit of UTF-16 or UTF-32, and whether they are big-endian.
fn wide_encoding(start: &[u8]) -> Option<(usize, bool)> {
    // Without a byte-order mark, UTF-16 shows as a zero beside most characters.
    let pairs = &start.as_chunks::<2>().0[..(start.len() / 2).min(256)];
    let has_zeros_at = |side: usize| {
        2 * pairs.iter().filter(|pair| pair[side] == 0 && pair[1 - side] >= b'\t').count()
            > pairs.len()
    };
    match start {
        [0xff, 0xfe, 0, 0, ..] => Some((4, false)),
        [0, 0, 0xfe, 0xff, ..] => Some((4, true)),
        [0xff, 0xfe, ..] => Some((2, false)),
        [0xfe, 0xff, ..] => Some((2, true)),
        _ => [(0, true), (1, false)]
            .into_iter()
            .find(|&(side, _)| has_zeros_at(side))
            .map(|(_, big)| (2, big)),
    }
}

fn narrow(bytes: &[u8], width: usize, is_big_endian: bool) -> Vec<u8> {
    let push = |unit: u32, byte: &u8| unit << 8 | u32::from(*byte);
    let units = bytes.chunks_exact(width).map(|unit| match is_big_endian {
        true => unit.iter().fold(0, push),
        false => unit.iter().rfold(0, push),
    });
    let unknown = char::REPLACEMENT_CHARACTER;
    let text: String = match width {
        2 => char::decode_utf16(units.map(|unit| unit as u16))
            .map(|c| c.unwrap_or(unknown))
            .collect(),
        _ => units.map(|unit| char::from_u32(unit).unwrap_or(unknown)).collect(),
    };
    text.into_bytes()
}
