//! Records the commit, the compiler and a digest of the code that computes rows, for the manifest.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

use sha2::{Digest, Sha256};

/// What the library is built from. Cargo reruns this script only when one of these changes, which
/// rebuilds the library anyway.
const SOURCES: [&str; 6] =
    ["build.rs", "Cargo.toml", "Cargo.lock", "src", "templates", "report/paper"];

/// Code that only presents rows, and is left out of the digest.
const PRESENTATION: [&str; 7] = [
    "src/cli",
    "src/main.rs",
    "src/prelude.rs",
    "src/paper",
    "src/plot",
    "src/report",
    "src/metrics/format.rs",
];

fn main() -> io::Result<()> {
    // Cargo takes a missing path for a changed one.
    for source in SOURCES.iter().filter(|source| Path::new(source).exists()) {
        println!("cargo::rerun-if-changed={source}");
    }
    let commit = packaged_commit().or_else(checked_out_commit);
    let compiler = output(&env::var("RUSTC").unwrap_or("rustc".into()), &["--version"]);
    println!("cargo::rustc-env=RATIOPROX_COMMIT={}", commit.as_deref().unwrap_or("unknown"));
    println!("cargo::rustc-env=RATIOPROX_COMPILER={}", compiler.as_deref().unwrap_or("unknown"));
    println!("cargo::rustc-env=RATIOPROX_SOLVER_DIGEST={}", solver_digest()?);
    Ok(())
}

fn solver_digest() -> io::Result<String> {
    let mut files = Vec::new();
    collect_solver_code(Path::new("src"), &mut files)?;
    files.extend(Some(PathBuf::from("Cargo.lock")).filter(|lock| lock.exists()));
    files.sort();
    let mut hash = Sha256::new();
    for file in files {
        // A checkout on Windows is the same code.
        hash.update(file.to_string_lossy().replace('\\', "/"));
        hash.update(fs::read_to_string(&file)?.replace('\r', ""));
    }
    Ok(format!("{:x}", hash.finalize()))
}

fn collect_solver_code(path: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    if PRESENTATION.iter().any(|skipped| path == Path::new(skipped)) {
        return Ok(());
    }
    if path.is_dir() {
        for entry in fs::read_dir(path)? {
            collect_solver_code(&entry?.path(), files)?;
        }
    } else if path.extension().is_some_and(|extension| extension == "rs") && path.is_file() {
        files.push(path.into());
    }
    Ok(())
}

/// The commit that `cargo package` noted.
fn packaged_commit() -> Option<String> {
    let info = fs::read_to_string(".cargo_vcs_info.json").ok()?;
    let commit = info.split('"').skip_while(|part| *part != "sha1").nth(2)?;
    Some(label(commit, info.contains("\"dirty\": true")))
}

fn checked_out_commit() -> Option<String> {
    // A copy of the sources inside someone else's repository must not take that one's commit.
    if !output("git", &["rev-parse", "--show-prefix"])?.is_empty() {
        return None;
    }
    let commit = output("git", &["rev-parse", "HEAD"])?;
    let status = ["--no-optional-locks", "status", "--porcelain", "--"];
    let dirty = !output("git", &[&status[..], &SOURCES].concat())?.is_empty();
    // Clean sources stay those of their commit however HEAD moves. Dirty ones await their commit.
    let log = output("git", &["rev-parse", "--git-path", "logs/HEAD"])?;
    if dirty && Path::new(&log).exists() {
        println!("cargo::rerun-if-changed={log}");
    }
    Some(label(&commit, dirty))
}

fn label(commit: &str, dirty: bool) -> String {
    format!("{commit}{}", if dirty { "-dirty" } else { "" })
}

fn output(program: &str, arguments: &[&str]) -> Option<String> {
    let output = Command::new(program).args(arguments).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().into())
}
