//! The built-in matrices, signals, noise and scores, each against its definition.

use ratioprox::operator::DenseMatrix;
use ratioprox::prelude::*;
use sha2::{Digest, Sha256};

/// The first trial of a spec with these keys in its grid, and its matrix.
fn draw(grid: &str) -> (Trial, Array2<f64>) {
    let text = format!("id = 'a'\ngrid = {{ {grid} }}\nmethod = [{{ name = 'oracle' }}]");
    let results = Spec::from_toml(&text).unwrap().run().unwrap();
    let trial = results.trial(&results.rows()[0]).unwrap();
    let a = DenseMatrix::from_operator(&**trial.problem.operator()).to_array();
    (trial, a)
}

fn matrix(name: &str) -> Array2<f64> {
    draw(&format!("matrix = '{name}', m = 16, n = 32, s = 2")).1
}

fn signal(keys: &str) -> Array1<f64> {
    draw(&format!("matrix = 'gaussian', m = 16, n = 32, s = 8, {keys}")).0.truth
}

/// 20,000 values of the noise, over the RMS of Ax, and the deviation that methods are told, likewise.
fn noise(keys: &str) -> (Array1<f64>, f64) {
    let (trial, a) = draw(&format!("matrix = 'gaussian', m = 20000, n = 2, s = 1, {keys}"));
    let clean = a.dot(&trial.truth);
    ((&trial.problem.b() - &clean) / rms(&clean), trial.problem.noise().unwrap() / rms(&clean))
}

fn rms(values: &Array1<f64>) -> f64 {
    (values.dot(values) / values.len() as f64).sqrt()
}

#[test]
fn matrices_have_their_structure() {
    for name in ["bernoulli", "hadamard"] {
        assert!(matrix(name).iter().all(|entry| entry.abs() == 0.25), "{name}");
    }
    assert!(matrix("bernoulli").mean().unwrap().abs() < 0.04);
    for name in ["fourier", "hadamard"] {
        let a = matrix(name);
        assert!((a.dot(&a.t()) - 2.0 * Array2::<f64>::eye(16)).iter().all(|e| e.abs() < 1e-12));
    }
    // A sinusoid of frequency w has x[j − 1] + x[j + 1] = 2·cos(w)·x[j], also around its ends.
    for row in matrix("fourier").rows() {
        let sums = Array1::from_iter((0..32).map(|j| row[(j + 31) % 32] + row[(j + 1) % 32]));
        assert!(rms(&(&sums - &row * (sums.dot(&row) / row.dot(&row)))) < 1e-12);
    }
    let toeplitz = matrix("toeplitz");
    assert_eq!(toeplitz.slice(s![1.., 1..]), toeplitz.slice(s![..-1, ..-1]));
    assert_ne!(toeplitz[(0, 1)], toeplitz[(1, 0)]);

    let (_, a) = draw("matrix = 'correlated', r = 0.7, m = 20000, n = 4, s = 1");
    for ((i, j), sum) in a.t().dot(&a).indexed_iter() {
        assert!((sum / 20000.0 - 0.7_f64.powi(i.abs_diff(j) as i32)).abs() < 0.04);
    }
}

#[test]
fn signals_have_their_structure() {
    let nonzeros = |x: &[f64]| x.iter().filter(|&&x| x != 0.0).count();
    let mut blocks: Vec<_> = signal("block = 4").to_vec().chunks(4).map(nonzeros).collect();
    blocks.retain(|&count| count > 0);
    assert_eq!(blocks, [4, 4]);
    let sizes = |keys| {
        let mut sizes = signal(keys).mapv(f64::abs).to_vec();
        sizes.sort_by(|a, b| b.total_cmp(a));
        sizes
    };
    assert_eq!(sizes("signal = 'equal'"), [&[1.0; 8][..], &[0.0; 24]].concat());
    for (rank, size) in (1..).zip(sizes("signal = 'compressible', decay = 2")) {
        assert!((size - (8.0 / f64::from(rank)).powi(2).min(1.0)).abs() < 1e-12);
    }
}

