//! Statuses that would mislead: certificates among whole numbers, and verdicts on feasibility.

use ratioprox::Status;
use ratioprox::Stop;
use ratioprox::metrics::relative_error;
use ratioprox::ndarray::{Array1, Array2};
use ratioprox::random::Rng;
use ratioprox::recovery::{Auto, Intercept, Parameters, Problem, Solution, Solver, solver};

use crate::support::*;

fn run(name: &str, lambda: Option<f64>, problem: &Problem) -> Solution {
    let mut parameters = Parameters::default();
    parameters.lambda = lambda;
    solver(name, &parameters).unwrap().solve(problem).unwrap()
}

#[test]
fn no_certificate_is_wrong_among_whole_numbers_in_any_units() {
    let (mut rng, mut coincidences) = (Rng::new(1), 0);
    let method = Auto::default().stop(Stop::default().max_iterations(3));
    for case in 0..1000 {
        let (m, n) = (6 + rng.below(10), 30 + rng.below(90));
        let mut a = Array2::from_shape_simple_fn((m, n), || match case % 4 {
            0 => rng.sign(),
            1 => rng.below(2) as f64,
            2 => f64::from(rng.below(5) == 0),
            _ => rng.below(3) as f64 - 1.0,
        });
        let largest = [1, 3, 9][rng.below(3)];
        let mut x = spikes(n, 1 + rng.below(6), &mut rng)
            .mapv(|x| if x == 0.0 { 0.0 } else { x.signum() * (1 + rng.below(largest)) as f64 });
        let mut units = |length| Array1::from_shape_simple_fn(length, || 0.1 + 9.0 * rng.uniform());
        let (columns, rows, whole) = (units(n), units(m), units(1)[0]);
        if case % 5 >= 1 {
            (a, x) = (a * &columns, x / &columns * whole);
        }
        if case % 5 == 2 {
            a = &a * &rows.insert_axis(ratioprox::ndarray::Axis(1));
        }
        let given = problem(&a, &a.dot(&x));
        let solution = match case % 5 {
            3 => Intercept(method.clone()).solve(&given).unwrap(),
            _ => method.solve(&given).unwrap(),
        };
        let is_wrong = relative_error(&solution.x, &x) > 1e-6;
        assert!(!(is_wrong && solution.status == Status::Certified), "case {case}: {solution}");
        if is_wrong && solution.residual < 1e-9 && 2 * solution.nonzeros() <= m {
            coincidences += 1;
            assert!(case % 5 != 0 || solution.probabilities.is_none(), "case {case}: {solution}");
        }
    }
    assert!(coincidences >= 50, "only {coincidences} problems had another sparse fit");
}

#[test]
fn one_generic_side_is_enough_for_a_certificate() {
    let mut rng = Rng::new(2);
    for k in [1, 2, 3, 6] {
        let (a, x) = (gaussian(30, 80, &mut rng), spikes(80, k, &mut rng));
        let whole = x.mapv(f64::round);
        assert_eq!(auto(&problem(&a, &a.dot(&whole))).status, Status::Certified);
        let signs = a.mapv(f64::signum);
        let is_certified = auto(&problem(&signs, &signs.dot(&x))).status == Status::Certified;
        assert_eq!(is_certified, k > 1, "a single value is whole in some unit");
    }
}

#[test]
fn exact_mixtures_of_overlapping_peaks_are_feasible() {
    let mut rng = Rng::new(3);
    for case in 0..40 {
        let (m, n, width) = (40 + rng.below(60), 40 + rng.below(80), 0.02 + 0.1 * rng.uniform());
        let place = |i: usize, count: usize| i as f64 / count as f64;
        let a = Array2::from_shape_fn((m, n), |(i, j)| {
            (-((place(i, m) - place(j, n)) / width).powi(2)).exp()
        });
        let b = a.dot(&spikes(n, 1 + case % 8, &mut rng).abs());
        for name in ["l1", "l-a1", "d-qp", "spgl1", "auto"] {
            let solution = run(name, None, &problem(&a, &b).nonnegative());
            assert!(
                solution.status.has_answer() && solution.x.iter().all(|&x| x >= 0.0),
                "{case}: {solution}"
            );
            assert!(solution.residual < 1e-6 * b.dot(&b).sqrt(), "{case}: {solution}");
        }
    }
}

#[test]
fn a_lambda_of_zero_means_least_squares() {
    let mut rng = Rng::new(4);
    let (mut a, b) = (gaussian(50, 8, &mut rng), noise(50, 1.0, &mut rng));
    let double = &a.column(2) * 2.0;
    a.column_mut(5).assign(&double);
    for given in [problem(&a, &b), problem(&a, &b).nonnegative()] {
        let solution = run("l1", Some(0.0), &given);
        assert_eq!((solution.status, solution.x[2]), (Status::Converged, 0.0));
        for (slope, x) in given.gradient(&solution.x).unwrap().iter().zip(&solution.x) {
            assert!(slope.abs() < 1e-9 || (given.is_nonnegative() && *x == 0.0 && *slope > 0.0));
        }
    }
}

#[test]
fn a_converged_answer_that_leaves_most_of_b_names_the_cause() {
    let mut rng = Rng::new(5);
    let (a, x) = (gaussian(120, 20, &mut rng), spikes(20, 3, &mut rng).abs());
    let (b, pure) = (a.dot(&x), noise(120, 1.0, &mut rng));
    for (name, lambda, given, cause) in [
        ("l1", Some(150.0), problem(&a, &b), "a smaller λ"),
        ("h2-apg", Some(1e4), problem(&a, &b), "a smaller λ"),
        ("l1", Some(0.1), problem(&a, &-&b).nonnegative(), "negative"),
        ("spgl1", None, problem(&a, &b).with_noise(1.7).unwrap(), "noise level"),
        ("l1", Some(0.0), problem(&a, &(&b + 30.0)), "intercept"),
        ("l1", Some(0.0), problem(&a, &pure), "mostly noise"),
    ] {
        let solution = run(name, lambda, &given);
        assert!(
            solution.warnings.iter().any(|text| text.contains(cause)),
            "{solution}: {:?}",
            solution.warnings
        );
    }
    assert!(run("l1", Some(1.0), &problem(&a, &b)).warnings.is_empty());
}

#[test]
fn no_certificate_is_wrong_where_whole_numbers_stand_beside_others() {
    let (mut rng, mut wrong) = (Rng::new(4), 0);
    let method = Auto::default().stop(Stop::default().max_iterations(3));
    for case in 0..600 {
        let a = Array2::from_shape_simple_fn((8, 48), || rng.below(2) as f64);
        let mut x = Array1::zeros(48);
        (x[3], x[16], x[21]) = (1.0, 1.0, [std::f64::consts::PI, 1234.567][case % 2]);
        let solution = method.solve(&problem(&a, &a.dot(&x))).unwrap();
        // A sparser answer than x is the sparsest fit, which is all that a certificate claims.
        let is_rival = relative_error(&solution.x, &x) > 1e-6 && solution.nonzeros() == 3;
        assert!(!(is_rival && solution.status == Status::Certified), "case {case}: {solution}");
        wrong += usize::from(is_rival);
    }
    assert!(wrong >= 10, "only {wrong} coincidences were met");
}

#[test]
fn a_method_without_a_stopping_rule_refuses_one() {
    let mut parameters = Parameters::default();
    parameters.max_iter = Some(1);
    for name in ["omp", "lasso-cv", "relaxed-lasso"] {
        let refusal = solver(name, &parameters).err().unwrap().to_string();
        assert!(refusal.contains("takes no max-iter"), "{refusal}");
    }
}
