//! The starters in `examples/starters` run, each in its own language.

use std::process::Command;

use ratioprox::experiment::{Spec, Value};
use ratioprox::ndarray::Array1;
use ratioprox::operator::DenseMatrix;

/// Runs a starter, unless the command `probe` shows that its interpreter is missing.
fn check(language: &str, probe: &[&str]) {
    let output = Command::new(probe[0]).args(&probe[1..]).output();
    if !output.is_ok_and(|output| output.status.success()) {
        return eprintln!("skipped: the {language} starter needs `{}` to work", probe.join(" "));
    }
    let spec = Spec::load(format!("examples/starters/{language}/experiment.toml")).unwrap();
    // Values of every kind must get through the starter's reader of jobs.
    let spec = spec.free_grid("text", ["a \"b\", {c}: \\ é"]).free_grid("switch", [true]);
    let spec = spec.free_grid("spikes", [3]).free_grid("small", [-1.5e-9]).trials(4).keep_answers();
    let results = ratioprox::experiment::Experiment::new(spec).threads(1).run().unwrap();
    for row in results.rows().iter().chain(results.tuning().unwrap().rows()) {
        assert_eq!(row.get("note"), &Value::Null, "{row:?}");
    }
    let omp = results.select("method", "omp").unwrap();
    assert_ne!(omp.rows()[0].answer(), omp.rows()[1].answer(), "the trials must differ");
    assert!(omp.rows().iter().any(|row| row.number("relative_error").unwrap() < 0.05));

    // A new process draws the last trial again, so the generator must have followed its seed.
    let row = omp.rows().last().unwrap();
    let (trial, x) = (results.trial(row).unwrap(), row.answer().unwrap());
    let largest = |values: Array1<f64>| values.fold(0.0, |most: f64, value| most.max(value.abs()));
    assert_eq!(row.number("largest_error"), Some(largest(x - &trial.truth)));
    assert_eq!(trial.problem.noise(), Some(0.02));
    // Least squares leaves a residual that is orthogonal to the chosen columns.
    let a = DenseMatrix::from_operator(&**trial.problem.operator()).to_array();
    let correlations = a.t().dot(&(a.dot(x) - trial.problem.b()));
    assert!(largest(correlations * x) < 1e-10);
    assert_eq!(row.number("iterations"), Some(x.iter().filter(|&&x| x != 0.0).count() as f64));
}

#[test]
fn python() {
    check("python", &["python3", "-c", "import numpy"]);
}

#[test]
fn octave() {
    check("octave", &["octave-cli", "--version"]);
}

#[test]
fn r() {
    check("r", &["Rscript", "--version"]);
}
