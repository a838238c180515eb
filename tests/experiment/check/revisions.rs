//! Rows may move only with a revision, and `verify` says which of the two happened.

use ratioprox::experiment::{Verification, Verifier};

use crate::assert_mentions;
use crate::command::Desk;

/// The reference run of release 0.1.0. It must never be renewed.
const RELEASED: &str = "tests/experiment/check/release-0.1.0";

#[track_caller]
fn assert_moved_only_with_a_revision(folder: &str) -> Verification {
    let found = Verifier::default().verify(folder).unwrap();
    assert_eq!(found.faults, [""; 0]);
    if let Some(largest) = found.differences.first() {
        let mut moved: Vec<_> =
            found.differences.iter().map(|one| (&one.experiment, &one.method)).collect();
        moved.sort_unstable();
        moved.dedup();
        panic!(
            "the rows of {moved:?} moved, and no revision did. If that is meant, raise the \
             revision in the table of methods, and run `make reference`. {largest}"
        );
    }
    found
}

#[test]
fn the_reference_rows_move_only_with_a_revision() {
    assert!(assert_moved_only_with_a_revision("report/reference").rerun > 100);
}

#[test]
fn a_run_of_the_release_reproduces_but_for_the_revised_methods() {
    let found = assert_moved_only_with_a_revision(RELEASED);
    assert_eq!(found.rerun, 118);
    // These run at stated parameters, at which the paper's methods never change.
    let signals = ["d-qp", "d-lpmm", "h1-apg", "h1-fbs", "h2-fbs", "l-a1", "l1-l2"];
    for label in signals.into_iter().chain(["h1-admm", "h2-admm", "tv-papc", "tv-papc-anisotropic"])
    {
        assert!(found.changed.iter().all(|moved| moved.method != label), "{label} moved");
    }
}

#[test]
fn an_experiment_dropped_from_a_run_of_the_release_is_found() {
    let desk = Desk::with_copy_of(RELEASED, "old");
    desk.edit_json("old/manifest.json", |json| {
        json["experiments"].as_array_mut().unwrap().truncate(1)
    });
    assert_mentions(&desk.exits(1, "verify old"), &["noisy.parquet", "does not list"]);
}

/// A run whose rows of `h2-apg` are not those of a rerun, as if other code had made them.
fn stored_by_other_code() -> Desk {
    let desk = Desk::new();
    desk.run("report --spec small.toml --out out");
    desk.replace("out/manifest.json", "\"max_iter\": 50", "\"max_iter\": 5");
    desk
}

fn claim_revision_0(desk: &Desk, method: &str) {
    desk.edit_json("out/manifest.json", |json| {
        json["experiments"][0]["revisions"]["methods"][method] = 0.into();
    });
}

#[test]
fn a_revised_method_is_told_from_a_run_that_does_not_reproduce() {
    let desk = stored_by_other_code();
    assert_mentions(&desk.exits(1, "verify out"), &["does not reproduce"]);
    // The revision of another method is no excuse.
    claim_revision_0(&desk, "l1");
    assert_eq!(desk.json(1, "verify out --json")["reproduces"], false);

    claim_revision_0(&desk, "h2-apg");
    let text = desk.exits(1, "verify out");
    let change = "the method `h2-apg` has changed from revision 0 to revision";
    assert_mentions(&text, &[change, "of 6 rows moved", "relative_error moved in", "by at most"]);
    assert!(!text.contains("does not reproduce"), "{text}");
    let json = desk.json(1, "verify out --json");
    assert_eq!([&json["reproduces"], &json["verified"]], [true, false]);
    assert_eq!(json["changed"][0]["method"], "h2-apg");
}

#[test]
fn the_revision_of_a_start_or_of_the_generator_explains_a_move_too() {
    let desk = stored_by_other_code();
    claim_revision_0(&desk, "l-a1");
    assert_mentions(&desk.exits(1, "verify out"), &["small, h2-apg:", "`l-a1` has changed"]);

    let desk = stored_by_other_code();
    desk.replace("out/manifest.json", "\"generator\": 1", "\"generator\": 0");
    assert_mentions(&desk.exits(1, "verify out"), &["the generator of signals has changed"]);
}

#[test]
fn only_a_revised_method_and_those_that_start_from_it_run_again() {
    let desk = Desk::new();
    let seconds = || -> Vec<_> {
        desk.run("report --spec small.toml --out out");
        desk.open("out").experiments()[0].rows().iter().map(|row| row.number("seconds")).collect()
    };
    let before = seconds();
    claim_revision_0(&desk, "l-a1");
    desk.edit_json("out/manifest.json", |json| json["program"]["solver_digest"] = "0123".into());
    assert_mentions(&desk.run("verify out"), &["the rows of `l-a1` have not moved"]);
    // The journal has the rows under this build's revisions.
    std::fs::remove_file(desk.path("out/.ratioprox/journal-2")).unwrap();
    let after = seconds();
    let is_reused = |method: usize| (method..18).step_by(3).all(|row| before[row] == after[row]);
    assert_eq!([0, 1, 2].map(is_reused), [true, false, false]);
}

#[test]
fn an_experiment_with_a_revised_method_is_set_aside_by_the_next_run() {
    let desk = Desk::new();
    desk.run("report --spec small.toml --out out");
    claim_revision_0(&desk, "l1");
    desk.replace("small.toml", "\"small\"", "\"other\"");
    assert_mentions(&desk.run("report --spec small.toml --trials 1 --out out"), &["superseded"]);
    assert!(desk.open("out").results("small").is_none());
    assert!(desk.open("out/.ratioprox/superseded/1").results("small").is_some());
}
