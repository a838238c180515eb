//! `ratioprox merge`: joins the shards of one run and writes its page.

use std::path::PathBuf;
use std::process::ExitCode;

use super::report::publish;
use crate::Result;
use crate::experiment::merge;

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The folders that `report --shard` wrote, in any order
    #[arg(value_name = "DIR", required = true)]
    shards: Vec<PathBuf>,
    /// The folder for the whole run
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

pub(super) fn run(arguments: Arguments) -> Result<ExitCode> {
    let (_lock, run) = merge(&arguments.shards, &arguments.out)?;
    publish(&run)
}
