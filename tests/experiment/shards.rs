//! However the work is divided, and whatever instructions do it, the rows are the same.

use crate::assert_mentions;
use crate::command::{Desk, finish};

const REPORT: &str = "report --spec small.toml --spec pictures.toml";

#[test]
fn shards_merge_in_any_order_into_the_whole_run() {
    let desk = Desk::new();
    desk.run(&format!("{REPORT} --out whole"));
    // Seven shards are more than either experiment has trials.
    for count in [2, 7] {
        let mut folders = Vec::new();
        for index in (0..count).rev() {
            folders.push(format!("{index}-of-{count}"));
            desk.run(&format!("{REPORT} --shard {index}/{count} --out {index}-of-{count}"));
        }
        let sizes =
            folders.iter().map(|folder| desk.open(folder).experiments()[0].rows().len() / 3);
        assert!(sizes.clone().max().unwrap() - sizes.min().unwrap() <= 1);
        desk.run(&format!("verify 0-of-{count}"));
        desk.run(&format!("merge {} --out merged-{count}", folders.join(" ")));
        assert_eq!(
            desk.read(&format!("merged-{count}/manifest.json")),
            desk.read("whole/manifest.json")
        );
        assert!(desk.path(&format!("merged-{count}/index.html")).exists());
    }
}

#[test]
fn merge_names_a_missing_repeated_or_mismatched_shard() {
    let desk = Desk::new();
    let shard = |options| desk.run(&format!("report --spec small.toml {options}"));
    shard("--shard 0/2 --out a");
    shard("--shard 1/2 --out b");
    shard("--shard 1/2 --seed 1 --out reseeded");
    shard("--shard 1/2 --trials 2 --out shorter");
    shard("--shard 1/3 --out third");
    desk.replace("small.toml", "1e-3", "1e-2");
    shard("--shard 1/2 --out retuned");
    for (folders, cause) in [
        ("a", "shard 1/2 is missing"),
        ("a b a", "shard 0/2 is repeated"),
        ("a reseeded", "reseeded: this shard does not match a: its seed is 1"),
        ("a shorter", "2 trials, not 3"),
        ("a third", "count of shards"),
        ("a retuned", "another spec"),
        ("a absent", "absent"),
    ] {
        assert_mentions(&desk.exits(2, &format!("merge {folders} --out out")), &[cause]);
        assert!(!desk.path("out").exists());
    }
    assert_mentions(&desk.exits(2, "merge a b --out a"), &["would overwrite"]);
}

#[test]
fn every_signal_method_has_the_same_bits_with_any_threads_and_instructions() {
    let desk = Desk::new();
    let digests = |simd: &str, threads: usize| {
        let mut command = desk.command(&format!("report --threads {threads} --out {simd}"));
        for id in ["exact", "noisy", "history"] {
            let spec = format!("{}/report/reference/specs/{id}.toml", env!("CARGO_MANIFEST_DIR"));
            command.args(["--spec", &spec]);
        }
        finish(command.env("RATIOPROX_SIMD", simd), 0);
        desk.digests(simd)
    };
    let widest = digests("widest", 1);
    assert_eq!(digests("scalar", 2), widest);
    assert_eq!(digests("avx2", 16), widest);
}

#[test]
fn a_merged_run_is_extended_like_any_other() {
    let desk = Desk::new();
    let history =
        desk.read("small.toml").replace("\"small\"", "'history'\nmeasure = 'convergence'");
    desk.write("history.toml", &history);
    let report = format!("{REPORT} --spec history.toml");
    desk.run(&format!("{report} --shard 0/2 --out a"));
    desk.run(&format!("{report} --shard 1/2 --out b"));
    desk.run("merge a b --out out");
    assert_mentions(&desk.run(&format!("{report} --trials 4 --out out")), &["reusing 16 "]);
    desk.run(&format!("{report} --trials 4 --out whole"));
    assert_eq!(desk.read("out/manifest.json"), desk.read("whole/manifest.json"));
}

#[test]
fn a_shard_replaces_neither_another_nor_a_whole_run() {
    let desk = Desk::new();
    for (options, out, held) in
        [("--shard 0/2", "part", "holds shard 0/2"), ("", "whole", "holds a whole run")]
    {
        desk.run(&format!("{REPORT} {options} --out {out}"));
        let before = desk.digests(out);
        assert_mentions(&desk.exits(2, &format!("{REPORT} --shard 1/2 --out {out}")), &[held]);
        assert_eq!(desk.digests(out), before);
    }
}

#[test]
fn shards_must_have_scored_the_same_answers() {
    let desk = Desk::new();
    for (index, folder) in ["first", "second"].iter().enumerate() {
        desk.write(&format!("{folder}/notes"), "");
        desk.run(&format!(
            "report --spec small.toml --answers m={folder} --shard {index}/2 --out {index}"
        ));
    }
    assert_mentions(&desk.exits(2, "merge 0 1 --out out"), &["m=second, not m=first"]);
}
