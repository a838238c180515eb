//! The folder of a run: its lock, and the list of the files in it that are ours.

use std::collections::BTreeSet;
use std::fs::{self, File, TryLockError};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::{Error, Result, atomic};

/// The subfolder for the lock, the list of files and the journal.
const PRIVATE: &str = ".ratioprox";

/// A folder that no other run can write to while this value lives.
pub(in crate::experiment) struct Folder {
    path: PathBuf,
    // The operating system releases the lock however the process ends.
    _lock: File,
}

impl Folder {
    pub(in crate::experiment) fn lock(path: &Path) -> Result<Self> {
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
        for subfolder in ["", PRIVATE, "results", "samples", "figures"] {
            remove_matching(&path.join(subfolder), |name| {
                name.starts_with(atomic::TEMPORARY_PREFIX)
            });
        }
        Ok(Self { path: path.into(), _lock: lock })
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    pub(super) fn private(&self) -> PathBuf {
        self.path.join(PRIVATE)
    }

    fn owned(&self) -> Result<BTreeSet<String>> {
        let list = self.private().join("files");
        match fs::read_to_string(&list) {
            Ok(text) => Ok(text.lines().map(String::from).collect()),
            Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(BTreeSet::new()),
            Err(cause) => Err(Error::io(list, cause)),
        }
    }

    /// Adds names to the list of our files, and removes others from it.
    pub(in crate::experiment) fn relist(&self, add: &[String], remove: &[String]) -> Result<()> {
        let before = self.owned()?;
        let after: BTreeSet<_> =
            before.iter().chain(add).filter(|name| !remove.contains(name)).cloned().collect();
        if after == before {
            return Ok(());
        }
        let text: String = after.iter().flat_map(|name| [name, "\n"]).collect();
        atomic::write(self.private().join("files"), text.as_bytes())
    }

    /// Fails if one of the names is taken by a file that we did not write.
    pub(in crate::experiment) fn check_free(&self, names: &[String]) -> Result<()> {
        let owned = self.owned()?;
        let taken = |name: &&String| self.path.join(name).symlink_metadata().is_ok();
        match names.iter().filter(|name| !owned.contains(*name)).find(taken) {
            None => Ok(()),
            Some(name) => Err(Error::file(
                self.path.join(name),
                "ratioprox did not write this file, and will not overwrite it; move it, or choose \
                 another folder",
            )),
        }
    }

    /// Writes the files in order. They are listed first, so that they count as ours after a kill.
    pub(in crate::experiment) fn write(&self, files: &[(String, Vec<u8>)]) -> Result<()> {
        let names: Vec<_> = files.iter().map(|(name, _)| name.clone()).collect();
        self.check_free(&names)?;
        self.relist(&names, &[])?;
        for (name, bytes) in files {
            let path = self.path.join(name);
            if fs::read(&path).is_ok_and(|existing| existing == *bytes) {
                continue;
            }
            create_folder(path.parent().unwrap_or(&self.path))?;
            atomic::write(path, bytes)?;
        }
        Ok(())
    }

    /// Our files in a subfolder, but for those in `keep`.
    pub(super) fn leftovers(&self, subfolder: &str, keep: &[String]) -> Result<Vec<String>> {
        let owned = self.owned()?;
        let prefix = if subfolder.is_empty() { String::new() } else { format!("{subfolder}/") };
        let names = entries(&self.path.join(subfolder)).map(|name| format!("{prefix}{name}"));
        Ok(names.filter(|name| owned.contains(name) && !keep.contains(name)).collect())
    }

    pub(super) fn remove(&self, names: &[String]) -> Result<()> {
        for path in names.iter().map(|name| self.path.join(name)) {
            fs::remove_file(&path).map_err(|cause| Error::io(path, cause))?;
        }
        self.relist(&[], names)
    }

    /// Moves files of an earlier run out of the way, and returns where they now are.
    pub(super) fn set_aside(&self, names: &[String]) -> Result<PathBuf> {
        let aside = self.private().join("superseded");
        for name in names {
            let target = aside.join(name);
            create_folder(target.parent().unwrap_or(&aside))?;
            fs::rename(self.path.join(name), &target).map_err(|cause| Error::io(target, cause))?;
        }
        self.relist(&[], names)?;
        Ok(aside)
    }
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
