//! `ratioprox export`: writes trials for a method in another language.

use std::path::PathBuf;
use std::process::ExitCode;

use super::console;
use super::report::counter;
use super::selection::Selection;
use crate::Result;
use crate::experiment::export;

const AFTER_HELP: &str = "\
Each trial becomes DIR/<id>/<trial>.npz, with A, b and noise (for images: kernel, b and noise), and
DIR/<id>/trials.csv lists them. A 64 x 1024 trial takes half a megabyte.

Write each answer, as an array x, under the same name in another folder. Then run `ratioprox report`
with the same options and `--answers NAME=FOLDER`.";

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub(super) struct Arguments {
    #[command(flatten)]
    selection: Selection,
    /// The format of the files
    #[arg(long, default_value = "npz", value_parser = ["npz", "mat"])]
    format: String,
    /// The folder for the trials
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub(super) fn run(Arguments { selection, format, out }: Arguments) -> Result<ExitCode> {
    let trials =
        export(&selection.experiments()?, &format, &out, |total| counter("trials", total))?;
    console::say(format_args!("wrote {trials} trials to {}", out.display()));
    Ok(ExitCode::SUCCESS)
}
