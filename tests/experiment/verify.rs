//! `verify` passes an untouched run, and names the smallest change.

use std::fs::{self, File};

use ratioprox::polars::prelude::{Column, ParquetWriter};

use crate::assert_mentions;
use crate::command::Desk;

fn stored() -> Desk {
    let desk = Desk::new();
    desk.run("report --spec small.toml --spec pictures.toml --out out");
    assert_mentions(&desk.run("verify out"), &["26 rerun rows agree"]);
    desk
}

/// Changes the last value of a column of a Parquet file by one part in 1e9, and returns both values.
fn nudge(desk: &Desk, id: &str, column: &str) -> [String; 2] {
    let results = desk.open("out").results(id).unwrap().clone();
    let mut values: Vec<_> = results.rows().iter().map(|row| row.number(column).unwrap()).collect();
    let old = values.pop().unwrap();
    values.push(old * (1.0 + 1e-9));
    let mut frame = results.frame().unwrap();
    frame.with_column(Column::new(column.into(), &values)).unwrap();
    let file = File::create(desk.path(&format!("out/results/{id}.parquet"))).unwrap();
    ParquetWriter::new(file).finish(&mut frame).unwrap();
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
