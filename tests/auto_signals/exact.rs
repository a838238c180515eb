//! Exact data, and the certificate.

use ratioprox::metrics::{SUCCESS_THRESHOLD, relative_error, support};
use ratioprox::ndarray::{Array1, Array2};
use ratioprox::random::Rng;
use ratioprox::recovery::{Auto, Control, Iterate, LA1, Parameters, Solver, solver};
use ratioprox::trial::Design;
use ratioprox::{Status, Stop};

use crate::support::*;

#[test]
fn certifies_problems_that_l_a1_misses_whether_or_not_it_is_told_that_they_are_exact() {
    let mut missed = 0;
    for (e, d, s) in [(1.0, 1.0, 14), (10.0, 1.0, 18), (10.0, 3.0, 22), (20.0, 3.0, 22)] {
        for index in 0..2 {
            let trial = Design::dct(64, 1024, e).sparsity(s).range(d).trial(5, index).unwrap();
            let rival = LA1::default().solve(&trial.problem).unwrap();
            missed += usize::from(relative_error(&rival.x, &trial.truth) > SUCCESS_THRESHOLD);
            let (told, untold) = (auto(&trial.problem), auto(&without_level(&trial.problem)));
            assert_eq!((told.noise, untold.noise), (None, Some(0.0)));
            for solution in [told, untold] {
                assert_eq!(solution.status, Status::Certified);
                assert_near(&solution, &trial.truth, 1e-9);
            }
        }
    }
    assert!(missed >= 3, "only {missed} of the problems were hard");
}

#[test]
fn a_hopeless_problem_gets_an_exact_fit_that_is_called_approximate() {
    let trial = Design::dct(32, 256, 1.0).sparsity(24).range(0.0).trial(5, 0).unwrap();
    let solution = auto(&trial.problem);
    assert_eq!(solution.status, Status::Approximate);
    assert!(solution.residual < 1e-9 && solution.nonzeros() <= 32 && !solution.notes.is_empty());
}

#[test]
fn no_certificate_is_wrong_on_very_coherent_or_very_sparse_matrices() {
    let (mut rng, mut verdicts) = (Rng::new(1), [0, 0]);
    for index in 0..60 {
        let design = match index % 3 {
            0 => Design::dct(24, 96, 5.0 + index as f64).gap(1),
            1 => Design::dct(24, 96, 8.0).gap(1).range(8.0),
            _ => {
                let ones = Array2::from_shape_simple_fn((16, 48), || f64::from(rng.below(6) == 0));
                // An entry in a column of zeros is never measured.
                let fill = |(i, j): (usize, usize)| ones[(i, j)].max(f64::from(i == j % 16));
                Design::with_matrix(Array2::from_shape_fn((16, 48), fill), "ones")
            }
        };
        let trial = design.sparsity(2 + index % 7).trial(5, index as u64).unwrap();
        let solution = auto(&trial.problem);
        verdicts[usize::from(solution.status == Status::Certified)] += 1;
        if solution.status == Status::Certified {
            assert_near(&solution, &trial.truth, 1e-5);
        }
    }
    assert!(verdicts.iter().all(|&count| count >= 5), "{verdicts:?}");
}

#[test]
fn a_duplicate_of_a_chosen_column_is_named_and_bars_the_certificate() {
    let mut rng = Rng::new(2);
    let (mut a, mut x) = (gaussian(20, 50, &mut rng), Array1::zeros(50));
    (x[3], x[17], x[30]) = (1.0, -2.0, 0.5);
    let twin = &a.column(17) * -3.0;
    a.column_mut(41).assign(&twin);
    let solution = auto(&problem(&a, &a.dot(&x)));
    assert_eq!((solution.status, solution.nonzeros()), (Status::Converged, 3));
    assert!(matches!(solution.lookalikes[..], [(17, 41) | (41, 17)]), "{:?}", solution.lookalikes);
}

