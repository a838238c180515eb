//! Gross errors in b.

use ratioprox::Status;
use ratioprox::metrics::distance;
use ratioprox::ndarray::{Array1, Array2, Axis, stack};
use ratioprox::random::Rng;
use ratioprox::recovery::{
    Auto, Basis, Intercept, Parameters, Problem, Robust, Solution, Solver, solver,
};

use crate::support::*;

/// b with an error of about this size in every twentieth entry, and the places of those.
fn spoiled(b: &Array1<f64>, size: f64, rng: &mut Rng) -> (Array1<f64>, Vec<usize>) {
    let (mut b, rows): (_, Vec<usize>) = (b.clone(), (0..b.len()).step_by(20).collect());
    rows.iter().for_each(|&row| b[row] += size * rng.sign() * (1.0 + rng.uniform()));
    (b, rows)
}

fn warns(solution: &Solution) -> bool {
    solution.warnings.iter().any(|warning| warning.contains("--robust"))
}

#[test]
fn outliers_are_named_and_cost_little_whatever_their_size() {
    let mut rng = Rng::new(1);
    for (m, n, size) in [(100, 200, 5.0), (100, 200, 1e9), (200, 20, 5.0), (80, 40, 300.0)] {
        let (a, x) = (gaussian(m, n, &mut rng), spikes(n, 4, &mut rng));
        let clean = a.dot(&x) + noise(m, 0.3, &mut rng) + 40.0;
        let (b, rows) = spoiled(&clean, size, &mut rng);
        let method = Intercept(Auto::default());
        let [ideal, naive] = [&clean, &b].map(|b| method.solve(&problem(&a, b)).unwrap());
        assert!(warns(&naive) && !warns(&ideal), "{m}×{n}, {size}");
        let robust = Robust(method).solve(&problem(&a, &b)).unwrap();
        assert_eq!(robust.outliers, Some(rows));
        assert!(distance(&robust.x, &x) < 1.5 * distance(&ideal.x, &x) + 0.03, "{m}×{n}, {size}");
    }
}

#[test]
fn clean_data_lose_no_row_and_exact_data_stay_exact() {
    let mut rng = Rng::new(2);
    let (a, x) = (gaussian(80, 160, &mut rng), spikes(160, 5, &mut rng));
    let robust = |b: &Array1<f64>| Robust(Auto::default()).solve(&problem(&a, b)).unwrap();
    let noisy = a.dot(&x) + noise(80, 0.1, &mut rng);
    let kept = robust(&noisy);
    assert_eq!((kept.outliers, kept.x), (Some(vec![]), auto(&problem(&a, &noisy)).x));
    let (b, rows) = spoiled(&a.dot(&x), 0.01, &mut rng);
    let exact = robust(&b);
    assert_near(&exact, &x, 1e-12);
    assert_eq!((exact.outliers, exact.status), (Some(rows), Status::Certified));
}

#[test]
fn any_method_can_be_robust_and_keep_its_signs() {
    let mut rng = Rng::new(3);
    let (a, x) = (gaussian(80, 100, &mut rng), spikes(100, 3, &mut rng).abs());
    let (b, rows) = spoiled(&(a.dot(&x) + noise(80, 0.05, &mut rng)), 30.0, &mut rng);
    let mut parameters = Parameters::default();
    (parameters.robust, parameters.nonnegative) = (true, true);
    for name in ["h2-apg", "lasso-cv", "auto"] {
        let solution = solver(name, &parameters).unwrap().solve(&problem(&a, &b)).unwrap();
        assert_near(&solution, &x, 0.05);
        assert!(solution.x.iter().all(|&x| x >= 0.0));
        assert_eq!(solution.outliers.as_ref(), Some(&rows), "{name}");
    }
}

#[test]
fn joint_vectors_lose_whole_rows() {
    let mut rng = Rng::new(4);
    let (a, x) = (gaussian(40, 30, &mut rng), spikes(30, 3, &mut rng));
    let (first, rows) = spoiled(&(a.dot(&x) + noise(40, 0.05, &mut rng)), 20.0, &mut rng);
    let second = a.dot(&x.abs()) + noise(40, 0.05, &mut rng);
    let joint = Problem::joint(&a, stack![Axis(1), first, second].view()).unwrap();
    assert_eq!(Robust(Auto::default()).solve(&joint).unwrap().outliers, Some(rows));
}

#[test]
fn outliers_are_found_in_a_basis_and_left_out_of_the_folds() {
    let mut rng = Rng::new(5);
    let cosine = |i: usize| (std::f64::consts::PI * 3.0 * (i as f64 + 0.5) / 60.0).cos();
    let x = Array1::from_shape_fn(60, cosine);
    let (b, rows) = spoiled(&(&x + noise(60, 0.05, &mut rng)), 9.0, &mut rng);
    let mut parameters = Parameters::default();
    (parameters.robust, parameters.basis, parameters.cv) = (true, Some(Basis::Dct), Some(3));
    let given = problem(Array2::<f64>::eye(60), &b);
    let solution = solver("omp", &parameters).unwrap().solve(&given).unwrap();
    assert_near(&solution, &x, 0.1);
    assert_eq!(solution.outliers, Some(rows));
    assert!(solution.cv_error.is_some_and(|error| error < 0.02), "{:?}", solution.cv_error);
}
