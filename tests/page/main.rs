//! Everything that a reader sees: intervals, figures, tables and the page.

#[cfg(feature = "report")]
mod browser;
#[cfg(feature = "cli")]
mod command;
mod figures;
#[cfg(feature = "report")]
mod html;
mod intervals;
mod notebook;
#[cfg(feature = "report")]
mod own;
#[cfg(feature = "report")]
mod report;
#[cfg(feature = "report")]
mod study;
mod tables;
#[cfg(feature = "report")]
mod verdicts;

use std::path::PathBuf;

/// Text that is markup, a formula or a command in one format or another.
const AWKWARD: &str = "<script>alert(\"1\")</script> & 50% of $x_1^2$ {#~\\input} \u{1}é漢";

/// Finds a program on PATH, or says that the test is skipped.
fn program(names: &[&str]) -> Option<PathBuf> {
    let folders: Vec<PathBuf> = std::env::split_paths(&std::env::var_os("PATH")?).collect();
    let mut paths = names.iter().flat_map(|name| folders.iter().map(move |dir| dir.join(name)));
    let found = paths.find(|path| path.is_file());
    if found.is_none() {
        eprintln!("skipped: {} is not on PATH", names[0]);
    }
    found
}
