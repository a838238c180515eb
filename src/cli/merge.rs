//! `ratioprox merge`: joins the shards of one run and writes its page.

use std::path::PathBuf;
use std::process::ExitCode;

use super::report::publish;
use crate::Result;
use crate::experiment::merge;
use crate::report::Study;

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
    let studies = arguments.shards.iter().map(|shard| Study::stored(shard));
    let study = studies.filter_map(Result::transpose).next().transpose()?;
    let ids: Vec<&str> = run.experiments().iter().map(|results| results.spec().id()).collect();
    publish(&run, study.as_ref(), &ids)
}
