//! The folder of a run: its lock, and writes that harm no file but ours.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use super::layout::MANIFEST;
use super::ledger::Ledger;
use crate::experiment::support::{file_digest, sha256};
use crate::{Error, Result, atomic};

/// The subfolder for the lock, the list of files and the journal.
const PRIVATE: &str = ".ratioprox";

/// A folder that no other run can write to while this value lives.
pub(super) struct Folder {
    path: PathBuf,
    // The operating system releases the lock however the process ends.
    lock: File,
}

impl Folder {
    pub(super) fn lock(path: &Path) -> Result<Self> {
        let private = path.join(PRIVATE);
        create_folder(path)?;
        create_folder(&private)?;
        let name = private.join("lock");
        let lock = File::options().append(true).create(true).open(&name);
        let lock = lock.map_err(|cause| Error::io(&name, cause))?;
        match lock.try_lock() {
            Err(TryLockError::WouldBlock) => {
                let message =
                    "another run is writing to this folder; wait for it, or choose another";
                return Err(Error::file(path, message));
            }
            Err(TryLockError::Error(cause)) => {
                let message = format!("cannot lock the folder ({cause}); use another file system");
                return Err(Error::file(path, message));
            }
            Ok(()) => {}
        }
        for subfolder in ["", PRIVATE, "results", "samples", "answers", "figures", "tables"] {
            remove_matching(&path.join(subfolder), |name| {
                name.starts_with(atomic::TEMPORARY_PREFIX)
            });
        }
        Ok(Self { path: path.into(), lock })
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    pub(super) fn private(&self) -> PathBuf {
        self.path.join(PRIVATE)
    }

    fn ledger(&self) -> Result<Ledger> {
        Ledger::read(self.private().join("files"))
    }

    /// Counts whatever will be written under these names as ours, until they are adopted.
    #[cfg(feature = "cli")]
    pub(super) fn reserve(&self, names: &[String]) -> Result<()> {
        let mut ledger = self.ledger()?;
        ledger.digests.extend(names.iter().map(|name| (name.clone(), vec![String::new()])));
        ledger.save()
    }

    /// Counts these files as ours for as long as they stay as they are.
    pub(super) fn adopt(&self, names: &[String]) -> Result<()> {
        let mut ledger = self.ledger()?;
        for name in names {
            ledger.digests.insert(name.clone(), vec![file_digest(&self.path.join(name))?]);
        }
        ledger.save()
    }

    /// Fails if one of the names is taken by a file that is not as we wrote it.
    pub(super) fn check_free(&self, names: &[String]) -> Result<()> {
        let ledger = self.ledger()?;
        let exists = |name: &&String| self.path.join(name).symlink_metadata().is_ok();
        let Some(name) = names.iter().filter(exists).find(|name| !ledger.owns(&self.path, name))
        else {
            return Ok(());
        };
        let why = if ledger.digests.contains_key(name) {
            "this file has changed since ratioprox wrote it"
        } else if ledger.digests.contains_key(MANIFEST) {
            "ratioprox did not write this file, or the run was copied without its `.ratioprox` \
             folder, which lists the files that it wrote"
        } else {
            "ratioprox did not write this file"
        };
        let message =
            format!("{why}. It will not be overwritten; move it, or choose another folder");
        Err(Error::file(self.path.join(name), message))
    }

    /// Writes the files in order. They are listed first, so that they count as ours after a kill.
    pub(super) fn write(&self, files: &[(String, Vec<u8>)]) -> Result<()> {
        let names: Vec<_> = files.iter().map(|(name, _)| name.clone()).collect();
        self.check_free(&names)?;
        let mut ledger = self.ledger()?;
        for (name, bytes) in files {
            let (known, digest) = (ledger.digests.entry(name.clone()).or_default(), sha256(bytes));
            known.retain(|other| *other != digest);
            known.push(digest);
        }
        ledger.save()?;
        for (name, bytes) in files {
            let path = self.path.join(name);
            if !fs::read(&path).is_ok_and(|existing| existing == *bytes) {
                write_creating(&path, bytes)?;
            }
            ledger.digests.insert(name.clone(), vec![sha256(bytes)]);
        }
        ledger.save()
    }

    /// Our files in a subfolder, but for those in `keep`.
    pub(super) fn leftovers(&self, subfolder: &str, keep: &[String]) -> Result<Vec<String>> {
        let ledger = self.ledger()?;
        let prefix = if subfolder.is_empty() { String::new() } else { format!("{subfolder}/") };
        let names = entries(&self.path.join(subfolder)).map(|name| format!("{prefix}{name}"));
        Ok(names.filter(|name| !keep.contains(name) && ledger.owns(&self.path, name)).collect())
    }

    pub(super) fn remove(&self, names: &[String]) -> Result<()> {
        let mut ledger = self.ledger()?;
        for name in names {
            let path = self.path.join(name);
            fs::remove_file(&path).map_err(|cause| Error::io(path, cause))?;
            ledger.digests.remove(name);
        }
        ledger.save()
    }

    /// Copies files of an earlier run, with their manifest, to a new folder, and returns that.
    pub(super) fn set_aside(&self, names: &[String], manifest: Option<Vec<u8>>) -> Result<PathBuf> {
        let all = self.private().join("superseded");
        let last = entries(&all).filter_map(|name| name.parse::<u32>().ok()).max().unwrap_or(0);
        let aside = all.join((u64::from(last) + 1).to_string());
        for name in names {
            let source = self.path.join(name);
            let bytes = fs::read(&source).map_err(|cause| Error::io(source, cause))?;
            write_creating(&aside.join(name), &bytes)?;
        }
        manifest.map_or(Ok(()), |bytes| write_creating(&aside.join(MANIFEST), &bytes))?;
        Ok(aside)
    }
}

/// The names of the files that we wrote in a folder, if it still has its list of them.
pub(super) fn files_written_in(folder: &Path) -> Vec<String> {
    let ledger = Ledger::read(folder.join(PRIVATE).join("files"));
    ledger.map_or_else(|_| Vec::new(), |ledger| ledger.digests.into_keys().collect())
}

fn write_creating(path: &Path, bytes: &[u8]) -> Result<()> {
    path.parent().map_or(Ok(()), create_folder)?;
    atomic::write(path, bytes)
}

fn create_folder(path: &Path) -> Result<()> {
    fs::create_dir_all(path).map_err(|cause| Error::io(path, cause))
}

fn entries(folder: &Path) -> impl Iterator<Item = String> + use<> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.filter_map(|entry| entry.file_name().into_string().ok())
}

/// Clears away files of ours that are of no more use. One that stays does no harm.
pub(super) fn remove_matching(folder: &Path, matches: impl Fn(&str) -> bool) {
    for name in entries(folder).filter(|name| matches(name)) {
        fs::remove_file(folder.join(name)).ok();
    }
}

impl Drop for Folder {
    // Closing alone would leave the lock with a process that another thread is just starting.
    fn drop(&mut self) {
        _ = self.lock.unlock();
    }
}
