//! Basis pursuit.

use ratioprox::Status;
use ratioprox::metrics::relative_error;
use ratioprox::ndarray::{Axis, array, concatenate};
use ratioprox::random::Rng;
use ratioprox::recovery::{BasisPursuit, Problem, Solver};
use ratioprox::trial::Design;

use crate::oracle::{Objective, minimise};
use crate::{draw, entries, gaussian, l1, l2, normals};

fn agrees_with_clarabel(problem: &Problem) {
    let ours = BasisPursuit::default().solve(problem).unwrap();
    let Some(theirs) = minimise(problem, Objective::default(), 0.0) else {
        return assert_eq!(ours.status, Status::Infeasible);
    };
    assert_eq!(ours.status, Status::Converged);
    assert!(
        (l1(&ours.x) / l1(&theirs) - 1.0).abs() < 1e-7,
        "{} against {}",
        l1(&ours.x),
        l1(&theirs)
    );
    assert!(ours.residual < 1e-11 * l2(&problem.b().to_owned()), "residual {}", ours.residual);
    assert!(!problem.is_nonnegative() || ours.x.iter().all(|&x| x >= 0.0));
}

#[test]
fn agrees_with_clarabel_at_the_papers_size() {
    for (e, d, s) in
        [(1.0, 0.0, 6), (1.0, 1.0, 18), (10.0, 3.0, 14), (20.0, 5.0, 10), (20.0, 5.0, 22)]
    {
        for index in 0..2 {
            agrees_with_clarabel(
                &draw(Design::dct(64, 1024, e).range(d).sparsity(s), index).problem,
            );
        }
    }
}

#[test]
fn agrees_with_clarabel_on_small_problems_of_either_sign_rule() {
    let mut rng = Rng::new(1);
    for _ in 0..150 {
        let m = 1 + rng.below(12);
        let n = m + rng.below(25);
        let problem = Problem::new(gaussian(&mut rng, m, n), normals(&mut rng, m)).unwrap();
        agrees_with_clarabel(&problem);
        agrees_with_clarabel(&problem.nonnegative());
    }
}

#[test]
fn ties_from_repeated_columns_and_integer_entries_do_not_stall_it() {
    let mut rng = Rng::new(2);
    for _ in 0..40 {
        let half = gaussian(&mut rng, 8, 30).mapv(f64::round);
        let a = concatenate![Axis(1), half, half, -&half];
        let b = a.dot(&normals(&mut rng, 90).mapv(|x| (0.4 * x).round()));
        if l2(&b) > 0.0 {
            agrees_with_clarabel(&Problem::new(a, b).unwrap());
        }
    }
}

#[test]
fn never_exceeds_the_norm_of_the_truth_on_coherent_matrices() {
    for index in 0..100 {
        let trial =
            draw(Design::dct(64, 1024, 20.0).range(5.0).sparsity(2 + index as usize % 21), index);
        let solution = BasisPursuit::default().solve(&trial.problem).unwrap();
        assert_eq!(solution.status, Status::Converged, "trial {index}");
        assert!(l1(&solution.x) <= l1(&trial.truth) * (1.0 + 1e-7), "trial {index}");
        assert!(solution.residual < 1e-10 * l2(&trial.truth), "trial {index}");
    }
}

#[test]
fn rows_may_be_dependent_and_in_any_units() {
    let trial = draw(Design::gaussian(30, 80, 0.0).sparsity(4), 0);
    let a = entries(&trial.problem);
    let mut a = concatenate![Axis(0), a, &a * 2.0, &a * 0.0];
    for (i, mut row) in a.rows_mut().into_iter().enumerate() {
        row *= 10_f64.powi(i as i32 % 17 - 8);
    }
    for unit in [1e-100, 1.0, 1e100] {
        let problem = Problem::new(&a, a.dot(&trial.truth) * unit).unwrap();
        let solution = BasisPursuit::default().solve(&problem).unwrap();
        assert!(relative_error(&(&solution.x / unit), &trial.truth) < 1e-12);
        assert_eq!(solution.x.iter().filter(|&&x| x != 0.0).count(), 4);
    }
}

#[test]
fn contradictory_rows_are_infeasible() {
    let problem = Problem::new(array![[1.0, 2.0, 3.0], [1.0, 2.0, 3.0]], array![1.0, 2.0]).unwrap();
    assert_eq!(BasisPursuit::default().solve(&problem).unwrap().status, Status::Infeasible);
}

#[test]
fn nonnegative_data_rounded_to_single_precision_are_still_solved() {
    for index in 0..10 {
        let trial = draw(Design::gaussian(30, 40, 0.0).sparsity(4), index);
        let (a, truth) = (entries(&trial.problem), trial.truth.abs());
        let problem = Problem::new(&a, a.dot(&truth).mapv(|b| f64::from(b as f32))).unwrap();
        let solution = BasisPursuit::default().solve(&problem.nonnegative()).unwrap();
        assert!(relative_error(&solution.x, &truth) < 1e-5, "{solution}");
    }
}
