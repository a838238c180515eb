//! `ratioprox completions`.

use std::process::ExitCode;

use clap::CommandFactory;
use clap_complete::Shell;

use super::{CommandLine, console};
use crate::Result;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  ratioprox completions bash > ~/.local/share/bash-completion/completions/ratioprox
  ratioprox completions zsh > ~/.zfunc/_ratioprox
  ratioprox completions fish > ~/.config/fish/completions/ratioprox.fish")]
pub(super) struct Arguments {
    /// The shell that will read the script
    shell: Shell,
}

pub(super) fn run(arguments: Arguments) -> Result<ExitCode> {
    // The generator panics when a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut CommandLine::command(), "ratioprox", &mut script);
    console::print_with(|out| out.write_all(&script))?;
    Ok(ExitCode::SUCCESS)
}