#[test]
fn rounded_data_give_the_true_support_and_no_certificate() {
    let single = |value: f64| f64::from(value as f32);
    let printed = |value: f64| format!("{value:.4e}").parse().unwrap();
    for (round, tolerance) in [(single as fn(f64) -> f64, 1e-6), (printed, 1e-4)] {
        for m in [40, 300] {
            let mut rng = Rng::new(3);
            let (a, x) = (gaussian(m, 120, &mut rng), spikes(120, 6, &mut rng));
            let untold = problem(a.mapv(round), &a.dot(&x).mapv(round));
            for solution in [auto(&untold), auto(&untold.with_noise(0.0).unwrap())] {
                assert_eq!(
                    (solution.status, support(&solution.x)),
                    (Status::Converged, support(&x))
                );
                assert_near(&solution, &x, tolerance);
                assert!(
                    solution.noise.is_some_and(|noise| noise > 0.0 && noise < 10.0 * tolerance)
                );
            }
        }
    }
}

#[test]
fn a_limit_a_start_and_an_observer_are_honoured() {
    let trial = Design::dct(64, 1024, 1.0).sparsity(24).range(0.0).trial(5, 0).unwrap();
    let hasty = Auto::default().stop(Stop::default().max_iterations(3));
    let mut seen = Vec::new();
    let mut keep = |iterate: Iterate| seen.push(iterate.x.to_vec());
    let cut = hasty.solve_with(&trial.problem, Control::new().observe(&mut keep)).unwrap();
    assert_eq!((cut.status, cut.iterations), (Status::Limit, 3));
    assert_eq!(seen.last(), Some(&cut.x.to_vec()));
    let helped = hasty.solve_from(&trial.problem, trial.truth.view()).unwrap();
    assert_eq!(helped.status, Status::Certified);
}

#[test]
fn ablations_have_their_own_names_and_do_less() {
    let trial = Design::dct(64, 1024, 10.0).sparsity(20).range(1.0).trial(5, 0).unwrap();
    let run = |name| solver(name, &Parameters::default()).unwrap().solve(&trial.problem).unwrap();
    for (name, certified) in [("auto", true), ("auto-no-ratio", true), ("auto-l1-only", false)] {
        let solution = run(name);
        assert_eq!((&*solution.method, solution.status == Status::Certified), (name, certified));
    }
}

#[test]
fn an_exact_fit_is_made_sparser_where_columns_span_others() {
    let mut rng = Rng::new(3);
    for _ in 0..8 {
        let mut rows: Vec<usize> = (0..256).collect();
        let rows: Vec<_> = (0..48).map(|_| rows.swap_remove(rng.below(rows.len()))).collect();
        let entry = |(i, j): (usize, usize)| 1.0 - 2.0 * f64::from((rows[i] & j).count_ones() % 2);
        let (hadamard, x) = (Array2::from_shape_fn((48, 256), entry), spikes(256, 12, &mut rng));
        let solution = auto(&problem(&hadamard, &hadamard.dot(&x)));
        assert!(solution.nonzeros() <= 12, "{solution}");
    }
}

#[test]
fn zeros_and_ones_in_both_a_and_x_bar_the_certificate() {
    let mut rng = Rng::new(4);
    let a = Array2::from_shape_simple_fn((30, 60), || rng.below(2) as f64);
    let x = spikes(60, 4, &mut rng);
    assert_eq!(auto(&problem(&a, &a.dot(&x))).status, Status::Certified);
    let ones = x.mapv(|entry| f64::from(entry != 0.0));
    let solution = auto(&problem(&a, &a.dot(&ones)));
    assert_near(&solution, &ones, 1e-9);
    assert_eq!(solution.status, Status::Converged);
}

#[test]
fn data_that_no_nonnegative_signal_gives_are_reported() {
    let a = gaussian(20, 50, &mut Rng::new(5)).abs();
    let negative = problem(&a, &-&a.column(3)).nonnegative().with_noise(0.0).unwrap();
    let solution = auto(&negative);
    assert_eq!(solution.status, Status::Approximate);
    assert!(solution.notes[0].starts_with("No nonnegative x"), "{solution}");
}
