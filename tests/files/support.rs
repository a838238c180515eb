//! A scratch folder, and the command run in it.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use ratioprox::ndarray::{Array1, Array2};
use ratioprox::{Result, io};
use tempfile::TempDir;

pub(crate) struct Folder(TempDir);

pub(crate) struct Run {
    pub(crate) status: Option<i32>,
    pub(crate) out: String,
    pub(crate) err: String,
}

impl Folder {
    pub(crate) fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) -> PathBuf {
        fs::write(self.path(name), bytes).unwrap();
        self.path(name)
    }

    pub(crate) fn run(&self, arguments: &str) -> Run {
        run_in(self.0.path(), arguments.split_whitespace())
    }

    pub(crate) fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// Checks that a command is refused as bad input, with these words, and leaves nothing behind.
    #[track_caller]
    pub(crate) fn refuses(&self, arguments: &str, words: &str) {
        let before = self.names();
        let run = self.run(arguments);
        assert_eq!(run.status, Some(2), "{arguments}: {}", run.err);
        assert!(run.err.contains(words), "{arguments}: `{words}` is not in: {}", run.err);
        assert_eq!((run.out.as_str(), self.names()), ("", before), "{arguments}");
    }
}

pub(crate) fn run_in<'a>(folder: &Path, arguments: impl IntoIterator<Item = &'a str>) -> Run {
    let output = Command::new(env!("CARGO_BIN_EXE_ratioprox"))
        .current_dir(folder)
        .args(arguments)
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
}

impl Run {
    #[track_caller]
    pub(crate) fn succeeds(self) -> Self {
        assert_eq!(self.status, Some(0), "{}", self.err);
        self
    }

    #[track_caller]
    pub(crate) fn says(self, words: &str) -> Self {
        assert!(self.err.contains(words), "`{words}` is not in: {}", self.err);
        self
    }

    #[track_caller]
    pub(crate) fn json(self) -> serde_json::Value {
        serde_json::from_str(&self.succeeds().out).unwrap()
    }

    #[track_caller]
    pub(crate) fn vector(self) -> Array1<f64> {
        self.succeeds().out.lines().map(|line| line.parse().unwrap()).collect()
    }
}

/// Reads `bytes` as a file, with `suffix` such as `:A` behind its name.
pub(crate) fn read_named(bytes: impl AsRef<[u8]>, suffix: &str) -> Result<io::Matrix> {
    let folder = Folder::new();
    folder.write("data", bytes);
    io::read_matrix(folder.path(&format!("data{suffix}")))
}

#[track_caller]
pub(crate) fn array(bytes: impl AsRef<[u8]>) -> Array2<f64> {
    read_named(bytes, "").unwrap().into_array().unwrap()
}

#[track_caller]
pub(crate) fn assert_refused<T>(outcome: Result<T>, words: &str) {
    let message = outcome.err().unwrap_or_else(|| panic!("no error for `{words}`")).to_string();
    assert!(message.contains(words), "`{words}` is not in: {message}");
}

#[track_caller]
pub(crate) fn assert_close(found: &Array1<f64>, expected: &Array1<f64>) {
    let norm = |vector: &Array1<f64>| vector.dot(vector).sqrt();
    assert!(norm(&(found - expected)) <= 1e-6 * norm(expected), "{found} is not {expected}");
}
