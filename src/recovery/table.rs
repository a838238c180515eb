//! The recovery methods by name, and the adapters that their shared parameters add.

use std::sync::{Arc, LazyLock};

use super::adapters::poor_fit::WarnOfPoorFit;
use super::adapters::structure::{Separately, in_groups, nonnegative};
use super::auto::{ABLATIONS, RobustInBasis, Steps};
use super::lambda::{EstimatedNoise, FromData};
use super::methods::best_fit::BestFit;
use super::tuning::cross_validation::CrossValidated;
use super::tuning::path::{Family, Path};
use super::{
    Admm, Apg, Auto, BasisPursuit, DLpmm, DQp, Fbs, InBasis, Intercept, L1L2, LA1, Lasso, LassoCv,
    MaxNonzeros, Mba, Omp, Refit, Rescaled, Solver, Spgl1,
};
use crate::penalty::{Groups, H1, H2, L1MinusL2, Penalty};
use crate::solve::{Entry, Parameters, Table};
use crate::{Error, Result, Stop};

type Method = Box<dyn Solver>;

const SHARED: &[&str] =
    &["cv", "nonnegative", "intercept", "basis", "rescale", "refit", "robust", "max_nonzeros"];
const ITERATIVE: &[&str] = &["max_iter", "tol"];
const GROUPED: &[&str] = &["max_iter", "tol", "groups", "joint"];
const PENALISED: &[&str] = &["max_iter", "tol", "lambda", "lambdas", "groups", "joint"];
const SPLIT: &[&str] = &["max_iter", "tol", "lambda", "lambdas", "rho", "groups", "joint"];

/// The ablations of `auto` share its revision.
const AUTO_REVISION: u32 = 2;

#[rustfmt::skip]
fn entries() -> Vec<Entry<dyn Solver>> {
    let mut entries = vec![
        Entry::new("auto", "Needs no settings, and estimates the noise", GROUPED, |given| auto(Steps::ALL, given)).revised(AUTO_REVISION),
        Entry::new("h1-fbs", "l1/l2 by forward-backward splitting", PENALISED, |given| fbs(H1, given)),
        Entry::new("h2-fbs", "(l1/l2)^2 by forward-backward splitting", PENALISED, |given| fbs(H2, given)),
        Entry::new("h1-apg", "l1/l2 by accelerated proximal gradients", PENALISED, |given| apg(H1, given)),
        Entry::new("h2-apg", "(l1/l2)^2 by accelerated proximal gradients", PENALISED, |given| apg(H2, given)),
        Entry::new("h1-admm", "l1/l2 by ADMM", SPLIT, |given| admm(H1, given)),
        Entry::new("h2-admm", "(l1/l2)^2 by ADMM", SPLIT, |given| admm(H2, given)),
        Entry::new("l1", "Basis pursuit, or the lasso if it has a lambda", PENALISED, l1),
        Entry::new("l-a1", "l1/l2 with Ax = b, by linear programs", ITERATIVE, |given| boxed(LA1::default().stop(given.stop()))),
        Entry::new("d-qp", "(l1/l2)^2 with Ax = b, by quadratic programs", ITERATIVE, |given| boxed(DQp::default().stop(given.stop()))),
        Entry::new("d-lpmm", "(l1/l2)^2 with Ax = b, by linearised ADMM", &["max_iter", "tol", "rho"], d_lpmm),
        Entry::new("spgl1", "l1 with a bound on the residual", GROUPED, |given| boxed(Spgl1::default().stop(given.stop()))),
        Entry::new("mba", "l1/l2 with a bound on the residual, by moving balls", ITERATIVE, |given| boxed(EstimatedNoise(Mba::default().stop(given.stop())))),
        Entry::new("l1-l2", "l1 minus l2 by ADMM", SPLIT, l1_l2),
        Entry::new("lasso-cv", "The lasso, with lambda from 10-fold cross-validation", &[], |_| boxed(LassoCv::default())),
        Entry::new("relaxed-lasso", "The cross-validated lasso, moved toward least squares", &[], |_| boxed(LassoCv::relaxed())),
        Entry::new("omp", "Orthogonal matching pursuit", &[], |_| boxed(Omp)),
    ];
    for &(name, steps) in ABLATIONS {
        let entry = Entry::new(name, "A part of auto", GROUPED, move |given| auto(steps, given));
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
    penalised(h, given, move |lambda, _, stop| Fbs::new(h, lambda).stop(stop))
}

fn apg(h: impl Penalty + Copy + 'static, given: &Parameters) -> Method {
    penalised(h, given, move |lambda, _, stop| Apg::new(h, lambda).stop(stop))
}

fn admm(h: impl Penalty + Copy + 'static, given: &Parameters) -> Method {
    let rho = given.rho;
    penalised(h, given, move |lambda, suggested, stop| {
        rho.or(suggested).into_iter().fold(Admm::new(h, lambda), Admm::rho).stop(stop)
    })
}

fn l1(given: &Parameters) -> Method {
    if let Some(lambdas) = given.lambdas.clone() {
        return boxed(Path { family: None, lambdas, stop: given.stop() });
    }
    match given.lambda {
        Some(lambda) if lambda > 0.0 => boxed(Lasso::new(lambda).stop(given.stop())),
        Some(_) => boxed(BestFit { stop: given.stop() }),
        None => boxed(BasisPursuit::default().stop(given.stop())),
    }
}

fn d_lpmm(given: &Parameters) -> Method {
    boxed(given.rho.into_iter().fold(DLpmm::default(), DLpmm::rho).stop(given.stop()))
}

fn l1_l2(given: &Parameters) -> Method {
    let rho = given.rho;
    penalised(L1MinusL2, given, move |lambda, _, stop| {
        rho.into_iter().fold(L1L2::new(lambda), L1L2::rho).stop(stop)
    })
}

/// The method at the given λ, or along several, or else with a λ and a ρ that the data suggest.
fn penalised<S: Solver + 'static>(
    penalty: impl Penalty + 'static,
    given: &Parameters,
    build: impl Fn(f64, Option<f64>, Stop) -> S + Send + Sync + 'static,
) -> Method {
    let build = Arc::new(move |lambda, rho, stop| boxed(build(lambda, rho, stop)));
    let (family, stop) = (Family { penalty: Arc::new(penalty), build }, given.stop());
    match (given.lambda, given.lambdas.clone()) {
        (Some(lambda), _) => (family.build)(lambda, None, stop),
        (None, Some(lambdas)) => boxed(Path { family: Some(family), lambdas, stop }),
        (None, None) => boxed(FromData { family, stop }),
    }
}

