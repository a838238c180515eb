//! A finished run, read from its folder.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Weak};

use super::folder::Folder;
use super::layout;
use crate::Result;
use crate::experiment::run::{Manifest, Results};

/// The manifest and the rows of a folder that `ratioprox report` or
/// [`Experiment::run_into`](crate::experiment::Experiment::run_into) wrote.
#[derive(Clone)]
pub struct StoredRun {
    pub(super) path: PathBuf,
    pub(super) manifest: Manifest,
    pub(super) experiments: Vec<Results>,
    /// The lock of the run that made this value, while that lasts. Holding it here would lock the
    /// folder for as long as a notebook keeps the variable.
    pub(super) folder: Weak<Folder>,
    /// Where that run put the earlier results that it replaced.
    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub(crate) set_aside: Option<PathBuf>,
}

impl StoredRun {
    /// Reads a run of this or any earlier release, and checks its rows against their digests.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self> {
        let path = folder.as_ref();
        let manifest = layout::read_manifest(path)?;
        let read = |record| layout::read(path, manifest.seed, record);
        let experiments = manifest.experiments.iter().map(read).collect::<Result<_>>()?;
        Ok(Self { path: path.into(), manifest, experiments, folder: Weak::new(), set_aside: None })
    }

    /// The folder.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// How the run was made.
    pub fn manifest(&self) -> &Manifest {
        &self.manifest
    }

    /// The rows of every experiment, in the manifest's order.
    pub fn experiments(&self) -> &[Results] {
        &self.experiments
    }

    /// The rows of one experiment, if the run has it.
    pub fn results(&self, id: &str) -> Option<&Results> {
        self.experiments.iter().find(|results| results.spec().id() == id)
    }

    /// Replaces the page and its figures with `files`, each named by its path within the folder.
    pub(crate) fn write_page_files(&self, files: &[(String, Vec<u8>)]) -> Result<()> {
        let folder = match self.folder.upgrade() {
            Some(folder) => folder,
            None => Arc::new(Folder::lock(&self.path)?),
        };
        folder.write(files)?;
        let names = files.iter().map(|(name, _)| name.clone());
        let keep: Vec<_> = names.chain([layout::MANIFEST.into()]).collect();
        ["", "figures", "tables"]
            .into_iter()
            .try_for_each(|subfolder| folder.remove(&folder.leftovers(subfolder, &keep)?))
    }
}

impl fmt::Debug for StoredRun {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ids: Vec<_> = self.experiments.iter().map(|results| results.spec().id()).collect();
        write!(
            formatter,
            "{} (seed {}): {}",
            self.path.display(),
            self.manifest.seed,
            ids.join(", ")
        )
    }
}
