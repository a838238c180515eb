//! Finished runs, appended to a file as they end, so that a broken run can carry on.
//!
//! A line is a key, a checksum and JSON. The file's name holds the digest of the solver code, so
//! other code never reads it, and its format is free to change.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;
use std::sync::Mutex;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::{Deserialize, Serialize};

use super::folder::{Folder, remove_matching};
use super::picture;
use crate::experiment::rows::Row;
use crate::experiment::run::{Memory, Outcome, Plan, Program};
use crate::experiment::support::{lock, sha256};
use crate::{Error, Result};

pub(super) struct Journal {
    path: PathBuf,
    file: Mutex<File>,
    /// The offset and length of each key's line, as the file was when it was opened.
    index: HashMap<String, (u64, usize)>,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    rows: Vec<Vec<String>>,
    png: Option<String>,
}

impl Journal {
    pub(super) fn open(folder: &Folder) -> Result<Self> {
        let name = format!("journal-{}", Program::this().solver_digest);
        remove_matching(&folder.private(), |other| other.starts_with("journal-") && other != name);
        let path = folder.private().join(name);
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

    fn recall(&self, key: &str, plan: &Plan) -> Option<Outcome> {
        let Entry { rows, png } = self.entry(key)?;
        let pixels = match png {
            Some(png) => Some(picture::decode(&BASE64_STANDARD.decode(png).ok()?)?),
            None => None,
        };
        let row = |cells: &Vec<String>| Row::parse(&plan.columns, cells.iter().map(String::as_str));
        Some(Outcome { rows: rows.iter().map(row).collect::<Option<_>>()?, pixels })
    }

    fn keep(&self, key: &str, outcome: &Outcome) -> Result<()> {
        let cells = |row: &Row| row.cells().map(|(_, value)| value.to_string()).collect();
        let png = outcome.pixels.as_ref().map(picture::encode).transpose()?;
        let entry = Entry {
            rows: outcome.rows.iter().map(cells).collect(),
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
