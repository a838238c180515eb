//! `ratioprox recover`, `generate` and `completions`.

mod groups;
mod tuning;

use ratioprox::io;
use ratioprox::ndarray::{Array1, Array2, Axis, concatenate, stack};

use crate::support::{Folder, assert_close};

const GENERATE: &str = "generate --matrix gaussian --rows 24 --cols 48 --sparsity 3";

/// A folder with `A.npy`, `b.npy` and `x.npy`, and those arrays.
fn problem() -> (Folder, Array2<f64>, Array1<f64>, Array1<f64>) {
    let folder = Folder::new();
    folder.run(&format!("{GENERATE} --seed 1 --out .")).succeeds();
    let a = io::read_matrix(folder.path("A.npy")).unwrap().into_array().unwrap();
    let [b, x] = ["b.npy", "x.npy"].map(|name| io::read_vector(folder.path(name)).unwrap());
    (folder, a, b, x)
}

fn solve(folder: &Folder, a: &Array2<f64>, b: &Array1<f64>, options: &str) -> crate::support::Run {
    io::write_array(folder.path("A2.npy"), a).unwrap();
    io::write_array(folder.path("b2.csv"), b).unwrap();
    folder.run(&format!("recover A2.npy b2.csv {options}"))
}

#[test]
fn generate_follows_its_settings_and_seed() {
    let (folder, a, b, x) = problem();
    assert_eq!((a.dim(), x.iter().filter(|value| **value != 0.0).count()), ((24, 48), 3));
    assert_close(&a.dot(&x), &b);
    for (seed, is_same) in [(1, true), (2, false)] {
        folder.run(&format!("{GENERATE} --seed {seed} --out again")).succeeds();
        assert_eq!(io::read_vector(folder.path("again/b.npy")).unwrap() == b, is_same);
    }
    folder.refuses("generate --matrix dct --rows 8 --cols 16 --sparsity 17 --out new", "17");
    folder.refuses(
        "generate --matrix dct --rows 1000000 --cols 1000000 --sparsity 1 --out new",
        "1000000",
    );
    folder.refuses(&format!("{GENERATE} --coherence 5 --out new"), "--coherence is for");
}

#[test]
fn the_answer_is_printed_or_written_in_any_format() {
    let (folder, _, _, x) = problem();
    assert_close(&folder.run("recover A.npy b.npy").vector(), &x);
    for name in ["out.npy", "out.mat", "out.csv"] {
        assert_eq!(
            folder.run(&format!("recover A.npy b.npy -o {name} --plot fit.svg")).succeeds().out,
            ""
        );
        assert_close(&io::read_vector(folder.path(name)).unwrap(), &x);
    }
    assert!(std::fs::read_to_string(folder.path("fit.svg")).unwrap().contains("fitted"));
}

#[test]
fn every_method_reports_its_true_residual() {
    let (folder, a, b, _) = problem();
    for method in ratioprox::recovery::method_names() {
        let json =
            folder.run(&format!("recover A.npy b.npy --method {method} --json -o out.npy")).json();
        let x = io::read_vector(folder.path("out.npy")).unwrap();
        let residual = (a.dot(&x) - &b).fold(0.0, |norm: f64, value| norm.hypot(*value));
        assert!((json["residual"].as_f64().unwrap() - residual).abs() < 1e-9, "{json}");
        assert_eq!(json["nonzeros"], x.iter().filter(|value| **value != 0.0).count());
        assert!(
            json["method"] == method && json["seconds"].is_f64() && json["iterations"].is_u64(),
            "{json}"
        );
    }
}

#[test]
fn units_zeros_and_repeated_rows_do_not_matter() {
    let (folder, a, b, x) = problem();
    assert_eq!(solve(&folder, &a, &(&b * 0.0), "").vector(), &x * 0.0);
    assert_close(&solve(&folder, &a, &(&b * 1e-9), "").vector(), &(&x * 1e-9));
    let units = Array1::from_shape_fn(48, |j| 10_f64.powi(j as i32 % 7 - 3));
    assert_close(&solve(&folder, &(&a * &units), &b, "").vector(), &(&x / &units));
    let mut emptied = a.clone();
    emptied.column_mut(x.iter().position(|&value| value == 0.0).unwrap()).fill(0.0);
    assert_close(&solve(&folder, &emptied, &b, "").vector(), &x);
    assert_close(
        &solve(&folder, &concatenate![Axis(0), a, a, a], &concatenate![Axis(0), b, b, b], "")
            .vector(),
        &x,
    );
}

#[test]
fn several_columns_are_several_problems() {
    let (folder, _, b, x) = problem();
    io::write_array(folder.path("B.csv"), &stack![Axis(1), b, &b * -2.0]).unwrap();
    let json = folder.run("recover A.npy B.csv -o X.mat --json").json();
    assert_eq!(
        (json["nonzeros"].as_u64(), json["problems"][1]["nonzeros"].as_u64()),
        (Some(6), Some(3))
    );
    let answers = io::read_matrix(folder.path("X.mat:x")).unwrap().into_array().unwrap();
    assert_close(&answers.column(1).to_owned(), &(&x * -2.0));
}