#[test]
fn noise_has_its_level_its_tails_and_its_outliers() {
    let beyond = |noise: &Array1<f64>, size| noise.iter().filter(|e| e.abs() > size).count();
    let (gaussian, told) = noise("snr_db = 20");
    assert!((told - 0.1).abs() < 1e-12 && (rms(&gaussian) - 0.1).abs() < 0.002);
    // Student's t with 5 degrees of freedom has a variance of 5/3, and 1% of it lies beyond 4.032.
    let one_percent = 0.1 * 4.032 * 0.6_f64.sqrt();
    let (heavy, _) = noise("snr_db = 20, tails = 5");
    assert!(
        (150..250).contains(&beyond(&heavy, one_percent)) && beyond(&gaussian, one_percent) < 70
    );
    let (gross, told) = noise("outliers = 0.05");
    assert_eq!(([1e-9, 10.0, 20.0].map(|size| beyond(&gross, size)), told), ([1000, 1000, 0], 0.0));
}

/// The reference run covers the other families. A change here needs a new revision of the generator.
#[test]
fn revision_1_draws_these_very_trials() {
    let mut hash = Sha256::new();
    for keys in [
        "matrix = 'bernoulli', block = 2, snr_db = 10",
        "matrix = 'fourier', signal = 'equal', noise = 0.1, tails = 3",
        "matrix = 'hadamard', signal = 'compressible', outliers = 0.25",
        "matrix = 'toeplitz'",
        "matrix = 'correlated'",
    ] {
        let (trial, _) = draw(&format!("m = 8, n = 16, s = 4, {keys}"));
        trial.truth.iter().chain(trial.problem.b()).for_each(|x| hash.update(x.to_le_bytes()));
    }
    assert_eq!(&format!("{:x}", hash.finalize())[..16], "d61acd479c9ceec0");
}

const SCORED: &str = "id = 'scored'
trials = 6
scores = ['output_snr_db', 'support_f1', 'iterations_to_tolerance', 'seconds_to_tolerance']
success_threshold = 0.05
grid = { matrix = 'bernoulli', m = 24, n = 48, s = [2, 16], snr_db = 40 }
method = [{ name = 'h2-fbs', lambda = 0.005, start = 'zero', tol = 0, max_iter = 2000 }]";

#[test]
fn further_scores_follow_from_the_usual_ones() {
    let results = Spec::from_toml(SCORED).unwrap().run().unwrap();
    for row in results.rows() {
        let [s, error, missing, wrong, snr, f1] =
            ["s", "relative_error", "missing", "misidentified", "output_snr_db", "support_f1"]
                .map(|name| row.number(name).unwrap());
        assert!((snr + 20.0 * error.log10()).abs() < 1e-9);
        let (precision, recall) = ((s - missing) / (s - missing + wrong), (s - missing) / s);
        assert!((f1 - 2.0 / (1.0 / precision + 1.0 / recall)).abs() < 1e-12);
        assert_eq!(row.succeeded(), error <= 0.05);
        assert!(row.number("seconds_to_tolerance") <= row.number("seconds"));
    }
    let is_lenient = |row: &Row| row.succeeded() && row.number("relative_error") > Some(0.005);
    assert!(results.rows().iter().any(is_lenient));
    assert!(results.rows().iter().any(|row| row.number("seconds_to_tolerance").is_none()));
}

#[test]
fn the_iterations_to_the_tolerance_are_the_fewest_that_reach_it() {
    let first_row = |limit: f64| {
        let spec = Spec::from_toml(&SCORED.replace("2000", &limit.to_string())).unwrap();
        spec.trials(1).run().unwrap().rows()[0].clone()
    };
    let needed = first_row(2000.0).number("iterations_to_tolerance").unwrap();
    assert!(first_row(needed).succeeded() && !first_row(needed - 1.0).succeeded());
}
