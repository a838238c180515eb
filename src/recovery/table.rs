//! The recovery methods by name, and the adapters that their shared parameters add.

use std::sync::LazyLock;

use super::adapters::poor_fit::WarnOfPoorFit;
use super::auto::{ABLATIONS, Steps};
use super::lambda::{EstimatedNoise, FromData};
use super::{
    Admm, Apg, Auto, BasisPursuit, Control, DLpmm, DQp, Fbs, InBasis, Intercept, L1L2, LA1, Lasso,
    LassoCv, Mba, Omp, Problem, Refit, Rescaled, Solution, Solver, Spgl1,
};
use crate::Result;
use crate::penalty::{H1, H2, L1MinusL2, Penalty};
use crate::solve::{Entry, Parameters, Table};

type Method = Box<dyn Solver>;

const SHARED: &[&str] =
    &["max_iter", "tol", "nonnegative", "intercept", "basis", "rescale", "refit"];
const AUTO: &[&str] = &[];
const PENALISED: &[&str] = &["lambda"];
const SPLIT: &[&str] = &["lambda", "rho"];

/// The ablations of `auto` share its revision.
const AUTO_REVISION: u32 = 1;

#[rustfmt::skip]
fn entries() -> Vec<Entry<dyn Solver>> {
    let mut entries = vec![
        Entry::new("auto", "Needs no settings, and estimates the noise", AUTO, |given| auto(Steps::ALL, given)).revised(AUTO_REVISION),
        Entry::new("h1-fbs", "l1/l2 by forward-backward splitting", PENALISED, |given| fbs(H1, given)),
        Entry::new("h2-fbs", "(l1/l2)^2 by forward-backward splitting", PENALISED, |given| fbs(H2, given)),
        Entry::new("h1-apg", "l1/l2 by accelerated proximal gradients", PENALISED, |given| apg(H1, given)),
        Entry::new("h2-apg", "(l1/l2)^2 by accelerated proximal gradients", PENALISED, |given| apg(H2, given)),
        Entry::new("h1-admm", "l1/l2 by ADMM", SPLIT, |given| admm(H1, given)),
        Entry::new("h2-admm", "(l1/l2)^2 by ADMM", SPLIT, |given| admm(H2, given)),
        Entry::new("l1", "Basis pursuit, or the lasso if it has a lambda", PENALISED, l1),
        Entry::new("l-a1", "l1/l2 with Ax = b, by linear programs", &[], |given| boxed(LA1::default().stop(given.stop()))),
        Entry::new("d-qp", "(l1/l2)^2 with Ax = b, by quadratic programs", &[], |given| boxed(DQp::default().stop(given.stop()))),
        Entry::new("d-lpmm", "(l1/l2)^2 with Ax = b, by linearised ADMM", &["rho"], d_lpmm),
        Entry::new("spgl1", "l1 with a bound on the residual", &[], |given| boxed(Spgl1::default().stop(given.stop()))),
        Entry::new("mba", "l1/l2 with a bound on the residual, by moving balls", &[], |given| boxed(EstimatedNoise(Mba::default().stop(given.stop())))),
        Entry::new("l1-l2", "l1 minus l2 by ADMM", SPLIT, l1_l2),
        Entry::new("lasso-cv", "The lasso, with lambda from 10-fold cross-validation", &[], |_| boxed(LassoCv::default())),
        Entry::new("relaxed-lasso", "The cross-validated lasso, moved toward least squares", &[], |_| boxed(LassoCv::relaxed())),
        Entry::new("omp", "Orthogonal matching pursuit", &[], |_| boxed(Omp)),
    ];
    for &(name, steps) in ABLATIONS {
        let entry = Entry::new(name, "A part of auto", AUTO, move |given| auto(steps, given));
        entries.push(entry.revised(AUTO_REVISION).unlisted());
    }
    entries
}

fn boxed(solver: impl Solver + 'static) -> Method {
    Box::new(solver)
}

fn auto(steps: Steps, given: &Parameters) -> Method {
    boxed(Auto::default().steps(steps).stop(given.stop()))
}