#[test]
fn the_summary_names_the_chosen_columns() {
    let (folder, a, _, x) = problem();
    io::write_array(folder.path("A.csv"), &a).unwrap();
    let header: Vec<_> = (1..=48).map(|j| format!("gene{j}")).collect();
    folder.write(
        "A.csv",
        header.join(",") + "\n" + &std::fs::read_to_string(folder.path("A.csv")).unwrap(),
    );
    let run =
        folder.run("recover A.csv b.npy").succeeds().says("header on line 1").says("certified");
    for (name, value) in header.iter().zip(x) {
        assert_eq!(run.err.contains(&format!("{name} (")), value != 0.0, "{}", run.err);
    }
}

#[test]
fn an_offset_a_sign_and_a_basis_are_honoured() {
    let (folder, a, b, x) = problem();
    let json = solve(&folder, &a, &(&b + 5.0), "--intercept --json -o out.mat").json();
    assert!((json["intercept"].as_f64().unwrap() - 5.0).abs() < 1e-8);
    assert_close(&io::read_vector(folder.path("out.mat:x")).unwrap(), &x);
    assert_close(&solve(&folder, &a, &a.dot(&x.abs()), "--nonnegative").vector(), &x.abs());
    let wave =
        Array1::from_shape_fn(48, |j| (std::f64::consts::PI * 5.0 * (j as f64 + 0.5) / 48.0).cos());
    assert_close(&solve(&folder, &a, &a.dot(&wave), "--basis dct").vector(), &wave);
    let steps = Array2::from_shape_fn((48, 48), |(i, j)| f64::from(i >= j));
    io::write_array(folder.path("steps.npy"), &steps).unwrap();
    let step = steps.column(20).to_owned();
    assert_close(&solve(&folder, &a, &a.dot(&step), "--basis steps.npy").vector(), &step);
}

#[test]
fn how_a_run_ended_is_never_silent() {
    let (folder, a, b, _) = problem();
    let limited = "recover A.npy b.npy --method h2-fbs --lambda 0.01 --start zero --tol 0 --max-iter 3 --json";
    let json = folder.run(limited).says("warning: the iteration limit").json();
    assert!(json["status"] == "limit" && json["iterations"] == 3, "{json}");
    let unmoved =
        folder.run("recover A.npy b.npy --method h2-apg --lambda 1e-12 --start x.npy --json");
    assert!(
        unmoved.says("stopped where it started").json()["distance_from_start"].as_f64().unwrap()
            < 1e-6
    );
    let (tall, clashing) = (concatenate![Axis(0), a, a], concatenate![Axis(0), b, &b + 1.0]);
    assert_eq!(solve(&folder, &tall, &clashing, "--method l1 -o none.npy").status, Some(1));
    assert!(!folder.path("none.npy").exists());
}

#[test]
fn bad_input_is_refused_before_anything_is_written() {
    let (folder, ..) = problem();
    folder.write("short.csv", "1\n2\n");
    for (arguments, words) in [
        ("short.csv -o out.npy", "has 24 rows and 48 columns, but b (short.csv) has 2 entries"),
        ("x.npy", "transpose"),
        ("missing.csv", "missing.csv"),
        ("b.npy --method h2-agp", "did you mean `h2-apg`"),
        ("b.npy --method h2-apg --lambda -1e-3", "lambda must be"),
        ("b.npy --noise -1", "not negative"),
        ("b.npy --method h2-apg --start short.csv", "short.csv"),
        ("b.npy -o b.npy", "never overwritten"),
        ("b.npy -o out.xlsx", "must end in"),
        ("b.npy -o nowhere/out.npy", "nothing can be written"),
        ("b.npy -o out.npy --plot fit.png", ".svg"),
    ] {
        folder.refuses(&format!("recover A.npy {arguments}"), words);
    }
}

#[test]
fn completions_know_the_methods() {
    assert!(Folder::new().run("completions bash").succeeds().out.contains("h2-apg"));
}

#[test]
fn a_column_of_the_table_can_be_b() {
    let (folder, a, b, x) = problem();
    let table = concatenate![Axis(1), b.insert_axis(Axis(1)), a];
    io::write_array(folder.path("all.csv"), &table).unwrap();
    let header: String = (1..=48).map(|j| format!(",g{j}")).collect();
    let rows = std::fs::read_to_string(folder.path("all.csv")).unwrap();
    folder.write("all.csv", format!("y{header}\n{rows}"));
    assert_close(&folder.run("recover all.csv all.csv:y").says("left out of A").vector(), &x);
}

#[test]
fn each_panel_names_its_column_of_b() {
    let (folder, _, b, _) = problem();
    io::write_array(folder.path("B.csv"), &stack![Axis(1), b, &b * -2.0]).unwrap();
    folder.run("recover A.npy B.csv --plot fit.svg").succeeds();
    let svg = std::fs::read_to_string(folder.path("fit.svg")).unwrap();
    assert!(svg.contains("Column 1 of b") && svg.contains("Column 2 of b"));
}

#[test]
fn an_infeasible_run_still_prints_its_json() {
    let (folder, a, b, _) = problem();
    let (tall, clashing) = (concatenate![Axis(0), a, a], concatenate![Axis(0), b, &b + 1.0]);
    for method in ["l1", "d-lpmm"] {
        let run =
            solve(&folder, &tall, &clashing, &format!("--method {method} --noise 0.05 --json"));
        assert!(run.status == Some(1) && run.out.contains("\"infeasible\""), "{}", run.err);
        assert!(!run.err.contains("give --noise"), "{}", run.err);
    }
}
