//! L-A1, D-QP, D-LPMM, MBA and ℓ1 − ℓ2.

use ratioprox::metrics::relative_error;
use ratioprox::ndarray::Array1;
use ratioprox::penalty::{H1, H2, Penalty};
use ratioprox::recovery::{BasisPursuit, DLpmm, DQp, L1L2, LA1, Mba, Problem, Solver};
use ratioprox::trial::{Design, Trial};
use ratioprox::{Status, Stop};

use crate::oracle::{Objective, minimise};
use crate::{draw, entries, exactly, l1, l2, peak};

/// Problems that basis pursuit mostly fails to solve, with its answers.
fn hard_problems() -> impl Iterator<Item = (Problem, Array1<f64>)> {
    (0..12).map(|index| {
        let design = Design::dct(20, 120, [1.0, 3.0][index % 2]).range(1.0).sparsity(8);
        let Trial { problem, truth, .. } = draw(design, index as u64);
        let positive = problem.with_measurements(entries(&problem).dot(&truth.abs())).unwrap();
        let problem = if index % 3 == 0 { positive.nonnegative() } else { problem };
        let start = BasisPursuit::default().solve(&problem).unwrap().x;
        (problem, start)
    })
}

#[test]
fn each_round_of_l_a1_is_clarabels_linear_program() {
    for (problem, mut x) in hard_problems() {
        for rounds in 1..=3 {
            let tilt = &x * (l1(&x) / x.dot(&x));
            let ours = LA1::default().stop(exactly(rounds)).solve(&problem).unwrap();
            let Some(theirs) =
                minimise(&problem, Objective { squared: false, tilt: Some(&tilt) }, 0.0)
            else {
                assert_eq!(
                    (ours.status, relative_error(&ours.x, &x) < 1e-9),
                    (Status::Stalled, true)
                );
                break;
            };
            assert!(relative_error(&ours.x, &theirs) < 1e-5, "round {rounds}");
            x = ours.x;
        }
    }
}

#[test]
fn each_round_of_d_qp_is_clarabels_quadratic_program() {
    let mut between_vertices = 0;
    for (problem, mut x) in hard_problems() {
        for rounds in 1..=3 {
            let tilt = &x * (2.0 * H2.value(&x.to_vec()));
            let ours = DQp::default().stop(exactly(rounds)).solve(&problem).unwrap();
            let theirs =
                minimise(&problem, Objective { squared: true, tilt: Some(&tilt) }, 0.0).unwrap();
            if ours.status == Status::Stalled {
                assert!(l1(&theirs) > 1.2 * l1(&x));
                break;
            }
            assert!(relative_error(&ours.x, &theirs) < 1e-5, "round {rounds}");
            between_vertices += usize::from(ours.nonzeros() > 20);
            x = ours.x;
        }
    }
    assert!(between_vertices > 0, "no case needed interpolation");
}

#[test]
fn d_lpmm_ends_at_a_fixed_point_of_the_quadratic_program() {
    let solver = DLpmm::default().stop(Stop::default().tolerance(1e-7).max_iterations(100_000));
    let mut checked = 0;
    for (problem, _) in hard_problems() {
        let ours = solver.solve(&problem).unwrap();
        if ours.status == Status::Converged {
            let tilt = &ours.x * (2.0 * H2.value(&ours.x.to_vec()));
            let next =
                minimise(&problem, Objective { squared: true, tilt: Some(&tilt) }, 0.0).unwrap();
            assert!(relative_error(&ours.x, &next) < 1e-4);
            checked += 1;
        }
    }
    assert!(checked >= 10, "only {checked} runs converged");
}

#[test]
fn mba_descends_to_a_stationary_point_on_the_bound() {
    for index in 0..6 {
        let problem =
            draw(Design::dct(32, 200, 2.0).range(1.0).sparsity(5).noise(0.01), index).problem;
        let solution = Mba::default().solve_with_history(&problem).unwrap();
        let (x, sigma) = (&solution.x, problem.sigma().unwrap());
        assert!(solution.status == Status::Converged && solution.residual <= sigma, "{solution}");
        assert!(solution.history.is_sorted_by(|before, after| *after <= before + 1e-10));
        assert_eq!(solution.history.last(), Some(&H1.value(&x.to_vec())));
        // Stationary means that x solves the convex program with the ratio's own linear term.
        let tilt = x * (l1(x) / x.dot(x));
        let best =
            minimise(&problem, Objective { squared: false, tilt: Some(&tilt) }, sigma).unwrap();
        assert!(relative_error(x, &best) < 1e-4);
    }
}

#[test]
fn l1_minus_l2_meets_its_optimality_condition() {
    let (lambda, stop) = (0.08, Stop::default().tolerance(1e-12).max_iterations(50_000));
    let problem = draw(Design::orthonormal(60, 128).sparsity(20).noise(0.1), 0).problem;
    let x = L1L2::new(lambda).stop(stop).solve(&problem).unwrap().x;
    let subgradient = &x / l2(&x) - problem.gradient(&x).unwrap() / lambda;
    assert!(peak(&subgradient) < 1.0 + 1e-7);
    assert!(x.iter().zip(subgradient).all(|(&x, g)| x == 0.0 || (g - x.signum()).abs() < 1e-7));
}
