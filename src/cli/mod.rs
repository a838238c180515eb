//! The command: one file for each subcommand, and the exit statuses that they share.

mod completions;
mod deblur;
mod diff;
mod export;
mod generate;
mod merge;
mod method;
mod new;
mod progress;
mod reconstruct;
mod recover;
mod report;
mod selection;
mod terminal;
mod verify;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use terminal::{console, summary};

use crate::{Error, Result};

const NO_RESULT: u8 = 1;
const BAD_INPUT: u8 = 2;

/// Sparse recovery and image deblurring with the ratio penalties l1/l2 and (l1/l2)^2
#[derive(Parser)]
#[command(name = "ratioprox", version, after_help = AFTER_HELP)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "\
Results go to standard output; progress, summaries and warnings go to standard error.
RAYON_NUM_THREADS sets the number of threads.

Exit status:
  0  there is a result
  1  no valid result exists, or `verify` or `diff` found a difference
  2  bad input";

#[derive(Subcommand)]
enum Command {
    /// Find a sparse x with Ax = b, exactly or up to noise
    Recover(recover::Arguments),
    /// Undo the blur in an image, whether or not its kernel is known
    Deblur(deblur::Arguments),
    /// Find an image from few measurements, as in MRI and CT
    Reconstruct(reconstruct::Arguments),
    /// Write a seeded test problem: A.npy, b.npy and x.npy
    Generate(generate::Arguments),
    /// Write a small study that runs, to edit
    New(new::Arguments),
    /// Run a study, the paper's or your own, and write its page
    Report(report::Arguments),
    /// Rerun a stored run from its seeds and compare the results
    Verify(verify::Arguments),
    /// Say which rows moved between two stored runs, and which verdicts flipped
    Diff(diff::Arguments),
    /// Join the shards of one run
    Merge(merge::Arguments),
    /// Write an experiment's trials for a method in another language
    Export(export::Arguments),
    /// Print a completion script for a shell
    Completions(completions::Arguments),
}

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    run(CommandLine::parse().command).unwrap_or_else(|error| {
        console::say(format_args!("error: {error}"));
        ExitCode::from(if matches!(error, Error::NoResult(_)) { NO_RESULT } else { BAD_INPUT })
    })
}

fn run(command: Command) -> Result<ExitCode> {
    match command {
        Command::Recover(arguments) => recover::run(arguments),
        Command::Deblur(arguments) => deblur::run(arguments),
        Command::Reconstruct(arguments) => reconstruct::run(arguments),
        Command::Generate(arguments) => generate::run(arguments),
        Command::New(arguments) => new::run(arguments),
        Command::Report(arguments) => report::run(arguments),
        Command::Verify(arguments) => verify::run(arguments),
        Command::Diff(arguments) => diff::run(arguments),
        Command::Merge(arguments) => merge::run(arguments),
        Command::Export(arguments) => export::run(arguments),
        Command::Completions(arguments) => completions::run(arguments),
    }
}
