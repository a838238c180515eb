//! Cross-validation, paths along λ, the default λ and predictions.

use ratioprox::metrics::relative_error;
use ratioprox::ndarray::{Array1, Array2, Axis, s};
use ratioprox::penalty::{H2, Penalty};
use ratioprox::random::Rng;
use ratioprox::recovery::{LambdaPath, NewRows, Problem, Request, Solver, solver};
use ratioprox::solve::Observer;
use ratioprox::trial::Design;

use crate::{draw, entries, gaussian, l2, normals, parameters, peak, solve};

/// Data with an offset, of which the first three columns explain most.
fn regression(m: usize, n: usize) -> (Array2<f64>, Array1<f64>) {
    let mut rng = Rng::new(4);
    let a = gaussian(&mut rng, m, n) + 1.0;
    let b = a.slice(s![.., ..3]).sum_axis(Axis(1)) + normals(&mut rng, m) * 0.5 + 10.0;
    (a, b)
}

/// With one fold for each row, the error does not depend on how folds are drawn.
fn leave_one_out(a: &Array2<f64>, b: &Array1<f64>, lambda: f64) -> f64 {
    let m = b.len();
    let squared_error = |row: usize| {
        let others: Vec<usize> = (0..m).filter(|&other| other != row).collect();
        let training = Problem::new(a.select(Axis(0), &others), b.select(Axis(0), &others));
        let lambda = lambda * (m - 1) as f64 / m as f64;
        let fit =
            solve("l1", &training.unwrap(), |p| (p.lambda, p.intercept) = (Some(lambda), true));
        (a.row(row).dot(&fit.x) + fit.intercept.unwrap() - b[row]).powi(2)
    };
    (0..m).map(squared_error).sum::<f64>() / m as f64
}

#[test]
fn held_out_errors_are_those_of_a_plain_loop() {
    // Tall folds are replaced by square ones, and wide ones are not.
    for (m, n) in [(30, 6), (16, 25)] {
        let (a, b) = regression(m, n);
        let (problem, lambdas) = (Problem::new(&a, b.clone()).unwrap(), [12.0, 2.0, 0.3]);
        let expected = lambdas.map(|lambda| leave_one_out(&a, &b, lambda));
        let tuned = solve("l1", &problem, |p| {
            (p.cv, p.intercept, p.lambdas) = (Some(m), true, Some(lambdas.into()));
        });
        for (place, (lambda, error)) in tuned.cv_curve.iter().enumerate() {
            assert!(*lambda == lambdas[place] && (error / expected[place] - 1.0).abs() < 1e-7);
        }
        let best = (0..3).min_by(|&i, &j| expected[i].total_cmp(&expected[j])).unwrap();
        assert_eq!((tuned.lambda, tuned.cv_curve.len()), (Some(lambdas[best]), 3));
        let fixed = solve("l1", &problem, |p| {
            (p.cv, p.intercept, p.lambda) = (Some(m), true, tuned.lambda)
        });
        assert!((fixed.cv_error.unwrap() / expected[best] - 1.0).abs() < 1e-7);
        assert!(relative_error(&tuned.x, &fixed.x) < 1e-8);
    }
}

#[test]
fn every_penalised_method_takes_its_lambda_from_the_folds() {
    let trial = draw(Design::gaussian(40, 50, 0.0).sparsity(3).range(0.3).noise(0.3), 0);
    for name in
        ["h1-fbs", "h2-fbs", "h1-apg", "h2-apg", "h1-admm", "h2-admm", "l1", "l1-l2", "auto"]
    {
        let solution = solve(name, &trial.problem, |p| p.cv = Some(4));
        assert!(relative_error(&solution.x, &trial.truth) < 0.2, "{name}");
        assert!((0.04..0.25).contains(&solution.cv_error.unwrap()), "{name}: {solution:?}");
        assert_eq!(solution.lambda.is_some(), name != "auto");
    }
    for folds in [1, 41] {
        let method = solver("l1", &parameters(|p| p.cv = Some(folds)));
        assert!(method.and_then(|method| method.solve(&trial.problem)).is_err());
    }
}

