//! What a folder reuses, keeps and refuses.

use std::fs::File;
use std::sync::atomic::{AtomicUsize, Ordering};

use ratioprox::experiment::{Experiment, Method, Spec};
use ratioprox::ndarray::Array1;

use crate::command::Desk;
use crate::memory::Toy;
use crate::{SMALL, assert_mentions};

const REPORT: &str = "report --spec small.toml --out out";

#[test]
fn rows_are_reused_only_while_the_spec_and_the_seed_are_the_same() {
    let desk = Desk::new();
    desk.run(REPORT);
    let table = desk.read("out/results/small.csv");
    assert_mentions(&desk.run(REPORT), &["reusing 6 finished trials; 0 are left"]);
    assert_eq!(desk.read("out/results/small.csv"), table);
    assert_mentions(&desk.run(&format!("{REPORT} --trials 4")), &["reusing 6", "2 are left"]);
    assert!(!desk.run(&format!("{REPORT} --seed 1")).contains("reusing"));

    desk.replace("small.toml", "1e-3", "1e-2");
    assert!(!desk.run(REPORT).contains("reusing"));
    desk.run("report --spec small.toml --out fresh");
    assert_eq!(desk.digests("out"), desk.digests("fresh"));
}

#[test]
fn the_rows_of_a_solver_of_the_user_are_reused_only_under_its_version() {
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    let desk = Desk::new();
    let calls = |method: Method| {
        let counted = Toy("", |n| {
            CALLS.fetch_add(1, Ordering::Relaxed);
            Ok(Array1::ones(n))
        });
        let experiment =
            Experiment::new(Spec::from_toml(SMALL).unwrap()).solver_as(method, counted);
        experiment.run_into(desk.path("out")).unwrap();
        CALLS.swap(0, Ordering::Relaxed)
    };
    let mine = || Method::new("mine");
    assert_eq!([mine(), mine()].map(calls), [6, 6]);
    assert_eq!(["1", "1", "2"].map(|version| calls(mine().version(version))), [6, 0, 6]);
    assert_mentions(&desk.run("verify out"), &["`mine`", "digest alone"]);
}

#[test]
fn a_file_that_is_not_ours_is_never_overwritten() {
    for name in ["index.html", "manifest.json", "results/small.csv", "results/small.parquet"] {
        let desk = Desk::new();
        desk.write(&format!("out/{name}"), "my thesis");
        assert_mentions(&desk.exits(2, REPORT), &[name, "did not write"]);
        assert_eq!(desk.read(&format!("out/{name}")), "my thesis");
    }
}

#[test]
fn a_folder_keeps_the_files_of_others_and_the_experiments_of_its_seed() {
    let desk = Desk::new();
    let others = ["out/notes.txt", "out/figures/mine.svg", "out/results/mine.csv"];
    others.iter().for_each(|name| desk.write(name, "mine"));
    desk.run(REPORT);
    desk.run("report --spec pictures.toml --out out");
    assert_eq!(desk.digests("out").len(), 2);
    assert_mentions(&desk.run(&format!("{REPORT} --seed 1")), &["were moved to"]);
    assert_eq!(desk.digests("out").len(), 1);
    desk.run("verify out");
    assert!(others.iter().all(|name| desk.read(name) == "mine"));
}

#[test]
fn a_second_run_is_refused_while_the_first_holds_the_folder() {
    let desk = Desk::new();
    desk.run(REPORT);
    let before = desk.digests("out");
    let lock = File::open(desk.path("out/.ratioprox/lock")).unwrap();
    lock.lock().unwrap();
    assert_mentions(&desk.exits(2, &format!("{REPORT} --seed 1")), &["another run"]);
    assert_eq!(desk.digests("out"), before);
}

#[test]
fn hostile_titles_and_labels_stay_text() {
    let desk = Desk::new();
    desk.replace("small.toml", "trials", "title = \"<script>alert(1)</script>\"\ntrials");
    desk.replace("small.toml", "name = \"l1\"", "name = \"=1+1\"\nsolver = \"l1\"");
    desk.replace("small.toml", "name = \"h2-apg\"", "name = '<script>\",x'\nsolver = \"h2-apg\"");
    desk.run(REPORT);
    let page = desk.read("out/index.html");
    assert!(page.contains("&lt;script&gt;alert(1)") && !page.contains("<script>alert"));
    let figures: Vec<_> = desk.path("out/figures").read_dir().unwrap().collect();
    assert!(!figures.is_empty());
    for figure in figures {
        let path = figure.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "svg") {
            assert!(!std::fs::read_to_string(path).unwrap().contains("<script"));
        }
    }
    let table = desk.read("out/results/small.csv");
    assert!(table.contains(",'=1+1,") && !table.contains(",=1+1"));
    assert_eq!(desk.open("out").experiments()[0].rows()[0].method(), "=1+1");
    desk.run("verify out");
}

#[test]
fn bad_options_are_refused_before_the_folder_is_made() {
    let desk = Desk::new();
    desk.replace("small.toml", "\"small\"", "\"../small\"");
    for (options, cause) in [
        ("--spec small.toml", "names files"),
        ("--spec absent.toml", "absent.toml"),
        ("--only suport", "did you mean `support`"),
        ("--trials 0", "at least 1"),
        ("--trials 1000000000", "limit"),
        ("--threads 0", "threads"),
        ("--shard 2/2", "I/N"),
        ("--only deblur --images .", "barbara.png"),
        ("--only support --answers mine=absent", "absent"),
    ] {
        assert_mentions(&desk.exits(2, &format!("report {options} --out out")), &[cause]);
        assert!(!desk.path("out").exists(), "{options}");
    }
}

#[test]
fn a_file_that_the_user_changed_is_no_longer_ours() {
    for name in ["out/index.html", "out/results/small.csv", "out/figures/small.svg"] {
        let desk = Desk::new();
        desk.run(REPORT);
        desk.write(name, "mine");
        assert_mentions(&desk.exits(2, REPORT), &[name, "has changed"]);
        assert_eq!(desk.read(name), "mine");
    }
}

#[test]
fn a_run_without_its_hidden_folder_is_refused_by_that_name_and_then_reused() {
    let desk = Desk::new();
    desk.run(REPORT);
    std::fs::remove_dir_all(desk.path("out/.ratioprox")).unwrap();
    assert_mentions(&desk.exits(2, REPORT), &["index.html", "`.ratioprox`"]);
    for file in ["index.html", "claims.csv", "numbers.tex", "study.json"] {
        _ = std::fs::remove_file(desk.path("out").join(file));
    }
    for folder in ["out/figures", "out/tables"] {
        std::fs::remove_dir_all(desk.path(folder)).unwrap();
    }
    assert_mentions(&desk.run(REPORT), &["reusing 6"]);
}

#[test]
fn each_run_that_loses_rows_is_kept_with_its_manifest() {
    let desk = Desk::new();
    desk.run(REPORT);
    assert!(!desk.run(&format!("{REPORT} --trials 4")).contains("moved"));
    for options in ["--seed 7", "--seed 7 --trials 1"] {
        assert_mentions(&desk.run(&format!("{REPORT} {options}")), &["were moved to"]);
    }
    for (number, seed, rows) in [(1, 2025, 24), (2, 7, 18)] {
        let kept = desk.open(&format!("out/.ratioprox/superseded/{number}"));
        assert_eq!((kept.manifest().seed, kept.experiments()[0].rows().len()), (seed, rows));
    }
}
