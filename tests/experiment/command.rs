//! Runs the binary in a folder of its own.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use ratioprox::experiment::StoredRun;
use tempfile::TempDir;

use crate::{PICTURES, SMALL};

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_ratioprox");

/// A temporary folder that holds `small.toml` and `pictures.toml`.
pub(crate) struct Desk(TempDir);

impl Desk {
    pub(crate) fn new() -> Self {
        let desk = Self(TempDir::new().unwrap());
        desk.write("small.toml", SMALL);
        desk.write("pictures.toml", PICTURES);
        desk
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    #[track_caller]
    pub(crate) fn replace(&self, name: &str, from: &str, to: &str) {
        let text = self.read(name);
        assert!(text.contains(from), "`{from}` is not in {name}");
        self.write(name, &text.replacen(from, to, 1));
    }

    pub(crate) fn command(&self, line: &str) -> Command {
        let mut command = Command::new(BINARY);
        command.args(line.split_whitespace()).current_dir(&self.0);
        command
    }

    /// Checks the exit status, and returns all that the command printed.
    #[track_caller]
    pub(crate) fn exits(&self, status: i32, line: &str) -> String {
        finish(&mut self.command(line), status)
    }

    #[track_caller]
    pub(crate) fn run(&self, line: &str) -> String {
        self.exits(0, line)
    }

    pub(crate) fn open(&self, folder: &str) -> StoredRun {
        StoredRun::open(self.path(folder)).unwrap()
    }

    pub(crate) fn digests(&self, folder: &str) -> Vec<String> {
        self.open(folder).experiments().iter().map(|results| results.digest()).collect()
    }
}

#[track_caller]
pub(crate) fn finish(command: &mut Command, status: i32) -> String {
    let output = command.output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert_eq!(output.status.code(), Some(status), "{command:?} printed:\n{text}");
    text
}
