//! The lasso, SPGL1 and the refit.

use ratioprox::Status;
use ratioprox::metrics::{relative_error, support};
use ratioprox::ndarray::{Array1, Axis, concatenate};
use ratioprox::operator::{Operator, SparseMatrix};
use ratioprox::random::Rng;
use ratioprox::recovery::{BasisPursuit, Lasso, Problem, Refit, Solver, Spgl1, feasible_start};
use ratioprox::trial::Design;

use crate::oracle::{Objective, minimise};
use crate::{draw, entries, gaussian, l1, l2, normals, peak};

/// How far x is from the lasso's optimality condition, as a share of λ.
fn violation(problem: &Problem, x: &Array1<f64>, lambda: f64) -> f64 {
    let gradient = problem.gradient(x).unwrap() / lambda;
    let each = x.iter().zip(gradient).map(|(&x, g)| match x {
        0.0 if problem.is_nonnegative() => -g - 1.0,
        0.0 => g.abs() - 1.0,
        _ => (g + x.signum()).abs(),
    });
    each.fold(0.0, f64::max)
}

#[test]
fn the_lasso_meets_its_optimality_condition() {
    let mut rng = Rng::new(3);
    let mut problems =
        vec![draw(Design::dct(64, 1024, 15.0).range(3.0).sparsity(12).noise(0.01), 0).problem];
    for (m, n) in [(1, 1), (5, 40), (40, 5), (20, 20), (150, 1000)] {
        let half = gaussian(&mut rng, m, n);
        let problem =
            Problem::new(concatenate![Axis(1), half, half], normals(&mut rng, m)).unwrap();
        problems.extend([problem.clone().nonnegative(), problem]);
    }
    for problem in problems {
        let largest = peak(&problem.gradient(&Array1::zeros(problem.shape().1)).unwrap());
        for lambda in [1.5, 0.3, 1e-2, 1e-5].map(|share| share * largest) {
            let solution = Lasso::new(lambda).solve(&problem).unwrap();
            assert_eq!(solution.status, Status::Converged, "{problem:?}");
            assert!(violation(&problem, &solution.x, lambda) < 1e-7, "{problem:?}, λ = {lambda}");
        }
    }
}

#[test]
fn spgl1_agrees_with_clarabel() {
    for (index, e) in [1.0, 5.0, 15.0].into_iter().enumerate() {
        let trial = draw(Design::dct(32, 256, e).range(2.0).sparsity(5).noise(0.01), index as u64);
        for problem in [trial.problem.clone(), trial.problem.nonnegative()] {
            let (ours, sigma) =
                (Spgl1::default().solve(&problem).unwrap(), problem.sigma().unwrap());
            let Some(theirs) = minimise(&problem, Objective::default(), sigma) else {
                assert!(ours.status != Status::Converged);
                continue;
            };
            assert!(ours.status == Status::Converged && ours.residual <= sigma, "{ours}");
            assert!((l1(&ours.x) / l1(&theirs) - 1.0).abs() < 1e-6, "{ours}");
        }
    }
}

#[test]
fn spgl1_scales_with_its_data_and_stays_within_sigma() {
    for index in 0..24 {
        let (e, noise) = ([1.0, 5.0, 15.0][index % 3], [1.0, 1e-2, 1e-4, 1e-7][index % 4]);
        let trial =
            draw(Design::dct(64, 1024, e).range(2.0).sparsity(8).noise(noise), index as u64);
        let answers = [1.0, 1e-8, 1e8].map(|unit| {
            let scaled = trial.problem.with_measurements(&trial.problem.b() * unit).unwrap();
            let problem = scaled.with_noise(noise * unit).unwrap();
            let solution = Spgl1::default().solve(&problem).unwrap();
            assert_eq!(solution.status, Status::Converged, "trial {index}: {solution}");
            assert!(solution.residual <= problem.sigma().unwrap());
            solution.x / unit
        });
        assert!(answers.iter().all(|x| relative_error(x, &answers[0]) < 1e-7), "trial {index}");
    }
}

#[test]
fn spgl1_says_when_no_x_is_near_enough() {
    let mut rng = Rng::new(4);
    let problem = Problem::new(gaussian(&mut rng, 40, 10), normals(&mut rng, 40)).unwrap();
    let solution = Spgl1::default().solve(&problem.with_noise(0.01).unwrap()).unwrap();
    assert_eq!(solution.status, Status::Infeasible);
}

#[test]
fn large_sparse_problems_need_no_factorisation() {
    let (m, n, mut rng) = (3000, 12_000, Rng::new(5));
    let triplets: Vec<_> = (0..10 * n).map(|k| (rng.below(m), k % n, rng.sign())).collect();
    let a = SparseMatrix::from_triplets(m, n, triplets).unwrap();
    let truth: Array1<f64> = (0..n).map(|j| if j % 100 == 0 { rng.sign() } else { 0.0 }).collect();
    let mut b = vec![0.0; m];
    a.apply(&truth.to_vec(), &mut b);
    let problem = Problem::new(a, b).unwrap();
    let exact = BasisPursuit::default().solve(&problem).unwrap();
    assert!(
        exact.status == Status::Converged && relative_error(&exact.x, &truth) < 1e-5,
        "{exact}"
    );
    let noisy = Spgl1::default().solve(&problem.clone().with_sigma(0.5).unwrap()).unwrap();
    assert!(noisy.status == Status::Converged && noisy.residual <= 0.5, "{noisy}");
    assert!(violation(&problem, &Lasso::new(0.1).solve(&problem).unwrap().x, 0.1) < 1e-6);
}

#[test]
fn a_refit_solves_the_normal_equations_on_the_support() {
    let trial = draw(Design::gaussian(40, 100, 0.3).sparsity(5).noise(0.1), 0);
    for problem in [trial.problem.clone(), trial.problem.nonnegative()] {
        let plain = Lasso::new(1.0).solve(&problem).unwrap();
        let refit = Refit(Lasso::new(1.0)).solve(&problem).unwrap();
        let gradient = entries(&problem).t().dot(&(entries(&problem).dot(&refit.x) - problem.b()));
        assert!(support(&refit.x).iter().all(|&j| plain.x[j] != 0.0 && gradient[j].abs() < 1e-10));
        assert!(refit.residual < plain.residual);
        assert!(!problem.is_nonnegative() || refit.x.iter().all(|&x| x >= 0.0));
    }
}

#[test]
fn a_feasible_start_lands_on_the_bound() {
    for (m, n) in [(20, 60), (60, 20)] {
        let trial = draw(Design::gaussian(m, n, 0.0).sparsity(3).noise(0.1), 0);
        let sigma = trial.problem.sigma().unwrap();
        let start = feasible_start(&trial.problem, &Array1::ones(n));
        let residual = l2(&(entries(&trial.problem).dot(&start) - trial.problem.b()));
        assert!(residual <= sigma && residual > 0.999_999 * sigma);
    }
}
