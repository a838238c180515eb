//! Finished runs, appended to a file as they end, so that a broken run can carry on.
//!
//! A line is a key, a checksum and JSON. A change to that format takes a new name for the file.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::{Deserialize, Serialize};

use super::folder::{Folder, remove_matching};
use super::picture;
use crate::experiment::rows::{Cells, Value};
use crate::experiment::run::{Memory, Outcome};
use crate::experiment::support::{intern, lock, sha256};
use crate::{Error, Result};

const NAME: &str = "journal-2";

pub(super) struct Journal {
    path: PathBuf,
    file: Mutex<File>,
    /// The offset and length of each key's line, as the file was when it was opened.
    index: HashMap<String, (u64, usize)>,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    rows: Vec<Vec<Cell>>,
    own_scores: Vec<Cell>,
    /// In Base64, as is the answer.
    png: Option<String>,
    answer: Option<String>,
    trial: Option<String>,
}

/// A column and its value. JSON has no infinity, so a real number goes as its bits.
#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum Cell {
    Real(String, [u64; 1]),
    Other(String, Value),
}

fn encode(cells: &Cells) -> Vec<Cell> {
    let cell = |(name, value): &(&str, Value)| match value {
        Value::Float(real) => Cell::Real(name.to_string(), [real.to_bits()]),
        other => Cell::Other(name.to_string(), other.clone()),
    };
    cells.iter().map(cell).collect()
}

fn decode(cells: Vec<Cell>) -> Cells {
    let cell = |cell| match cell {
        Cell::Real(name, [bits]) => (intern(&name), Value::Float(f64::from_bits(bits))),
        Cell::Other(name, value) => (intern(&name), value),
    };
    cells.into_iter().map(cell).collect()
}

impl Journal {
    pub(super) fn open(folder: &Folder) -> Result<Self> {
        remove_matching(&folder.private(), |other| other.starts_with("journal-") && other != NAME);
        let path = folder.private().join(NAME);
        let opened = File::options().read(true).append(true).create(true).open(&path);
        match opened.and_then(|file| Ok((index_of(&file)?, file))) {
            Ok((index, file)) => Ok(Self { path, file: Mutex::new(file), index }),
            Err(cause) => Err(Error::io(path, cause)),
        }
    }

    fn entry(&self, key: &str) -> Option<Entry> {
        let &(offset, length) = self.index.get(key)?;
        let mut line = vec![0; length];
        let mut file = lock(&self.file);
        file.seek(SeekFrom::Start(offset)).and_then(|_| file.read_exact(&mut line)).ok()?;
        drop(file);
        serde_json::from_str(split(&line)?.1).ok()
    }
}

/// Finds the sound lines, and cuts off a last one that was left unfinished.
fn index_of(file: &File) -> io::Result<HashMap<String, (u64, usize)>> {
    let (mut reader, mut line) = (BufReader::new(file), Vec::new());
    let (mut index, mut offset) = (HashMap::new(), 0);
    while reader.read_until(b'\n', &mut line)? > 0 && line.ends_with(b"\n") {
        if let Some((key, _)) = split(&line) {
            index.insert(key.into(), (offset, line.len()));
        }
        offset += line.len() as u64;
        line.clear();
    }
    if !line.is_empty() {
        file.set_len(offset)?;
    }
    Ok(index)
}

/// A line's key and JSON, if its checksum is right.
fn split(line: &[u8]) -> Option<(&str, &str)> {
    let (key, rest) = str::from_utf8(line).ok()?.trim_end().split_once(' ')?;
    let (sum, json) = rest.split_once(' ')?;
    (sum == checksum(key, json)).then_some((key, json))
}

fn checksum(key: &str, json: &str) -> String {
    sha256([key, json].concat())[..16].into()
}

impl Memory for Journal {
    fn has(&self, key: &str) -> bool {
        self.index.contains_key(key)
    }

    fn recall(&self, key: &str) -> Option<Outcome> {
        let Entry { rows, own_scores, png, answer, trial } = self.entry(key)?;
        let pixels = match png {
            Some(png) => Some(picture::decode(&BASE64_STANDARD.decode(png).ok()?)?),
            None => None,
        };
        let answer = answer.map(|text| BASE64_STANDARD.decode(text)).transpose().ok()?;
        let numbers = |bytes: Vec<u8>| {
            Arc::new(bytes.as_chunks().0.iter().map(|&bytes| f64::from_le_bytes(bytes)).collect())
        };
        let (rows, own_scores) = (rows.into_iter().map(decode).collect(), decode(own_scores));
        Some(Outcome { rows, own_scores, pixels, answer: answer.map(numbers), trial })
    }

    fn keep(&self, key: &str, outcome: &Outcome) -> Result<()> {
        let bytes =
            outcome.answer.as_ref().map(|x| Vec::from_iter(x.iter().flat_map(|x| x.to_le_bytes())));
        let png = outcome.pixels.as_ref().map(picture::encode).transpose()?;
        let entry = Entry {
            rows: outcome.rows.iter().map(encode).collect(),
            own_scores: encode(&outcome.own_scores),
            answer: bytes.map(|bytes| BASE64_STANDARD.encode(bytes)),
            trial: outcome.trial.clone(),
            png: png.map(|png| BASE64_STANDARD.encode(png)),
        };
        let written = serde_json::to_string(&entry).map_err(io::Error::from).and_then(|json| {
            let line = format!("{key} {} {json}\n", checksum(key, &json));
            lock(&self.file).write_all(line.as_bytes())
        });
        written.map_err(|cause| {
            let message =
                format!("{cause}. The finished trials are kept, and the same command carries on");
            Error::file(&self.path, message)
        })
    }
}
