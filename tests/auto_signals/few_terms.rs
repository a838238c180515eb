//! Small models: under a limit on the nonzeros, and where the rest is a systematic error.

use ratioprox::metrics::support;
use ratioprox::ndarray::{Array1, Array2, Axis, array, s};
use ratioprox::random::Rng;
use ratioprox::recovery::{Auto, MaxNonzeros, Parameters, Solver, solver};

use crate::support::*;

/// Samples of the Lorenz system, by the classical Runge–Kutta method.
fn lorenz(count: usize, step: f64) -> Array2<f64> {
    let slope = |u: &Array1<f64>| {
        array![10.0 * (u[1] - u[0]), u[0] * (28.0 - u[2]) - u[1], u[0] * u[1] - 8.0 / 3.0 * u[2]]
    };
    let (mut samples, mut u) = (Array2::zeros((count, 3)), array![-8.0, 7.0, 27.0]);
    for mut sample in samples.rows_mut() {
        sample.assign(&u);
        let first = slope(&u);
        let second = slope(&(&u + &first * (step / 2.0)));
        let third = slope(&(&u + &second * (step / 2.0)));
        let fourth = slope(&(&u + &third * step));
        u = &u + (first + (second + third) * 2.0 + fourth) * (step / 6.0);
    }
    samples
}

#[test]
fn the_lorenz_equations_are_found_from_differenced_samples() {
    let all = (0..216).map(|code| [code / 36, code / 6 % 6, code % 6]);
    let powers: Vec<[i32; 3]> = all.filter(|powers| powers.iter().sum::<i32>() <= 5).collect();
    let terms: [&[[i32; 3]]; 3] =
        [&[[0, 1, 0], [1, 0, 0]], &[[0, 1, 0], [1, 0, 0], [1, 0, 1]], &[[0, 0, 1], [1, 1, 0]]];
    let mut rng = Rng::new(1);
    for (step, deviation) in [(0.01, 0.0), (0.005, 0.001)] {
        let samples = lorenz(1502, step) + gaussian(1502, 3, &mut rng) * deviation;
        let library = Array2::from_shape_fn((1500, powers.len()), |(i, j)| {
            (0..3).map(|axis| samples[(i + 1, axis)].powi(powers[j][axis])).product::<f64>()
        });
        let slopes = (&samples.slice(s![2.., ..]) - &samples.slice(s![..-2, ..])) / (2.0 * step);
        for (slope, terms) in slopes.columns().into_iter().zip(terms) {
            let solution = auto(&problem(&library, &slope.to_owned()));
            let found: Vec<_> = solution.chosen().iter().map(|&j| powers[j]).collect();
            assert_eq!(found, terms, "step {step}");
            assert!(solution.notes.iter().any(|note| note.contains("systematic")));
        }
    }
}

#[test]
fn real_traces_beside_a_large_term_are_no_systematic_error() {
    let mut rng = Rng::new(2);
    let peaks = Array2::from_shape_fn((400, 24), |(i, j)| {
        (-((i as f64 - 16.0 * j as f64) / 12.0).powi(2)).exp()
    });
    for a in [gaussian(400, 24, &mut rng), peaks] {
        let mut x = spikes(24, 8, &mut rng).abs();
        let first = support(&x)[0];
        x[first] = 500.0;
        for deviation in [0.0, 0.001] {
            let b = a.dot(&x) + noise(400, deviation, &mut rng);
            assert_near(&auto(&problem(&a, &b)), &x, 1e-5);
        }
    }
}

#[test]
fn a_limit_gives_the_best_subset_and_what_it_costs() {
    let mut rng = Rng::new(3);
    for _ in 0..10 {
        let a = gaussian(60, 9, &mut rng) + gaussian(60, 1, &mut rng);
        let b = a.dot(&noise(9, 1.0, &mut rng));
        let least_squares = |columns: &[usize]| {
            let mut parameters = Parameters::default();
            parameters.lambda = Some(0.0);
            let given = problem(a.select(Axis(1), columns), &b);
            solver("l1", &parameters).unwrap().solve(&given).unwrap().residual
        };
        let triples = (0..9).flat_map(|i| (0..i).flat_map(move |j| (0..j).map(move |k| [i, j, k])));
        let best = triples.map(|columns| least_squares(&columns)).fold(f64::INFINITY, f64::min);
        let small = MaxNonzeros(3, Auto::default()).solve(&problem(&a, &b)).unwrap();
        assert_eq!(small.chosen().len(), 3);
        assert!((small.residual / best - 1.0).abs() < 1e-9, "{small} against {best}");
        assert!((small.error_increase.unwrap() * 60.0 / best / best - 1.0).abs() < 1e-9);
    }
}

#[test]
fn a_limit_that_is_met_costs_nothing_and_none_may_be_zero() {
    let mut rng = Rng::new(4);
    let (a, x) = (gaussian(40, 90, &mut rng), spikes(90, 3, &mut rng));
    let (given, mut parameters) = (problem(&a, &(a.dot(&x) + 5.0)), Parameters::default());
    (parameters.max_nonzeros, parameters.intercept) = (Some(3), true);
    let solution = solver("auto", &parameters).unwrap().solve(&given).unwrap();
    assert_near(&solution, &x, 1e-12);
    assert_eq!(solution.error_increase, Some(0.0));
    parameters.max_nonzeros = Some(0);
    assert!(solver("auto", &parameters).is_err());
}
