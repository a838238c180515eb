//! `ratioprox verify`: checks a stored run against its manifest and against a rerun.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::ExitCode;

use serde::Serialize;

use super::console;
use super::report::{DEFAULT_FOLDER, counter};
use crate::experiment::{Difference, Verification, Verifier};
use crate::{Error, Result};

/// How many differences are spelled out without `--all`.
const SHOWN: usize = 20;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The folder of the run
    #[arg(value_name = "DIR", default_value = DEFAULT_FOLDER)]
    folder: PathBuf,
    /// Where to look for images, matrices and scripts that have moved since the run
    #[arg(long, alias = "images", value_name = "DIR")]
    inputs: Option<PathBuf>,
    /// Start the commands that the run names. Give it only for a run that you trust
    #[arg(long)]
    run_commands: bool,
    /// The number of threads [default: RAYON_NUM_THREADS, or one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// Print all that was found as JSON
    #[arg(long)]
    json: bool,
    /// List every difference, and not only the largest
    #[arg(long)]
    all: bool,
}

pub(super) fn run(arguments: Arguments) -> Result<ExitCode> {
    let Arguments { folder, inputs, run_commands, threads, json, all } = arguments;
    let verifier = Verifier { inputs, threads, run_commands, ..Verifier::default() };
    let found = verifier.verify_with(&folder, |total| counter("trials", total))?;
    found.notes.iter().for_each(|note| console::say(format_args!("note: {}", printable(note))));
    let verdict = printable(&format!("{} {found}", folder.display()));
    if json {
        let (verified, reproduces) = (found.is_verified(), found.reproduces());
        print_json(&Findings { verified, reproduces, found: &found })?;
    } else if found.is_verified() {
        console::print(&verdict)?;
    } else {
        show(&found, all)?;
    }
    if found.is_verified() { Ok(ExitCode::SUCCESS) } else { Err(Error::no_result(verdict)) }
}

/// What `--json` prints. Both ways to fail exit with 1, and `reproduces` tells them apart.
#[derive(Serialize)]
struct Findings<'a> {
    verified: bool,
    reproduces: bool,
    #[serde(flatten)]
    found: &'a Verification,
}

fn show(found: &Verification, all: bool) -> Result<()> {
    print_lines(&found.changed)?;
    print_lines(&found.faults)?;
    print_largest(&found.differences, all)?;
    if !all && found.differences.len() > SHOWN {
        let mut counts = BTreeMap::new();
        for difference in &found.differences {
            *counts.entry((&difference.experiment, &difference.method)).or_insert(0) += 1;
        }
        console::print("By method:")?;
        print_lines(
            counts.iter().map(|((id, method), count)| format!("  {id}, {method}: {count}")),
        )?;
    }
    Ok(())
}

pub(super) fn print_json(value: &impl Serialize) -> Result<()> {
    let text = serde_json::to_string_pretty(value);
    console::print(text.map_err(|cause| Error::invalid(cause.to_string()))?)
}

pub(super) fn print_largest(differences: &[Difference], all: bool) -> Result<()> {
    let shown = if all { usize::MAX } else { SHOWN };
    print_lines(differences.iter().take(shown))?;
    if differences.len() > shown {
        console::print(format_args!("Those are the {shown} largest; --all lists the rest."))?;
    }
    Ok(())
}

pub(super) fn print_lines(items: impl IntoIterator<Item = impl ToString>) -> Result<()> {
    items.into_iter().try_for_each(|item| console::print(printable(&item.to_string())))
}

/// A stranger's run must not be able to steer the terminal.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}")
}
