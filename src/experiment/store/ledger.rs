//! The list of the files that we wrote in a folder, each with the digest of what we wrote.
//!
//! A line is a name, a tab and a digest. A name has two lines while its file is being replaced, and
//! no digest while its contents are not yet known.

use std::collections::BTreeMap;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::experiment::support::file_digest;
use crate::{Error, Result, atomic};

pub(super) struct Ledger {
    path: PathBuf,
    pub(super) digests: BTreeMap<String, Vec<String>>,
}

impl Ledger {
    pub(super) fn read(path: PathBuf) -> Result<Self> {
        let text = match fs::read_to_string(&path) {
            Ok(text) => text,
            Err(cause) if cause.kind() == ErrorKind::NotFound => String::new(),
            Err(cause) => return Err(Error::io(path, cause)),
        };
        let mut digests = BTreeMap::<String, Vec<String>>::new();
        for line in text.lines() {
            let (name, digest) = line.split_once('\t').unwrap_or((line, ""));
            digests.entry(name.into()).or_default().push(digest.into());
        }
        Ok(Self { path, digests })
    }

    pub(super) fn save(&self) -> Result<()> {
        let mut text = String::new();
        for (name, digests) in &self.digests {
            text.extend(digests.iter().flat_map(|digest| [name.as_str(), "\t", digest, "\n"]));
        }
        match fs::read_to_string(&self.path).unwrap_or_default() == text {
            true => Ok(()),
            false => atomic::write(&self.path, text.as_bytes()),
        }
    }

    /// Whether the file `name` in `folder` is as we wrote it.
    pub(super) fn owns(&self, folder: &Path, name: &str) -> bool {
        self.digests.get(name).is_some_and(|known| {
            known.iter().any(String::is_empty)
                || file_digest(&folder.join(name)).is_ok_and(|digest| known.contains(&digest))
        })
    }
}
