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

    /// A desk on which the folder `name` is a copy of a stored run.
    pub(crate) fn with_copy_of(run: &str, name: &str) -> Self {
        let desk = Self::new();
        for folder in ["", "results", "samples"] {
            let target = desk.path(name).join(folder);
            fs::create_dir_all(&target).unwrap();
            let files = fs::read_dir(format!("{run}/{folder}")).into_iter().flatten().flatten();
            for file in files.filter(|file| file.path().is_file()) {
                fs::copy(file.path(), target.join(file.file_name())).unwrap();
            }
        }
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

    pub(crate) fn edit_json(&self, name: &str, edit: impl FnOnce(&mut serde_json::Value)) {
        let mut json = serde_json::from_str(&self.read(name)).unwrap();
        edit(&mut json);
        self.write(name, &json.to_string());
    }

    /// Checks the exit status, and returns the JSON on the standard output.
    #[track_caller]
    pub(crate) fn json(&self, status: i32, line: &str) -> serde_json::Value {
        let output = self.command(line).output().unwrap();
        assert_eq!(output.status.code(), Some(status), "{output:?}");
        serde_json::from_slice(&output.stdout).unwrap()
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
