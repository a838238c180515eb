//! FBS, APG and ADMM against the paper's boxes, written out naively, and against its lemmas.

use ratioprox::Status;
use ratioprox::metrics::relative_error;
use ratioprox::ndarray::{Array1, Array2};
use ratioprox::operator::FnOperator;
use ratioprox::penalty::{H1, H2, Penalty};
use ratioprox::recovery::{Admm, Apg, Control, Fbs, Iterate, Problem, Rescaled, Solver};
use ratioprox::trial::Design;

use crate::{draw, entries, exactly, l2};

const LAMBDA: f64 = 0.02;
const STEPS: usize = 60;

fn problem(m: usize, n: usize, index: u64) -> Problem {
    draw(Design::dct(m, n, 2.0).range(0.5).sparsity(4).noise(0.02), index).problem
}

fn start(problem: &Problem) -> Array1<f64> {
    entries(problem).t().dot(&problem.b()) / problem.squared_norm()
}

fn iterates(solver: &dyn Solver, problem: &Problem) -> Vec<Array1<f64>> {
    let mut seen = Vec::new();
    let mut keep = |iterate: Iterate| seen.push(iterate.x.to_vec().into());
    solver
        .solve_with(problem, Control::new().start(start(problem).view()).observe(&mut keep))
        .unwrap();
    assert_eq!(seen.len(), STEPS + 1);
    seen
}

fn objective(penalty: &dyn Penalty, problem: &Problem, x: &Array1<f64>) -> f64 {
    let residual = entries(problem).dot(x) - problem.b();
    0.5 * residual.dot(&residual) + LAMBDA * penalty.value(&x.to_vec())
}

fn proximal_step(problem: &Problem, x: &Array1<f64>) -> Array1<f64> {
    let (a, gamma) = (entries(problem), 0.99 / problem.squared_norm());
    H2.prox_of(&(x - a.t().dot(&(a.dot(x) - problem.b())) * gamma).to_vec(), gamma * LAMBDA)
        .unwrap()
}

/// Gauss–Jordan elimination, which needs no pivoting on a positive definite matrix.
fn solve(mut a: Array2<f64>, mut b: Array1<f64>) -> Array1<f64> {
    for k in 0..b.len() {
        for i in (0..b.len()).filter(|&i| i != k) {
            let (factor, row) = (a[[i, k]] / a[[k, k]], a.row(k).to_owned());
            a.row_mut(i).scaled_add(-factor, &row);
            b[i] -= factor * b[k];
        }
    }
    b / a.diag()
}

#[test]
fn fbs_follows_algorithm_1() {
    let problem = problem(16, 48, 0);
    for pair in iterates(&Fbs::new(H2, LAMBDA).stop(exactly(STEPS)), &problem).windows(2) {
        assert!(relative_error(&pair[1], &proximal_step(&problem, &pair[0])) < 1e-12);
    }
}

#[test]
fn apg_follows_algorithm_2() {
    let mut plain_steps = 0;
    for index in 0..4 {
        let problem = problem(16, 48, index);
        let (mut x, mut t, mut t_previous) = (start(&problem), 1.0_f64, 0.0);
        let (mut z, mut previous) = (x.clone(), x.clone());
        for ours in iterates(&Apg::new(H2, LAMBDA).stop(exactly(STEPS)), &problem) {
            assert!(relative_error(&ours, &x) < 1e-7);
            let y = &x + (&z - &x) * (t_previous / t) + (&x - &previous) * ((t_previous - 1.0) / t);
            let v = proximal_step(&problem, &x);
            (z, previous) = (proximal_step(&problem, &y), x);
            (t_previous, t) = (t, ((4.0 * t * t + 1.0).sqrt() + 1.0) / 2.0);
            let z_wins = objective(&H2, &problem, &z) <= objective(&H2, &problem, &v);
            plain_steps += usize::from(!z_wins);
            x = if z_wins { z.clone() } else { v };
        }
    }
    assert!(plain_steps > 0, "the branch that takes v was never met");
}

