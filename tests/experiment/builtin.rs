//! The report's specs against the paper's tables, and the reference against the tables of methods.

use std::collections::BTreeMap;
use std::fs;

use ratioprox::experiment::Spec;
use ratioprox::{imaging, recovery};
use serde_json::Value;

fn json(spec: Spec) -> Value {
    serde_json::to_value(spec).unwrap()
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

fn lists(values: &Value, field: &str) -> bool {
    items(values)
        .iter()
        .any(|value| value == field || value.as_f64().is_some_and(|v| field.parse() == Ok(v)))
}

/// The lines of one of the paper's tables, by column name.
fn printed(table: usize) -> Vec<BTreeMap<String, String>> {
    let text = fs::read_to_string(format!("report/paper/table{table}.csv")).unwrap();
    let mut lines = text.lines().filter(|line| !line.starts_with('#'));
    let header = lines.next().unwrap().split(',').map(String::from);
    lines.map(|line| header.clone().zip(line.split(',').map(String::from)).collect()).collect()
}

#[test]
fn every_printed_row_has_its_setting_method_and_parameters() {
    let ids = ["support", "noisy-dct", "noisy-gaussian", "deblur", "deblur-noisy"];
    let mut count = 0;
    for ((table, id), trials) in (1..).zip(ids).zip([50, 20, 20, 1, 1]) {
        let spec = json(Spec::builtin(id).unwrap());
        assert_eq!(spec["trials"], trials);
        for row in printed(table) {
            let admits = |grid: &Value| {
                row.iter().all(|(key, field)| grid[key].is_null() || lists(&grid[key], field))
            };
            assert!(admits(&spec["grid"]), "{id} lacks the setting of {row:?}");
            let method =
                items(&spec["method"]).iter().find(|method| method["name"] == row["method"]);
            if let Some(name) = method.expect(&row["method"])["table"].as_str() {
                let case = items(&spec["tables"][name]).iter().find(|case| admits(&case["when"]));
                for key in ["lambda", "rho"] {
                    assert_eq!(case.unwrap()[key].as_f64(), row[key].parse().ok(), "{row:?}");
                }
            }
            count += 1;
        }
    }
    assert_eq!(count, 60 + 72 + 20 + 20 + 40);
}

#[test]
fn auto_is_in_every_comparison_and_sees_nothing_of_the_truth() {
    // The convergence experiment follows three algorithms on one objective, which `auto` lacks.
    for id in Spec::builtin_ids().into_iter().filter(|&id| id != "convergence") {
        let spec = json(Spec::builtin(id).unwrap());
        let is_auto = |method: &&Value| method["name"].as_str().unwrap().starts_with("auto");
        let ours: Vec<_> = items(&spec["method"]).iter().filter(is_auto).collect();
        assert!(ours.iter().any(|method| method["name"] == "auto"), "{id}");
        for method in ours {
            let unaided = ["oracle_stop", "start", "table"].iter().all(|key| method[key].is_null());
            assert!(unaided && method["knows"] != "sigma", "{id}: {method}");
        }
    }
}

#[test]
fn the_reference_covers_every_method() {
    let mut covered = Vec::new();
    for file in fs::read_dir("report/reference/specs").unwrap() {
        let spec = json(Spec::load(file.unwrap().path()).unwrap());
        for method in items(&spec["method"]) {
            let solver = method.get("solver").unwrap_or(&method["name"]).as_str().unwrap();
            covered.push((spec["grid"].get("image").is_some(), solver.to_owned()));
        }
    }
    for (images, names) in [(false, recovery::method_names()), (true, imaging::method_names())] {
        for name in names {
            let is_covered = covered.contains(&(images, name.into()));
            assert!(is_covered, "add `{name}` to report/reference/specs, and run `make reference`");
        }
    }
}
