//! `ratioprox merge`.

use std::process::ExitCode;

#[derive(clap::Args)]
pub(super) struct Arguments {}

pub(super) fn run(arguments: Arguments) -> crate::Result<ExitCode> {
    let Arguments {} = arguments;
    Err(crate::Error::invalid("`merge` is not built yet"))
}
