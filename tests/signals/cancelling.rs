//! Progress and cancelling, for every method and for what wraps one.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use ratioprox::Error;
use ratioprox::operator::FnOperator;
use ratioprox::recovery::{Problem, Request, Solver, method_names, solver};
use ratioprox::solve::{Cancel, Observer};
use ratioprox::trial::Design;

use crate::{draw, parameters};

fn noisy() -> Design {
    Design::gaussian(24, 60, 0.0).sparsity(5).noise(0.05)
}

#[test]
fn a_thrown_switch_ends_every_method() {
    let (problem, cancel) = (draw(noisy(), 0).problem, Cancel::new());
    cancel.cancel();
    for name in method_names() {
        let method = solver(name, &parameters(|_| ())).unwrap();
        let outcome =
            method.solve_observed(&problem, None, Observer::default().cancelled_by(&cancel));
        assert!(matches!(outcome, Err(Error::Cancelled)), "{name}");
    }
}

/// The switch is thrown from inside a product, so on whichever thread and in whichever inner run.
#[test]
fn an_endless_run_ends_soon_after_the_switch() {
    const PRODUCTS: usize = 2000;
    let trial = draw(noisy(), 0);
    for (name, cv, lambda) in
        [("h2-fbs", None, Some(0.1)), ("h1-apg", Some(3), Some(0.1)), ("h2-apg", Some(3), None)]
    {
        let (cancel, count) = (Cancel::new(), Arc::new(AtomicUsize::new(0)));
        let (a, same) = (trial.problem.operator().clone(), trial.problem.operator().clone());
        let (switch, counter) = (cancel.clone(), count.clone());
        let counted = FnOperator::new(
            (24, 60),
            move |x: &[f64], out: &mut [f64]| a.apply(x, out),
            move |y: &[f64], out: &mut [f64]| {
                if counter.fetch_add(1, Ordering::Relaxed) == PRODUCTS {
                    switch.cancel();
                }
                same.adjoint(y, out);
            },
        );
        let problem = Problem::new(counted, trial.problem.b().to_owned()).unwrap();
        let endless = parameters(|p| {
            (p.cv, p.lambda, p.tol, p.max_iter) = (cv, lambda, Some(0.0), Some(1_000_000));
        });
        let request = Request::new(name, endless).unwrap();
        let outcome = request.run(&problem, Observer::default().cancelled_by(&cancel));
        assert!(matches!(outcome, Err(Error::Cancelled)), "{name}");
        assert!(count.load(Ordering::Relaxed) < 2 * PRODUCTS, "{name}: {count:?}");
    }
}

#[test]
fn progress_rises_and_changes_no_answer() {
    for (design, name, cv, joint) in [
        (noisy(), "h2-apg", Some(4), false),
        (noisy().vectors(3), "auto", None, false),
        (noisy().vectors(3), "auto", None, true),
    ] {
        let problem = draw(design, 0).problem;
        let request = Request::new(name, parameters(|p| (p.cv, p.joint) = (cv, joint))).unwrap();
        let mut shares = Vec::new();
        let mut keep = |share| shares.push(share);
        let observed = request.run(&problem, Observer::default().on_progress(&mut keep)).unwrap();
        assert_eq!(observed.whole.x, request.run(&problem, Observer::default()).unwrap().whole.x);
        assert!(shares.len() > 1 && shares.is_sorted(), "{name}: {shares:?}");
        assert!(shares[0] >= 0.0 && (0.99..=1.0).contains(&shares[shares.len() - 1]), "{shares:?}");
    }
}
