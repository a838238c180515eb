//! `diff` says which rows moved, by how much, and which verdicts flipped.

use crate::assert_mentions;
use crate::command::Desk;

/// The run `a` of `small.toml`, and the run `b` of it after an edit.
fn two_runs(from: &str, to: &str) -> Desk {
    let desk = Desk::new();
    desk.run("report --spec small.toml --out a");
    desk.replace("small.toml", from, to);
    desk.run("report --spec small.toml --out b");
    desk
}

#[test]
fn other_times_and_titles_are_no_movement() {
    let desk = two_runs("trials", "title = 'Other'\ntrials");
    assert_ne!(desk.read("a/results/small.csv"), desk.read("b/results/small.csv"));
    assert_mentions(&desk.run("diff a b"), &["nothing moved: 18 rows agree"]);
    assert_eq!(desk.json(0, "diff a b --json")["moved"], false);
    assert_mentions(&desk.exits(2, "diff a absent"), &["absent"]);
}

#[test]
fn a_method_that_moved_is_named_with_how_far() {
    let desk = two_runs("1e-3", "1e-1");
    assert_mentions(&desk.exits(1, "diff a b"), &["small, h2-apg: 6 of 6 rows moved"]);
    let [before, after] = ["a", "b"].map(|run| -> Vec<_> {
        let rows = desk.open(run).experiments()[0].select("method", "h2-apg").unwrap();
        rows.rows().iter().map(|row| row.number("residual").unwrap()).collect()
    });
    let largest = before.iter().zip(&after).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
    let json = desk.json(1, "diff a b --json");
    let [moved] = &json["methods"].as_array().unwrap()[..] else { panic!("{json}") };
    let mut columns = moved["columns"].as_array().unwrap().iter();
    let residual = columns.find(|change| change["column"] == "residual").unwrap();
    assert_eq!(residual["largest"], largest);
    let mean = after.iter().sum::<f64>() / 6.0;
    assert!((residual["mean_after"].as_f64().unwrap() - mean).abs() < 1e-12 * mean);
}

#[test]
fn rows_and_experiments_that_came_or_went_are_counted() {
    let desk = two_runs("s = [1, 6]", "s = [6, 2, 3]");
    desk.run("report --spec pictures.toml --out b");
    let text = desk.exits(1, "diff a b");
    assert_mentions(
        &text,
        &["l1: 3 rows are gone, 6 rows are new", "pictures is only in the second"],
    );
    assert!(!text.contains("rows moved"), "the rows of s = 6 are paired wherever they stand");
}

#[test]
fn a_flipped_verdict_is_a_movement() {
    let desk = two_runs("trials", "trials");
    desk.write("a/claims.csv", "id,verdict\nsame,holds\nfaster,holds\n");
    desk.write("b/claims.csv", "verdict,id\nholds,same\ntoo close to call,faster\nholds,new\n");
    let text = desk.exits(1, "diff a b");
    assert_mentions(
        &text,
        &["claim faster: holds → too close to call", "claim new: absent → holds"],
    );
    assert!(!text.contains("same"), "{text}");
}
