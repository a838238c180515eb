//! `report --watch`: runs again whenever a file of the study is saved.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use crate::Result;
use crate::cli::console;
use crate::report::Study;

/// Asking the file system this often needs no service of the system's, and works on a shared drive.
const PAUSE: Duration = Duration::from_millis(200);

type Stamps = Vec<Option<(SystemTime, u64)>>;

/// Calls `run` now and after each change, until the program is interrupted. A mistake ends nothing.
pub(super) fn watch<T>(study: &Path, specs: &[PathBuf], run: impl Fn() -> Result<T>) -> ! {
    let mut files = Vec::new();
    loop {
        files = match Study::load(study) {
            Ok(study) => with_named_files([&study.files(), specs].concat()),
            // The mistake may be in a file that has not been read yet.
            Err(_) => with_named_files([&files, specs, &[study.into()]].concat()),
        };
        let before = stamps(&files);
        if let Err(error) = run() {
            console::say(format_args!("error: {error}"));
        }
        console::say(format_args!("watching {} and its files; Ctrl-C stops", study.display()));
        while stamps(&files) == before {
            std::thread::sleep(PAUSE);
        }
        // An editor may save in several steps.
        std::thread::sleep(PAUSE / 4);
    }
}

/// The files, and those beside them that they name, such as a spec's scripts.
fn with_named_files(mut files: Vec<PathBuf>) -> Vec<PathBuf> {
    let names_files =
        |file: &&PathBuf| file.extension().is_some_and(|kind| kind == "toml" || kind == "md");
    let mut named = Vec::new();
    for file in files.iter().filter(names_files) {
        let text = fs::read_to_string(file).unwrap_or_default();
        // In a study only the front matter names files. Its prose may name what the run writes.
        let text = text.trim_start_matches('+').split("\n+++").next().unwrap_or_default();
        let words =
            text.split(['"', '\'', '\n']).flat_map(|quoted| quoted.split(' ').chain([quoted]));
        named.extend(words.map(|word| file.with_file_name(word)).filter(|path| path.is_file()));
    }
    files.extend(named);
    files.sort();
    files.dedup();
    files
}

fn stamps(files: &[PathBuf]) -> Stamps {
    let stamp = |file: &PathBuf| {
        fs::metadata(file).and_then(|about| Ok((about.modified()?, about.len()))).ok()
    };
    files.iter().map(stamp).collect()
}
