//! `verify` passes an untouched run, and names the smallest change.

use std::fs::{self, File};

use ratioprox::polars::prelude::{Column, DataFrame, ParquetWriter};

use crate::assert_mentions;
use crate::command::Desk;

fn stored() -> Desk {
    let desk = Desk::new();
    desk.run("report --spec small.toml --spec pictures.toml --out out");
    assert_mentions(&desk.run("verify out"), &["26 rerun rows agree"]);
    desk
}

fn write_parquet(desk: &Desk, id: &str, mut frame: DataFrame) {
    let file = File::create(desk.path(&format!("out/results/{id}.parquet"))).unwrap();
    ParquetWriter::new(file).finish(&mut frame).unwrap();
}

/// Changes the last value of a column of a Parquet file by one part in 1e9, and returns both values.
fn nudge(desk: &Desk, id: &str, column: &str) -> [String; 2] {
    let results = desk.open("out").results(id).unwrap().clone();
    let mut values: Vec<_> = results.rows().iter().map(|row| row.number(column).unwrap()).collect();
    let old = values.pop().unwrap();
    values.push(old * (1.0 + 1e-9));
    let mut frame = results.frame().unwrap();
    frame.with_column(Column::new(column.into(), &values)).unwrap();
    write_parquet(desk, id, frame);
    [old, values[values.len() - 1]]
        .map(|value| ratioprox::experiment::Value::from(value).to_string())
}

#[test]
fn one_part_in_a_billion_is_named_with_both_values() {
    let desk = stored();
    let [old, new] = nudge(&desk, "small", "relative_error");
    let what = format!("relative_error is {new} in the stored run, but {old} in the rerun");
    let place = "small: matrix = dct, m = 16, n = 64, e = 2, d = 1, s = 6, trial 2, method h2-apg";
    assert_mentions(&desk.exits(1, "verify out"), &[place, &what, "does not match its digest"]);

    let desk = stored();
    let [old, new] = nudge(&desk, "pictures", "psnr");
    assert_mentions(&desk.exits(1, "verify out"), &["image = ridges", "psnr", &old, &new]);
}

#[test]
fn a_change_to_the_csv_file_alone_is_found() {
    let desk = stored();
    let old = desk.open("out").experiments()[1].rows()[0].number("psnr").unwrap();
    desk.replace("out/results/pictures.csv", &old.to_string(), &(old * (1.0 + 1e-9)).to_string());
    assert_mentions(&desk.exits(1, "verify out"), &["psnr", "in the CSV file"]);
}

#[test]
fn rows_that_match_their_digests_must_still_match_a_rerun() {
    let desk = stored();
    desk.replace("out/manifest.json", "\"seed\": 2025", "\"seed\": 1");
    let findings = desk.exits(1, "verify out");
    assert!(findings.contains("in the rerun") && !findings.contains("digest"), "{findings}");

    let desk = stored();
    desk.replace("out/manifest.json", "\"trials\": 3", "\"trials\": 4");
    assert_mentions(&desk.exits(1, "verify out"), &["trial 3", "but not in the stored run"]);
}

#[test]
fn images_from_another_processor_get_a_tolerance_and_signals_none() {
    // A slightly different weight stands in for different rounding.
    let status = |from: &str, to: &str, elsewhere: bool| {
        let desk = stored();
        desk.replace("out/manifest.json", from, to);
        if elsewhere {
            desk.replace("out/manifest.json", "\"processor\": \"", "\"processor\": \"other ");
        }
        desk.command("verify out").output().unwrap().status.code().unwrap()
    };
    assert_eq!(status(" 0.1\n", " 0.1000001\n", true), 0);
    assert_eq!(status(" 0.1\n", " 0.1000001\n", false), 1);
    assert_eq!(status(" 0.1\n", " 0.11\n", true), 1);
    assert_eq!(status(" 0.001\n", " 0.001000000001\n", true), 1);
}

#[test]
fn lost_and_damaged_files_are_named() {
    for name in ["results/small.parquet", "results/small.csv", "samples/pictures.0.original.png"] {
        let (desk, file) = (stored(), format!("out/{name}"));
        let bytes = fs::read(desk.path(&file)).unwrap();
        fs::write(desk.path(&file), &bytes[..bytes.len() / 2]).unwrap();
        desk.exits(1, "verify out");
        fs::remove_file(desk.path(&file)).unwrap();
        assert_mentions(&desk.exits(1, "verify out"), &[name]);
    }
    assert_mentions(&Desk::new().exits(2, "verify absent"), &["manifest.json is missing"]);
}

#[test]
fn swapped_rows_are_found_in_either_file() {
    let desk = stored();
    let table = desk.read("out/results/small.csv");
    let mut lines: Vec<_> = table.lines().collect();
    lines.swap(1, 4);
    desk.write("out/results/small.csv", &(lines.join("\n") + "\n"));
    assert_mentions(&desk.exits(1, "verify out"), &["small.csv", "not in the order"]);

    let desk = stored();
    let frame = desk.open("out").results("small").unwrap().frame().unwrap();
    write_parquet(&desk, "small", frame.reverse());
    assert_mentions(&desk.exits(1, "verify out"), &["small.parquet", "not in the order"]);
}

#[test]
fn an_added_column_is_found_in_either_file() {
    let desk = stored();
    desk.write("out/results/small.csv", &desk.read("out/results/small.csv").replace('\n', ",a\n"));
    assert_mentions(&desk.exits(1, "verify out"), &["small.csv", "its columns are not"]);

    let desk = stored();
    let mut frame = desk.open("out").results("small").unwrap().frame().unwrap();
    frame.with_column(Column::new("bonus".into(), [1.0; 18])).unwrap();
    write_parquet(&desk, "small", frame);
    assert_mentions(&desk.exits(1, "verify out"), &["small.parquet", "its columns are not"]);
}

#[test]
fn a_dropped_experiment_is_found_with_or_without_its_files() {
    let desk = stored();
    desk.edit_json("out/manifest.json", |json| {
        _ = json["experiments"].as_array_mut().unwrap().pop()
    });
    assert_mentions(&desk.exits(1, "verify out"), &["pictures.parquet", "does not list"]);
    fs::remove_dir_all(desk.path("out/.ratioprox")).unwrap();
    for extension in ["csv", "parquet"] {
        fs::remove_file(desk.path(&format!("out/results/pictures.{extension}"))).unwrap();
    }
    assert_mentions(&desk.exits(1, "verify out"), &["list of experiments"]);
}

#[test]
fn any_label_verifies() {
    let desk = Desk::new();
    let labels = ["'=1+1", "=1+1", "''=1", "-1", "1.50", " a ", "a,\"b\"", "@x", "NaN", "ℓ₁"];
    let methods = labels.map(|label| format!("[[method]]\nname = {label:?}\nsolver = 'l1'\n"));
    desk.write("small.toml", &(desk.read("small.toml") + &methods.concat()));
    desk.run("report --spec small.toml --trials 1 --out out");
    assert_eq!(desk.open("out").experiments()[0].methods()[3..], labels);
    assert_mentions(&desk.run("verify out"), &["26 rerun rows agree"]);
}

#[test]
fn a_manifest_without_experiments_does_not_verify() {
    let desk = Desk::new();
    desk.run("report --spec small.toml --out out");
    desk.edit_json("out/manifest.json", |json| json["experiments"] = serde_json::json!([]));
    assert_mentions(&desk.exits(1, "verify out"), &["lists no experiment"]);
}
