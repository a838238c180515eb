//! The rows of commands are cached, sharded and verified like those of built-in methods.

use ratioprox::io::read_matrix;
use ratioprox::ndarray::arr0;

use super::scripts::{REPORT, job_counts, prepare, rows_of, script, study};
use crate::assert_mentions;
use crate::command::Desk;

const TUNED: &str = "weight = [1, 2, 3] }\n[tune]\ntrials = 1\nminimise = 'relative_error'";

/// How many jobs the generator, the method and the scorer get in one more run.
fn rerun(desk: &Desk) -> [usize; 3] {
    desk.run(REPORT);
    job_counts(desk)
}

fn edit(desk: &Desk, name: &str) {
    let name = format!("study/{name}");
    desk.write(&name, &(desk.read(&name) + "# edited\n"));
}

#[test]
fn an_edit_reruns_what_the_file_made_and_nothing_else() {
    let desk = study();
    assert_eq!(rerun(&desk), [4, 4, 8]);
    assert_eq!(rerun(&desk), [0, 0, 0]);
    // The scorer's count shows that `l1` is left alone.
    for (name, counts) in [
        ("method.sh", [4, 4, 4]),
        ("helper.sh", [4, 4, 4]),
        ("generate.sh", [4, 4, 8]),
        ("score.sh", [4, 4, 8]),
        ("own.toml", [0, 0, 0]),
    ] {
        edit(&desk, name);
        assert_eq!(rerun(&desk), counts, "{name}");
    }
    for (from, to, counts) in [
        ("weight = 1", "weight = [1, 2]", [4, 4, 4]),
        ("trials = 2", "trials = 3", [2, 4, 6]),
        ("inputs", "timeout = 99\ninputs", [0, 0, 0]),
        ("inputs", "version = '2'\ninputs", [6, 12, 12]),
    ] {
        desk.replace("study/own.toml", from, to);
        assert_eq!(rerun(&desk), counts, "{to}");
    }
}

#[test]
fn kept_answers_are_scored_anew_without_their_methods() {
    let desk = study();
    desk.replace("study/own.toml", "trials", "keep_answers = true\ntrials");
    rerun(&desk);
    let answers = read_matrix(desk.path("out/answers/own.npy")).unwrap().into_array().unwrap();
    assert_eq!(answers.column(0).to_vec(), [2.0, 1.0].repeat(4));

    prepare(&desk, "other", &[("loss", arr0(4.0).into_dyn())]);
    script(&desk, "score", r#"cp other.npz "$output""#);
    assert_eq!(rerun(&desk), [4, 0, 8]);
    // A merged or copied run has the answers in its files alone.
    std::fs::remove_file(desk.path("out/.ratioprox/journal-2")).unwrap();
    desk.replace("study/own.toml", "trials", "scores = ['distance']\ntrials");
    assert_eq!(rerun(&desk), [4, 0, 8]);
    let row = rows_of(&desk, "mine").rows()[0].clone();
    assert_eq!(
        ["loss", "distance", "gain"].map(|name| row.number(name)),
        [Some(4.0), Some(1.0), None]
    );
    desk.run("report --spec study/own.toml --out fresh");
    assert_eq!(desk.digests("out"), desk.digests("fresh"));

    let mut bytes = std::fs::read(desk.path("out/answers/own.npy")).unwrap();
    *bytes.last_mut().unwrap() ^= 1;
    std::fs::write(desk.path("out/answers/own.npy"), bytes).unwrap();
    assert_mentions(&desk.exits(1, "verify out"), &["own.npy does not match"]);
}

#[test]
fn rows_are_not_paired_across_a_generator_that_ignores_its_seed() {
    let desk = study();
    rerun(&desk);
    let (a, x) = (ratioprox::ndarray::Array2::eye(3), ratioprox::ndarray::array![0.0, 5.0, 0.0]);
    prepare(
        &desk,
        "trial",
        &[("A", a.into_dyn()), ("b", x.clone().into_dyn()), ("x", x.into_dyn())],
    );
    edit(&desk, "method.sh");
    assert_eq!(rerun(&desk), [4, 4, 8]);
}

#[test]
fn tuned_shards_merge_into_the_whole_run_which_computes_nothing_more() {
    let desk = study();
    desk.replace("study/own.toml", "weight = 1 }", TUNED);
    desk.replace("study/own.toml", "trials", "keep_answers = true\ntrials");
    for options in ["--out whole", "--shard 0/2 --out a", "--shard 1/2 --out b"] {
        desk.run(&format!("report --spec study/own.toml {options}"));
    }
    job_counts(&desk);
    desk.run("merge b a --out out");
    assert_eq!(desk.read("out/manifest.json"), desk.read("whole/manifest.json"));
    assert!(rows_of(&desk, "mine").rows().iter().all(|row| row.number("weight") == Some(2.0)));
    assert_eq!(desk.read("out/results/own.tuning.csv").lines().count(), 1 + 2 * 3);
    assert_eq!(rerun(&desk), [0, 0, 0]);
    assert_mentions(&desk.run("verify out --run-commands"), &["14 rerun rows agree"]);

    desk.edit_json("whole/manifest.json", |json| {
        json["experiments"][0]["choices"][0]["parameters"]["weight"] = 3.into();
    });
    assert_mentions(&desk.exits(1, "verify whole"), &["do not follow from the tuning trials"]);
    edit(&desk, "method.sh");
    desk.run("report --spec study/own.toml --shard 1/2 --out b");
    assert_mentions(&desk.exits(2, "merge a b --out mixed"), &["other input files"]);
}

#[test]
fn verify_starts_no_command_unless_asked() {
    let desk = study();
    rerun(&desk);
    assert_mentions(&desk.run("verify out"), &["--run-commands", "verified in part"]);
    desk.run("diff out out");
    assert_eq!(job_counts(&desk), [0; 3]);
    assert_mentions(&desk.run("verify out --run-commands"), &["8 rerun rows agree"]);
    assert_eq!(job_counts(&desk), [4, 4, 8]);

    // On built-in trials, the built-in methods can be rerun alone.
    desk.replace("study/own.toml", "generator", "# generator");
    desk.replace("study/own.toml", "shape =", "matrix = 'gaussian'\nm = 2\nn = 3\ns = 1\n#");
    desk.replace("study/own.toml", "weight = 1 }", TUNED);
    rerun(&desk);
    assert_mentions(&desk.run("verify out"), &["`mine` is a command", "2 rerun rows agree"]);
    assert_eq!(job_counts(&desk), [0; 3]);
}

#[test]
fn an_edited_script_is_told_from_one_that_does_not_repeat_itself() {
    let desk = study();
    rerun(&desk);
    std::fs::rename(desk.path("study"), desk.path("moved")).unwrap();
    desk.run("verify out --run-commands --inputs moved");
    std::fs::rename(desk.path("moved"), desk.path("study")).unwrap();

    std::fs::copy(desk.path("study/answer-2.npz"), desk.path("study/answer-1.npz")).unwrap();
    assert_mentions(&desk.exits(1, "verify out --run-commands"), &["does not reproduce"]);
    edit(&desk, "method.sh");
    let causes = ["the file `method.sh` has changed", "its mean went from 0.5 to 0"];
    assert_mentions(&desk.exits(1, "verify out --run-commands"), &causes);
}
