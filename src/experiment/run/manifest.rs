//! The record of how a stored run was made: `manifest.json`.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::choice::Choice;
use super::revisions::Revisions;
use crate::experiment::rows::Column;
use crate::experiment::spec::Spec;
use crate::experiment::task::Input;

/// The version of the stored formats that this release writes.
#[cfg(feature = "report")]
pub(crate) const FORMAT: u32 = 1;

/// How a stored run was made. It holds no clock time, so equal runs have equal manifests.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Manifest {
    /// The version of the stored formats.
    pub format: u32,
    /// The master seed.
    pub seed: u64,
    /// The part of the work that the folder holds, if not all of it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shard: Option<Shard>,
    /// The program that wrote the run.
    pub program: Program,
    /// The computer that made the rows.
    pub machine: Machine,
    /// One record for each experiment.
    pub experiments: Vec<Record>,
    /// The SHA-256 digest of the experiments' ids, which shows if one was taken from the list.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) ids_digest: Option<String>,
}

/// Part `index` of `count` parts, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Shard {
    /// Which part.
    pub index: usize,
    /// How many parts there are.
    pub count: usize,
}

/// A build of ratioprox.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Program {
    /// The package's version.
    pub version: String,
    /// The git commit, with `-dirty` if the sources differed from it, or `unknown`.
    pub commit: String,
    /// What `rustc --version` said.
    pub compiler: String,
    /// The SHA-256 digest of the sources that compute rows. It only tells builds apart: the
    /// [`Revisions`] say whether results have changed.
    pub solver_digest: String,
}

/// A computer.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Machine {
    /// The processor's name.
    pub processor: String,
    /// The vector instructions that it has.
    pub instructions: String,
    /// The operating system and the architecture.
    pub system: String,
}

/// One experiment of a stored run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Record {
    /// The spec as it was run.
    pub spec: Spec,
    /// The command that repeats the experiment, unless it was run from the library.
    pub command: Option<String>,
    /// The matrices, images and scripts that it read.
    pub inputs: Vec<Input>,
    /// The number of rows.
    pub rows: usize,
    /// The rows' [`digest`](crate::experiment::Results::digest).
    pub digest: String,
    /// The revisions of the built-in code that made the rows.
    #[serde(default)]
    pub revisions: Revisions,
    /// What tuning chose.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub choices: Vec<Choice>,
    pub(crate) columns: Vec<Column>,
    pub(crate) samples: Vec<SampleRecord>,
    /// Where its commands ran, if it has any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) folder: Option<PathBuf>,
    /// The SHA-256 digest of the file of its answers, if it keeps them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) answers: Option<String>,
    /// The tuning trials, if there are any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) tuning: Option<Box<Record>>,
}

/// A stored [`Sample`](crate::experiment::Sample).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct SampleRecord {
    pub(crate) image: String,
    pub(crate) kernel: String,
    pub(crate) noise: f64,
    pub(crate) label: String,
    /// The SHA-256 digest of the grey levels, row by row.
    pub(crate) sha256: String,
}

impl Manifest {
    /// The commands that repeat the run, each once.
    pub fn commands(&self) -> Vec<&str> {
        let mut commands = Vec::new();
        for command in self.experiments.iter().filter_map(|record| record.command.as_deref()) {
            if !commands.contains(&command) {
                commands.push(command);
            }
        }
        commands
    }
}
