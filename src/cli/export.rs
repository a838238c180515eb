//! `ratioprox export`.

use std::process::ExitCode;

#[derive(clap::Args)]
pub(super) struct Arguments {}

pub(super) fn run(arguments: Arguments) -> crate::Result<ExitCode> {
    let Arguments {} = arguments;
    Err(crate::Error::invalid("`export` is not built yet"))
}
