//! Skipping columns changes no bit: a matrix that hides its entries is never screened.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use ratioprox::operator::FnOperator;
use ratioprox::penalty::{H2, L1, Penalty};
use ratioprox::recovery::{Admm, Apg, BasisPursuit, Fbs, Problem, Solver};
use ratioprox::trial::Design;

use crate::{draw, exactly};

fn hidden(problem: &Problem) -> Problem {
    let (forward, backward) = (problem.operator().clone(), problem.operator().clone());
    let operator = FnOperator::new(
        problem.shape(),
        move |x, out| forward.apply(x, out),
        move |y, out| backward.adjoint(y, out),
    );
    Problem::new(operator, problem.b().to_owned()).unwrap()
}

#[test]
fn screened_runs_keep_every_bit() {
    let stop = exactly(400);
    for (index, lambda) in [1e-4, 1e-3, 1e-2, 0.3].into_iter().enumerate() {
        let solvers: [&dyn Solver; 6] = [
            &Fbs::new(H2, lambda).stop(stop),
            &Apg::new(H2, lambda).stop(stop),
            &Admm::new(H2, lambda).stop(stop),
            &Fbs::new(L1, lambda).stop(stop),
            &Apg::new(L1, lambda).stop(stop),
            &Admm::new(L1, lambda).stop(stop),
        ];
        for (coherence, sparsity) in [(1.0, 3), (1.0, 11), (6.0, 5)] {
            let design = Design::dct(27, 150, coherence).sparsity(sparsity).noise(0.002);
            let open = draw(design, index as u64).problem;
            let start = BasisPursuit::default().solve(&open).unwrap().x;
            let pairs = [
                (open.clone(), hidden(&open)),
                (open.clone().nonnegative(), hidden(&open).nonnegative()),
            ];
            for (open, hidden) in &pairs {
                for solver in solvers {
                    let answer = |problem| solver.solve_from(problem, start.view()).unwrap().x;
                    assert_eq!(answer(open), answer(hidden), "{} at λ = {lambda}", solver.name());
                }
            }
        }
    }
}

/// h₂, which counts the entries that its prox is handed as exact zeros.
struct Counting(Arc<AtomicUsize>);

impl Penalty for Counting {
    fn name(&self) -> String {
        "counting".into()
    }

    fn value(&self, x: &[f64]) -> f64 {
        H2.value(x)
    }

    fn prox(&self, x: &mut [f64], t: f64, scratch: &mut Vec<f64>) {
        self.0.fetch_add(x.iter().filter(|&&entry| entry == 0.0).count(), Ordering::Relaxed);
        H2.prox(x, t, scratch);
    }

    fn dead_zone(&self, x: &[f64], t: f64) -> f64 {
        H2.dead_zone(x, t)
    }
}

#[test]
fn a_settling_run_skips_most_columns() {
    let problem = draw(Design::dct(32, 256, 1.0).sparsity(3).range(0.5), 0).problem;
    let (skipped, steps) = (Arc::new(AtomicUsize::new(0)), 500);
    Fbs::new(Counting(skipped.clone()), 1e-2).stop(exactly(steps)).solve(&problem).unwrap();
    assert!(skipped.load(Ordering::Relaxed) > 256 * steps / 2);
}
