//! Studies from the command line: from `new` to a manuscript.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};

use crate::program;
use crate::tables::compile;

const REPORT: &str = "report --study study.md --out out";

fn command(folder: &Path, words: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ratioprox"));
    command.args(words.split(' ')).current_dir(folder);
    command
}

/// Runs the command, and gives all that it printed.
#[track_caller]
fn exits(status: i32, folder: &Path, words: &str) -> String {
    let run = command(folder, words).output().unwrap();
    let printed = String::from_utf8_lossy(&[run.stdout, run.stderr].concat()).to_string();
    assert_eq!(run.status.code(), Some(status), "{printed}");
    printed
}

fn edit(path: &Path, from: &str, to: &str) {
    let text = fs::read_to_string(path).unwrap();
    assert!(text.contains(from), "{from}");
    fs::write(path, text.replacen(from, to, 1)).unwrap();
}

/// A folder with the study that `new` writes, at ten trials.
fn new_study() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    exits(0, folder.path(), "new .");
    edit(&folder.path().join("experiment.toml"), "trials = 30", "trials = 10");
    folder
}

#[test]
fn a_new_study_runs_and_fills_an_article_in_two_columns() {
    let folder = new_study();
    let folder = folder.path();
    assert!(exits(2, folder, "new .").contains("will not be overwritten"));
    exits(0, folder, REPORT);
    assert!(exits(0, folder, REPORT).contains("0 are left"));
    exits(0, folder, "verify out");
    let Some(pdflatex) = program(&["pdflatex"]) else { return };
    compile(&pdflatex, folder, &fs::read_to_string(folder.join("article.tex")).unwrap());
    let log = String::from_utf8_lossy(&fs::read(folder.join("main.log")).unwrap()).to_string();
    assert!(log.contains("success.pdf") && !log.contains("Overfull"), "{log}");
}

#[test]
fn a_mistake_stops_the_run_before_it_makes_a_folder() {
    let folder = new_study();
    edit(&folder.path().join("study.md"), "x=\"s\"", "x=\"sparsity\"");
    assert!(exits(2, folder.path(), REPORT).contains("study.md: line "));
    assert!(!folder.path().join("out").exists());
}

#[test]
fn diff_names_a_flipped_verdict_but_ignores_one_that_rests_on_times() {
    let folder = new_study();
    let (folder, study) = (folder.path(), folder.path().join("study.md"));
    let claims = "[claims.quick]\ntext = 'Q'\nvalue = 'seconds'\nmethod = 'l1'\nat_most = 1000\n\
                  [claims.small]\ntext = 'S'\nvalue = 'missing'\nmethod = 'l1'\nbelow = 99\n[claims.beats-l1]";
    edit(&study, "[claims.beats-l1]", claims);
    exits(0, folder, "report --study study.md --out first");
    edit(&study, "at_most = 1000", "at_most = -1");
    exits(0, folder, REPORT);
    assert!(exits(0, folder, "diff first out").contains("claim quick rests on times"));
    edit(&study, "below = 99", "below = -1");
    exits(0, folder, REPORT);
    assert!(exits(1, folder, "diff first out").contains("claim small: holds → does not hold"));
}

#[test]
fn merged_shards_have_the_page_of_their_study() {
    let folder = new_study();
    let folder = folder.path();
    for shard in 0..2 {
        exits(0, folder, &format!("report --study study.md --shard {shard}/2 --out part{shard}"));
    }
    exits(0, folder, "merge part0 part1 --out merged");
    exits(0, folder, REPORT);
    let read = |run: &str| fs::read_to_string(folder.join(run).join("numbers.tex")).unwrap();
    assert!(read("out").contains("leadLow") && read("merged") == read("out"));
}

#[test]
fn watch_redraws_on_each_save_and_outlives_a_mistake() {
    let folder = new_study();
    let (folder, study) = (folder.path(), folder.path().join("study.md"));
    let mut child = command(folder, &format!("{REPORT} --watch"))
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines().map_while(Result::ok);
    let mut next_run =
        || lines.by_ref().take_while(|line| !line.starts_with("watching")).collect::<String>();
    next_run();
    edit(&study, "# Results", "# Results {{ oops() }}");
    let mistaken = next_run();
    edit(&study, "{{ oops() }}", "anew");
    let mended = next_run();
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(mistaken.contains("`oops`") && mended.contains("0 are left"), "{mistaken}\n{mended}");
    assert!(fs::read_to_string(folder.join("out/index.html")).unwrap().contains("Results anew"));
}

#[test]
fn every_study_that_ships_has_no_mistake() {
    let folders = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/report")).unwrap().flatten();
    let studies: Vec<_> = folders
        .map(|folder| folder.path().join("study.md"))
        .filter(|study| study.exists())
        .collect();
    assert!(!studies.is_empty());
    for study in studies {
        ratioprox::report::Study::load(study).and_then(|study| study.check()).unwrap();
    }
}
