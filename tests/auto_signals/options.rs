//! The intercept, the basis, and λ from the data.

use std::f64::consts::PI;

use ratioprox::Status;
use ratioprox::metrics::support;
use ratioprox::ndarray::{Array1, Array2};
use ratioprox::operator::SparseMatrix;
use ratioprox::random::Rng;
use ratioprox::recovery::{
    Auto, Basis, InBasis, Intercept, Parameters, Problem, Solution, Solver, method_names, solver,
};
use ratioprox::trial::Design;

use crate::support::*;

const PENALISED: [&str; 7] =
    ["h1-fbs", "h2-fbs", "h1-apg", "h2-apg", "h1-admm", "h2-admm", "l1-l2"];

fn run(name: &str, problem: &Problem) -> Solution {
    solver(name, &Parameters::default()).unwrap().solve(problem).unwrap()
}

/// The signal with these DCT-II coefficients, from the definition.
fn cosines(c: &Array1<f64>) -> Array1<f64> {
    let (n, atoms) = (c.len() as f64, support(c));
    let atom = |i: usize, k: usize| {
        (if k == 0 { 1.0 } else { 2.0 } / n).sqrt() * (PI * (i as f64 + 0.5) * k as f64 / n).cos()
    };
    Array1::from_shape_fn(c.len(), |i| atoms.iter().map(|&k| c[k] * atom(i, k)).sum())
}

#[test]
fn every_method_works_with_an_intercept_and_a_basis_at_once() {
    let mut rng = Rng::new(1);
    let (a, x) = (gaussian(40, 75, &mut rng), cosines(&spikes(75, 3, &mut rng)));
    let given = problem(&a, &(a.dot(&x) - 50.0));
    let mut parameters = Parameters::default();
    (parameters.intercept, parameters.basis) = (true, Some(Basis::Dct));
    for name in method_names() {
        let solution = solver(name, &parameters).unwrap().solve(&given).unwrap();
        assert_near(&solution, &x, 2e-3);
        let offset = solution.intercept.unwrap();
        let residual = a.dot(&solution.x) + offset - given.b();
        assert!((offset + 50.0).abs() < 1e-2, "{name}: {offset}");
        assert!((residual.dot(&residual).sqrt() - solution.residual).abs() < 1e-9, "{name}");
    }
}

#[test]
fn a_mixture_is_read_from_a_spectrum_on_a_baseline() {
    let mut rng = Rng::new(2);
    let mut library = Array2::<f64>::zeros((300, 60));
    for mut spectrum in library.columns_mut() {
        for _ in 0..4 {
            let (centre, width) = (300.0 * rng.uniform(), 8.0 + 25.0 * rng.uniform());
            spectrum +=
                &Array1::from_shape_fn(300, |i| (-((i as f64 - centre) / width).powi(2)).exp());
        }
    }
    let x = spikes(60, 4, &mut rng).abs();
    library.column_mut(x.iter().position(|&x| x == 0.0).unwrap()).fill(0.3);
    let untold = problem(&library, &(library.dot(&x) + noise(300, 0.01, &mut rng) - 7.0));
    for given in [untold.clone(), untold.nonnegative()] {
        let solution = Intercept(Auto::default()).solve(&given).unwrap();
        assert_eq!(support(&solution.x), support(&x));
        assert!((solution.intercept.unwrap() + 7.0).abs() < 0.01);
        assert!((solution.noise.unwrap() - 0.01).abs() < 0.002);
    }
}

#[test]
fn a_signal_is_filled_in_from_its_samples_at_any_length() {
    let mut rng = Rng::new(3);
    for (m, n, k) in [(1, 1, 1), (40, 128, 5), (50, 211, 5), (600, 6001, 20)] {
        let c = spikes(n, k, &mut rng);
        let (x, places) = (cosines(&c), support(&spikes(n, m, &mut rng)));
        let mask =
            SparseMatrix::from_triplets(m, n, places.iter().enumerate().map(|(i, &j)| (i, j, 1.0)));
        let given = problem(mask.unwrap(), &places.iter().map(|&j| x[j]).collect());
        let solution = InBasis(Basis::Dct, Auto::default()).solve(&given).unwrap();
        assert_near(&solution, &x, 1e-9);
        assert_eq!(support(&solution.coefficients.unwrap()), support(&c));
    }
}

#[test]
fn a_matrix_of_atoms_may_be_overcomplete_but_must_fit() {
    let mut rng = Rng::new(4);
    let (a, atoms) = (gaussian(30, 50, &mut rng), gaussian(50, 80, &mut rng));
    let x = atoms.dot(&spikes(80, 4, &mut rng));
    let given = problem(&a, &a.dot(&x));
    let solution = InBasis(Basis::matrix(&atoms), Auto::default()).solve(&given).unwrap();
    assert_eq!((solution.status, solution.nonzeros()), (Status::Certified, 4));
    assert_near(&solution, &x, 1e-10);
    let refused = InBasis(Basis::matrix(atoms.t()), Auto::default()).solve(&given);
    assert!(refused.unwrap_err().to_string().contains("transposed"));
}

#[test]
fn lambda_from_the_data_suits_any_units() {
    let mut rng = Rng::new(5);
    let (a, x) = (gaussian(48, 128, &mut rng), spikes(128, 5, &mut rng));
    for (deviation, tolerance) in [(0.0, 1e-3), (0.1, 0.06)] {
        let b = a.dot(&x) + noise(48, deviation, &mut rng);
        for name in PENALISED {
            let plain = run(name, &problem(&a, &b));
            assert!(
                plain.lambda.is_some_and(|lambda| lambda > 0.0) && plain.nonzeros() < 20,
                "{plain}"
            );
            assert_near(&plain, &x, tolerance);
            let scaled = run(name, &problem(&a * 1e3, &(&b * 1e-5)));
            assert_near(&scaled, &(&plain.x * 1e-8), 1e-4);
        }
    }
}

#[test]
fn mba_estimates_the_level_that_it_is_not_given() {
    let trial = Design::dct(64, 256, 1.0).sparsity(6).range(1.0).noise(0.01).trial(5, 0).unwrap();
    let solution = run("mba", &without_level(&trial.problem));
    assert!(solution.noise.is_some_and(|noise| (0.007..0.013).contains(&noise)));
    assert_near(&solution, &trial.truth, 0.02);
}