#[test]
fn fbs_and_apg_never_raise_the_objective() {
    fn check(penalty: impl Penalty + Copy + 'static, problem: &Problem) {
        let (fbs, apg) = (Fbs::new(penalty, LAMBDA), Apg::new(penalty, LAMBDA));
        for solver in [&fbs.stop(exactly(STEPS)) as &dyn Solver, &apg.stop(exactly(STEPS))] {
            let values: Vec<_> =
                iterates(solver, problem).iter().map(|x| objective(&penalty, problem, x)).collect();
            assert!(values.is_sorted_by(|before, after| *after <= before * (1.0 + 1e-13)));
            assert!(values[STEPS] < 0.9 * values[0]);
        }
    }
    for index in 0..5 {
        check(H1, &problem(16, 48, index));
        check(H2, &problem(16, 48, index));
    }
}

#[test]
fn admm_follows_algorithm_3_and_meets_the_descent_lemma() {
    for (m, n) in [(16, 40), (40, 24)] {
        let problem = problem(m, n, 0);
        let (a, lipschitz) = (entries(&problem), problem.squared_norm());
        let rho = 1.5 * lipschitz;
        let (mut y, mut z, mut last) = (start(&problem), Array1::zeros(n), None);
        for x in &iterates(&Admm::new(H2, LAMBDA).rho(rho).stop(exactly(STEPS)), &problem)[1..] {
            let expected = H2.prox_of(&(&y - &z / rho).to_vec(), LAMBDA / rho).unwrap();
            assert!(relative_error(x, &expected) < 1e-9);
            let next = solve(
                a.t().dot(&a) + Array2::<f64>::eye(n) * rho,
                a.t().dot(&problem.b()) + &z + x * rho,
            );
            let (gap, moved, residual) = (x - &next, l2(&(&next - &y)), a.dot(&next) - problem.b());
            (y, z) = (next, z + &gap * rho);
            let lagrangian = 0.5 * residual.dot(&residual)
                + LAMBDA * H2.value(&x.to_vec())
                + z.dot(&gap)
                + 0.5 * rho * gap.dot(&gap);
            if let Some(last) = last.replace(lagrangian) {
                assert!(
                    lagrangian
                        <= last - (rho / 2.0 - lipschitz * lipschitz / rho) * moved * moved + 1e-12
                );
            }
        }
    }
}

#[test]
fn admm_without_a_factorisation_reaches_a_stationary_point() {
    // Too large to factorise: every other entry, each with its own gain.
    let (m, gain) = (2000, |i: usize| 1.0 + (i % 3) as f64);
    let a = FnOperator::new(
        (m, 2 * m),
        move |x, out| (0..m).for_each(|i| out[i] = gain(i) * x[2 * i]),
        move |y, out| (0..m).for_each(|i| out[2 * i] = gain(i) * y[i]),
    );
    let truth: Array1<f64> = (0..2 * m).map(|j| f64::from(j % 1000 == 0)).collect();
    let b: Array1<f64> = (0..m).map(|i| gain(i) * truth[2 * i]).collect();
    let solution = Admm::new(H2, 1e-3)
        .solve_from(&Problem::new(a, b).unwrap(), (&truth * 0.0).view())
        .unwrap();
    // Equal entries are a stationary point of the ratio, so the penalty moves nothing.
    assert!(
        solution.status == Status::Converged && relative_error(&solution.x, &truth) < 1e-4,
        "{solution}"
    );
}

#[test]
fn a_method_that_stays_at_its_start_says_so() {
    let problem = draw(Design::dct(64, 1024, 10.0).range(5.0).sparsity(18), 0).problem;
    let as_printed = Apg::new(H2, 1e-4).solve(&problem).unwrap();
    assert!(as_printed.iterations == 1 && as_printed.distance_from_start.unwrap() < 1e-6);
    let rescaled = Rescaled(Apg::new(H2, 1e-4)).solve(&problem).unwrap();
    assert!(rescaled.distance_from_start.unwrap() > 1e-4);
}