#[test]
fn each_point_of_a_path_is_stationary() {
    for (m, n) in [(25, 40), (50, 8)] {
        let problem = draw(Design::gaussian(m, n, 0.3).sparsity(3).noise(0.3), 1).problem;
        let lasso = LambdaPath::new("l1", &parameters(|_| ()), &problem).unwrap();
        for (point, &lambda) in lasso.points.iter().zip(&lasso.lambdas) {
            let gradient = problem.gradient(&point.x).unwrap();
            assert!(peak(&gradient) <= lambda * (1.0 + 1e-6));
            assert!((gradient.dot(&point.x) + lambda * crate::l1(&point.x)).abs() < 1e-6);
        }
        let ratio = LambdaPath::new("h2-apg", &parameters(|_| ()), &problem).unwrap();
        let step = 0.99 / problem.squared_norm();
        for (point, &lambda) in ratio.points.iter().zip(&ratio.lambdas).take(30) {
            let mut next = (&point.x - problem.gradient(&point.x).unwrap() * step).to_vec();
            H2.prox(&mut next, step * lambda, &mut Vec::new());
            assert!(l2(&(Array1::from(next) - &point.x)) <= 1e-4 * l2(&point.x), "λ = {lambda}");
            assert!((point.residual - problem.residual_norm(&point.x)).abs() < 1e-10);
        }
        for path in [lasso, ratio] {
            assert!(path.lambdas.is_sorted_by(|a, b| a > b));
            assert!(path.points[0].nonzeros() == 0 && path.points.last().unwrap().nonzeros() > 3);
        }
    }
}

/// Like gene data: few rows, many columns that share a few factors, and a weak, dense signal.
#[test]
fn the_default_lambda_predicts_no_worse_than_the_mean() {
    let (mut rng, (m, n)) = (Rng::new(8), (40, 150));
    for strength in [0.0, 0.3, 1.0] {
        let factors = gaussian(&mut rng, m + 400, 4);
        let a = factors.dot(&gaussian(&mut rng, 4, n)) + gaussian(&mut rng, m + 400, n) + 6.0;
        let b = &factors.column(0) * strength + normals(&mut rng, m + 400) * 0.5 + 8.0;
        let ((seen, new), (known, unknown)) =
            (a.view().split_at(Axis(0), m), b.view().split_at(Axis(0), m));
        let problem = Problem::new(seen.to_owned(), known.to_owned()).unwrap();
        let fit = solve("h2-apg", &problem, |p| p.intercept = true);
        let error = l2(&(new.dot(&fit.x) + fit.intercept.unwrap() - unknown));
        let of_mean = l2(&(&unknown - known.mean().unwrap()));
        let allowed = if strength < 1.0 { 1.0 + 1e-9 } else { 0.8 };
        assert!(error <= allowed * of_mean, "{strength}: {error} against {of_mean}");
    }
}

#[test]
fn predictions_match_columns_by_name() {
    let problem = draw(Design::gaussian(20, 3, 0.0).sparsity(2).noise(0.1), 0).problem;
    let names = |names: &[&str]| Some(names.iter().map(|name| name.to_string()).collect());
    let mut request = Request::new("auto", parameters(|p| p.intercept = true)).unwrap();
    request.column_names = names(&["a", "b", "c"]);
    let recovery = request.run(&problem, Observer::default()).unwrap();
    let expected = entries(&problem).dot(&recovery.whole.x) + recovery.whole.intercept.unwrap();
    let mut rows = NewRows::new(entries(&problem).select(Axis(1), &[2, 0, 0, 1]));
    rows.column_names = names(&["c", "other", "a", "b"]);
    let found = recovery.predict(&rows).unwrap().column(0).mapv(|entry| entry.re);
    assert!(relative_error(&found, &expected) < 1e-12);
    for (given, words) in [
        (names(&["c", "other", "a", "d"]), "no column `b`"),
        (names(&["c", "a", "a", "b"]), "several columns are named `a`"),
        (None, "4 columns, but A has 3"),
    ] {
        rows.column_names = given;
        assert!(recovery.predict(&rows).unwrap_err().to_string().contains(words), "{words}");
    }
}
