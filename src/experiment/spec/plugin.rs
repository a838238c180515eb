//! Code that is not ours: how a spec names it, and how it is talked to.

use serde::{Deserialize, Serialize};

/// A generator or a scorer of the user's.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "this must be a command in quotes")]
pub(crate) enum Plugin {
    Command(String),
    /// A value in Rust, whose results may be reused only if it has a version.
    Library {
        version: Option<String>,
    },
}

impl Plugin {
    pub(crate) fn command(&self) -> Option<&str> {
        match self {
            Self::Command(command) => Some(command),
            Self::Library { .. } => None,
        }
    }
}

/// The kind of file that a command reads and writes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum FileFormat {
    #[default]
    Npz,
    Mat,
}

impl FileFormat {
    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Npz => "npz",
            Self::Mat => "mat",
        }
    }
}

/// A command, with all that the spec says of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CommandLine<'a> {
    pub(crate) text: &'a str,
    /// The files that it depends on, beside those that its words name.
    pub(crate) inputs: &'a [String],
    pub(crate) format: FileFormat,
    /// The seconds that it may take for one job.
    pub(crate) timeout: f64,
}

impl CommandLine<'_> {
    /// Its words, split as a shell would. There are none if a quote is left open.
    pub(crate) fn words(&self) -> Vec<String> {
        shlex::split(self.text).unwrap_or_default()
    }

    /// What may be the name of a file that it depends on, as is `a.json` in `--config=a.json`.
    pub(crate) fn possible_files(&self) -> Vec<String> {
        let words = self.words();
        let values = words.iter().filter_map(|word| Some(word.split_once('=')?.1.to_string()));
        words.iter().cloned().chain(values).chain(self.inputs.iter().cloned()).collect()
    }
}