fn fbs(h: impl Penalty + Copy + 'static, given: &Parameters) -> Method {
    let stop = given.stop();
    weighted(h, given, move |lambda, _| Fbs::new(h, lambda).stop(stop))
}

fn apg(h: impl Penalty + Copy + 'static, given: &Parameters) -> Method {
    let stop = given.stop();
    weighted(h, given, move |lambda, _| Apg::new(h, lambda).stop(stop))
}

fn admm(h: impl Penalty + Copy + 'static, given: &Parameters) -> Method {
    let (stop, rho) = (given.stop(), given.rho);
    weighted(h, given, move |lambda, suggested| {
        rho.or(suggested).into_iter().fold(Admm::new(h, lambda), Admm::rho).stop(stop)
    })
}

fn l1(given: &Parameters) -> Method {
    match given.lambda {
        Some(lambda) if lambda > 0.0 => boxed(Lasso::new(lambda).stop(given.stop())),
        Some(_) => boxed(BasisPursuit::of_the_best_fit().stop(given.stop())),
        None => boxed(BasisPursuit::default().stop(given.stop())),
    }
}

fn d_lpmm(given: &Parameters) -> Method {
    boxed(given.rho.into_iter().fold(DLpmm::default(), DLpmm::rho).stop(given.stop()))
}

fn l1_l2(given: &Parameters) -> Method {
    let (stop, rho) = (given.stop(), given.rho);
    weighted(L1MinusL2, given, move |lambda, _| {
        rho.into_iter().fold(L1L2::new(lambda), L1L2::rho).stop(stop)
    })
}

/// The method with the given λ, or else with a λ and a ρ that the data suggest.
fn weighted<S: Solver + 'static>(
    penalty: impl Penalty + 'static,
    given: &Parameters,
    build: impl Fn(f64, Option<f64>) -> S + Send + Sync + 'static,
) -> Method {
    match given.lambda {
        Some(lambda) => boxed(build(lambda, None)),
        None => boxed(FromData { penalty, build }),
    }
}

/// The method inside its adapters, from the innermost out.
fn assemble(entry: &Entry<dyn Solver>, given: &Parameters) -> Method {
    let mut solver = entry.make(given);
    if given.rescale {
        solver = boxed(Rescaled(solver));
    }
    if given.refit {
        solver = boxed(Refit(solver));
    }
    solver = boxed(WarnOfPoorFit(solver));
    if given.intercept {
        solver = boxed(Intercept(solver));
    }
    if let Some(basis) = &given.basis {
        solver = boxed(InBasis(basis.clone(), solver));
    }
    if given.nonnegative {
        solver = boxed(Nonnegative(solver));
    }
    solver
}

/// The table of recovery methods.
pub fn methods() -> &'static Table<dyn Solver> {
    static TABLE: LazyLock<Table<dyn Solver>> = LazyLock::new(|| Table {
        noun: "recovery method",
        entries: entries(),
        shared: SHARED,
        check: |_, _| Ok(()),
        assemble,
    });
    &TABLE
}

/// The names of the [`methods`], without the ablations of `auto` in docs/auto.md.
pub fn method_names() -> Vec<&'static str> {
    methods().names()
}

/// The method of this name. A parameter that it does not take is an error.
///
/// ```
/// use ratioprox::recovery::{Parameters, Solver, solver};
///
/// let mut parameters = Parameters::default();
/// parameters.lambda = Some(0.1);
/// assert_eq!(solver("h2-apg", &parameters)?.name(), "h2-apg");
/// assert!(solver("l-a1", &parameters).is_err());
/// # Ok::<(), ratioprox::Error>(())
/// ```
pub fn solver(name: &str, parameters: &Parameters) -> Result<Box<dyn Solver>> {
    methods().build(name, parameters)
}

struct Nonnegative(Method);

impl Solver for Nonnegative {
    fn name(&self) -> String {
        self.0.name()
    }

    fn solve_with(&self, problem: &Problem, control: Control) -> Result<Solution> {
        self.0.solve_with(&problem.clone().nonnegative(), control)
    }
}
