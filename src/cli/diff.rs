//! `ratioprox diff`: says what moved between two stored runs.

use std::path::PathBuf;
use std::process::ExitCode;

use super::console;
use super::verify::{print_json, print_largest, print_lines};
use crate::Result;
use crate::experiment::{Diff, Flip, StoredRun};

#[derive(clap::Args)]
#[command(
    after_help = "Times are ignored. The exit status is 0 if nothing moved, and otherwise 1."
)]
pub(super) struct Arguments {
    /// The folder of the earlier run
    #[arg(value_name = "RUN")]
    before: PathBuf,
    /// The folder of the later run
    #[arg(value_name = "RUN")]
    after: PathBuf,
    /// Print everything that moved as JSON
    #[arg(long)]
    json: bool,
    /// List every difference, and not only the largest
    #[arg(long)]
    all: bool,
}

pub(super) fn run(Arguments { before, after, json, all }: Arguments) -> Result<ExitCode> {
    let diff = StoredRun::open(before)?.diff(&StoredRun::open(after)?)?;
    diff.notes.iter().for_each(|note| console::say(format_args!("note: {note}")));
    if json {
        print_json(&diff)?;
    } else if diff.moved {
        show(&diff, all)?;
    } else {
        console::print(format_args!("nothing moved: {} rows agree", diff.compared))?;
    }
    Ok(ExitCode::from(u8::from(diff.moved)))
}

fn show(diff: &Diff, all: bool) -> Result<()> {
    print_lines(diff.verdicts.iter().map(|Flip { id, before, after, .. }| {
        let [before, after] = [before, after].map(|verdict| verdict.as_deref().unwrap_or("absent"));
        format!("claim {id}: {before} → {after}")
    }))?;
    print_lines(diff.removed.iter().map(|id| format!("{id} is only in the first run")))?;
    print_lines(diff.added.iter().map(|id| format!("{id} is only in the second run")))?;
    print_lines(&diff.methods)?;
    // The summaries have counted the rows that only one run has.
    let listed = diff.differences.iter().filter(|difference| all || difference.column.is_some());
    print_largest(&listed.cloned().collect::<Vec<_>>(), all)
}
