//! A finished run, read from its folder.

use std::path::{Path, PathBuf};

use crate::experiment::{Manifest, Results};
use crate::{Error, Result, atomic};

/// The manifest and the rows of a folder that `ratioprox report` wrote.
#[derive(Clone)]
pub struct StoredRun {
    pub(super) path: PathBuf,
    pub(super) manifest: Manifest,
    pub(super) experiments: Vec<Results>,
}

impl StoredRun {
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

    /// Writes the page and its figures, each named by its path within the folder.
    pub(crate) fn write_page_files(&self, files: &[(String, Vec<u8>)]) -> Result<()> {
        let figures = self.path.join("figures");
        std::fs::create_dir_all(&figures).map_err(|cause| Error::io(&figures, cause))?;
        files.iter().try_for_each(|(name, bytes)| atomic::write(self.path.join(name), bytes))
    }
}
