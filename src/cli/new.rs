//! `ratioprox new`: writes a small study that runs, to edit.

use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;

use super::console;
use crate::{Error, Result, atomic};

macro_rules! embed {
    ($($name:literal),* $(,)?) => {
        [$(($name, include_str!(concat!("../../templates/study/", $name)))),*]
    };
}

const FILES: [(&str, &str); 4] =
    embed!["study.md", "experiment.toml", "references.bib", "article.tex"];

#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The folder for the study, its experiment, its bibliography and a LaTeX article
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

pub(super) fn run(Arguments { folder }: Arguments) -> Result<ExitCode> {
    let mut paths = FILES.iter().map(|(name, _)| folder.join(name));
    if let Some(taken) = paths.find(|path| path.symlink_metadata().is_ok()) {
        return Err(Error::file(
            taken,
            "it exists, and will not be overwritten; choose another folder",
        ));
    }
    fs::create_dir_all(&folder).map_err(|cause| Error::io(&folder, cause))?;
    for (name, text) in FILES {
        atomic::write(folder.join(name), text.as_bytes())?;
    }
    console::say(format_args!(
        "in {}, run it with: ratioprox report --study study.md --out out --watch",
        folder.display()
    ));
    console::print(folder.join("study.md").display())?;
    Ok(ExitCode::SUCCESS)
}
