//! A study whose commands are shell scripts that copy prepared files, and what those are sent.

use std::collections::HashSet;

use ratioprox::experiment::Results;
use ratioprox::io::{array_names, read_vector, write_arrays};
use ratioprox::ndarray::{Array2, ArrayD, arr0, array};
use serde_json::{Value, json};

use crate::assert_mentions;
use crate::command::Desk;

pub(super) const REPORT: &str = "report --spec study/own.toml --out out";

const SPEC: &str = r#"id = "own"
trials = 2
generator = "sh generate.sh"
scorer = "sh score.sh"

[grid]
shape = ["flat", "two words"]

[[method]]
name = "l1"

[[method]]
name = "mine"
command = "sh method.sh"
inputs = ["helper.sh"]
parameters = { weight = 1 }
"#;

/// A desk with the folder `study`: four trials, on which `mine` has a relative error of a half.
pub(super) fn study() -> Desk {
    let desk = Desk::new();
    desk.write("study/own.toml", SPEC);
    desk.write("study/helper.sh", "");
    script(&desk, "generate", r#"cp trial.npz "$output""#);
    script(&desk, "method", r#"cp "answer-$weight.npz" "$output""#);
    script(&desk, "score", r#"cp scores.npz "$output""#);
    let spike = |height: f64| array![height, 0.0, 0.0].into_dyn();
    let number = |value: f64| arr0(value).into_dyn();
    let (a, noise) = (Array2::eye(3).into_dyn(), number(0.25));
    prepare(&desk, "trial", &[("A", a), ("b", spike(2.0)), ("x", spike(2.0)), ("noise", noise)]);
    for weight in 1..=3 {
        let arrays = [("x", spike(weight.into())), ("iterations", number(7.0))];
        prepare(&desk, &format!("answer-{weight}"), &arrays);
    }
    prepare(&desk, "scores", &[("gain", number(1.5))]);
    desk
}

pub(super) fn prepare(desk: &Desk, name: &str, arrays: &[(&str, ArrayD<f64>)]) {
    let views: Vec<_> = arrays.iter().map(|(name, array)| (*name, array.view())).collect();
    write_arrays(desk.path(&format!("study/{name}.npz")), &views).unwrap();
}

/// Writes a command that notes each job, runs `work` and prints `done`.
pub(super) fn script(desk: &Desk, name: &str, work: &str) {
    let text = format!(
        r#"while read -r job; do
    printf '%s\n' "$job" >> {name}.jobs
    input=${{job#*'"input":"'}}; input=${{input%%'"'*}}
    output=${{job#*'"output":"'}}; output=${{output%%'"'*}}
    weight=${{job#*'"weight":'}}; weight=${{weight%%[!0-9]*}}
    {work}
    echo done
done
"#
    );
    desk.write(&format!("study/{name}.sh"), &text);
}

/// The jobs that the generator, the method and the scorer got since the last call.
pub(super) fn jobs(desk: &Desk) -> [Vec<Value>; 3] {
    ["generate", "method", "score"].map(|name| {
        let path = desk.path(&format!("study/{name}.jobs"));
        let text = std::fs::read_to_string(&path).unwrap_or_default();
        _ = std::fs::remove_file(path);
        text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    })
}

pub(super) fn job_counts(desk: &Desk) -> [usize; 3] {
    jobs(desk).map(|jobs| jobs.len())
}

pub(super) fn rows_of(desk: &Desk, method: &str) -> Results {
    desk.open("out").experiments()[0].select("method", method).unwrap()
}

#[test]
fn answers_parameters_and_scores_become_columns() {
    let desk = study();
    desk.run(REPORT);
    let mine = rows_of(&desk, "mine");
    assert_eq!(mine.rows().len(), 4);
    for row in mine.rows() {
        let cells = ["relative_error", "weight", "iterations", "gain"].map(|name| row.number(name));
        assert_eq!((row.status(), cells), ("supplied", [0.5, 1.0, 7.0, 1.5].map(Some)));
    }
    let is_scored =
        |row: &ratioprox::experiment::Row| row.succeeded() && row.number("gain") == Some(1.5);
    assert!(rows_of(&desk, "l1").rows().iter().all(is_scored));
}

#[test]
fn a_method_is_sent_neither_the_truth_nor_the_seed_that_drew_it() {
    let desk = study();
    script(&desk, "method", r#"cp "$input" method.npz; cp answer-1.npz "$output""#);
    script(&desk, "score", r#"cp "$input" score.npz; cp scores.npz "$output""#);
    desk.run(&format!("{REPORT} --threads 1"));
    let names = |file| array_names(desk.path(&format!("study/{file}.npz"))).unwrap().join(" ");
    assert_eq!(["method", "score"].map(names), ["A b noise", "A b noise x truth"]);
    let first = |name| read_vector(desk.path(&format!("study/score.npz:{name}"))).unwrap()[0];
    assert_eq!(["x", "truth"].map(first), [1.0, 2.0]);

    let [drawn, solved, _] = jobs(&desk);
    assert_eq!(solved[1]["setting"], json!({ "shape": "two words" }));
    assert_eq!(solved[1]["parameters"], json!({ "weight": 1 }));
    let seeds = drawn.iter().chain(&solved).map(|job| job["seed"].as_u64().unwrap());
    assert_eq!(seeds.filter(|&seed| seed < 1 << 31).collect::<HashSet<_>>().len(), 8);

    desk.replace("study/own.toml", "inputs", "knows = 'nothing'\nstart = 'l1'\ninputs");
    desk.run(&format!("{REPORT} --threads 1"));
    assert_eq!(names("method"), "A b start");
}

#[test]
fn a_command_is_kept_alive_and_its_other_output_is_logged() {
    let desk = study();
    script(&desk, "method", r#"echo "process $$"; echo warning >&2; cp answer-1.npz "$output""#);
    desk.run(&format!("{REPORT} --threads 1"));
    let log = desk.read("out/logs/own.method.mine.log");
    assert_eq!((log.lines().count(), log.lines().collect::<HashSet<_>>().len()), (8, 2), "{log}");
}

#[test]
fn a_command_may_end_after_each_job() {
    let desk = study();
    script(&desk, "method", r#"cp answer-2.npz "$output"; echo done; exit"#);
    desk.run(&format!("{REPORT} --threads 1"));
    assert!(rows_of(&desk, "mine").rows().iter().all(|row| row.succeeded()));
}

#[test]
fn a_command_restores_images_too() {
    let desk = study();
    prepare(&desk, "answer-1", &[("x", Array2::from_elem((32, 32), 128.0).into_dyn())]);
    let method = "[[method]]\nname = 'mine'\ncommand = 'sh method.sh'\nparameters.weight = 1\n";
    desk.write("study/own.toml", &(desk.read("pictures.toml") + method));
    desk.run(REPORT);
    let mine = rows_of(&desk, "mine");
    let truth = mine.image_trial(&mine.rows()[0]).unwrap().truth;
    let squares = truth.mapv(|grey| (grey - 128.0).powi(2)).mean().unwrap();
    let psnr = 10.0 * (255.0 * 255.0 / squares).log10();
    assert!((mine.rows()[0].number("psnr").unwrap() - psnr).abs() < 1e-9);
}

#[test]
fn a_generator_needs_no_grid() {
    let desk = study();
    desk.replace("study/own.toml", "[grid]\nshape", "# shape");
    desk.run(REPORT);
    assert_eq!(jobs(&desk)[0][0]["setting"], json!({}));
    assert_mentions(&desk.run("verify out --run-commands"), &["4 rerun rows agree"]);
    desk.run("export --spec study/own.toml --out trials");
    let index = desk.read("trials/own/trials.csv");
    assert!(index.starts_with("file,trial\n") && index.ends_with("trial1.npz,1\n"), "{index}");
}

#[test]
fn a_scorer_that_gives_no_number_fails_its_rows() {
    let desk = study();
    // An archive with no entries is its closing record alone.
    let empty = [b"PK\x05\x06".as_slice(), &[0; 18]].concat();
    std::fs::write(desk.path("study/scores.npz"), empty).unwrap();
    let output = desk.command(REPORT).output().unwrap();
    assert_mentions(&String::from_utf8_lossy(&output.stderr), &["the scorer failed"]);
}