fn check(_: &Entry<dyn Solver>, given: &Parameters) -> Result<()> {
    if given.lambda.is_some() && given.lambdas.is_some() {
        return Err(Error::invalid("give either lambda or lambdas, not both"));
    }
    Ok(())
}

/// The method with all that its parameters add to it.
fn assemble(entry: &'static Entry<dyn Solver>, given: &Parameters) -> Method {
    let mut solver = match given.cv {
        Some(folds) => boxed(CrossValidated {
            folds,
            parameters: given.clone(),
            chooses_lambda: entry.takes.contains(&"lambdas") && given.lambda.is_none(),
            build: |given: &Parameters| adapted(entry, given),
        }),
        None => adapted(entry, given),
    };
    // Outside the folds, so that no outlier counts toward their errors.
    if given.robust {
        solver = boxed(RobustInBasis(given.basis.clone(), solver));
        if given.nonnegative {
            solver = boxed(nonnegative(solver));
        }
    }
    if given.joint { solver } else { boxed(Separately(solver)) }
}

/// The method inside its adapters, from the innermost out.
fn adapted(entry: &Entry<dyn Solver>, given: &Parameters) -> Method {
    let mut solver = entry.make(given);
    if given.rescale {
        solver = boxed(Rescaled(solver));
    }
    if given.refit {
        solver = boxed(Refit(solver));
    }
    solver = boxed(WarnOfPoorFit(solver));
    if let Some(limit) = given.max_nonzeros {
        solver = boxed(MaxNonzeros(limit, solver));
    }
    if given.intercept {
        solver = boxed(Intercept(solver));
    }
    if let Some(labels) = &given.groups {
        solver = boxed(in_groups(solver, Groups::new(labels)));
    }
    if let Some(basis) = &given.basis {
        solver = boxed(InBasis(basis.clone(), solver));
    }
    if given.nonnegative {
        solver = boxed(nonnegative(solver));
    }
    solver
}

/// The table of recovery methods.
pub fn methods() -> &'static Table<dyn Solver> {
    static TABLE: LazyLock<Table<dyn Solver>> = LazyLock::new(|| Table {
        noun: "recovery method",
        entries: entries(),
        shared: SHARED,
        check,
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
