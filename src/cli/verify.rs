//! `ratioprox verify`: checks a stored run against its manifest and against a rerun.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::ExitCode;

use super::console;
use super::report::{DEFAULT_FOLDER, counter};
use crate::experiment::{Verification, thread_count, verify};
use crate::{Error, Result};

/// How many differences are spelled out without `--all`.
const SHOWN: usize = 20;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The folder of the run
    #[arg(value_name = "DIR", default_value = DEFAULT_FOLDER)]
    folder: PathBuf,
    /// Where to look for images and matrices that have moved since the run
    #[arg(long, alias = "images", value_name = "DIR")]
    inputs: Option<PathBuf>,
    /// The number of threads [default: RAYON_NUM_THREADS, or one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// List every difference, and not only the largest
    #[arg(long)]
    all: bool,
}

pub(super) fn run(Arguments { folder, inputs, threads, all }: Arguments) -> Result<ExitCode> {
    let found = verify(&folder, inputs.as_deref(), thread_count(threads)?, |total| {
        counter("trials", total)
    })?;
    found.notes.iter().for_each(|note| console::say(format_args!("note: {note}")));
    let folder = folder.display();
    if found.faults.is_empty() && found.differences.is_empty() {
        console::print(format_args!(
            "{folder} is verified: its digests hold, and {} rerun rows agree",
            found.rerun
        ))?;
        return Ok(ExitCode::SUCCESS);
    }
    for line in findings(&found, if all { usize::MAX } else { SHOWN }) {
        console::print(line.replace(char::is_control, "\u{fffd}"))?;
    }
    Err(Error::no_result(format!(
        "{folder} is not verified (values that differ: {}; files at fault: {})",
        found.differences.len(),
        found.faults.len(),
    )))
}

fn findings(Verification { faults, differences, .. }: &Verification, shown: usize) -> Vec<String> {
    let mut lines = faults.clone();
    lines.extend(differences.iter().take(shown).map(ToString::to_string));
    if differences.len() > shown {
        lines.push(format!("Those are the {shown} largest; --all lists the rest. By method:"));
        let mut counts = BTreeMap::new();
        for difference in differences {
            *counts.entry((&difference.experiment, &difference.method)).or_insert(0) += 1;
        }
        lines.extend(
            counts.iter().map(|((id, method), count)| format!("  {id}, {method}: {count}")),
        );
    }
    lines
}
