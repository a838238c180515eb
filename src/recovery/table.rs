//! The one table from names to recovery methods, shared by specs and the command line.

use super::auto::{ABLATIONS, Steps};
use super::lambda::{EstimatedNoise, FromData};
use super::{
    Admm, Apg, Auto, Basis, BasisPursuit, Control, DLpmm, DQp, Fbs, InBasis, Intercept, L1L2, LA1,
    Lasso, Mba, Problem, Refit, Rescaled, Solution, Solver, Spgl1,
};
use crate::error::{non_negative, positive, unknown_name};
use crate::penalty::{H1, H2, L1MinusL2, Penalty};
use crate::{Error, Result, Stop};

/// The settings of a named recovery method. What is left unset comes from the data or the method.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Parameters {
    /// The weight of the penalty.
    pub lambda: Option<f64>,
    /// ADMM's ρ.
    pub rho: Option<f64>,
    /// The iteration limit.
    pub max_iter: Option<usize>,
    /// The tolerance. Zero runs to the limit.
    pub tol: Option<f64>,
    /// Solves with b scaled to a peak of 1: see [`Rescaled`].
    pub rescale: bool,
    /// Ends with least squares on the support: see [`Refit`].
    pub refit: bool,
    /// Allows no negative entry in x.
    pub nonnegative: bool,
    /// Fits an offset beside Ax: see [`Intercept`].
    pub intercept: bool,
    /// The transform in which x is sparse: see [`InBasis`].
    pub basis: Option<Basis>,
}

type Build = fn(&Parameters) -> Box<dyn Solver>;

const NEITHER: &[&str] = &[];
const LAMBDA: &[&str] = &["lambda"];
const RHO: &[&str] = &["rho"];
const BOTH: &[&str] = &["lambda", "rho"];

/// Each method's name, which of λ and ρ it takes, and how to make it.
const METHODS: &[(&str, &[&str], Build)] = &[
    ("auto", NEITHER, |given| given.auto(Steps::ALL)),
    ("h1-fbs", LAMBDA, |given| given.fbs(H1)),
    ("h2-fbs", LAMBDA, |given| given.fbs(H2)),
    ("h1-apg", LAMBDA, |given| given.apg(H1)),
    ("h2-apg", LAMBDA, |given| given.apg(H2)),
    ("h1-admm", BOTH, |given| given.admm(H1)),
    ("h2-admm", BOTH, |given| given.admm(H2)),
    ("l1", LAMBDA, |given| match given.lambda {
        Some(lambda) if lambda > 0.0 => Box::new(Lasso::new(lambda).stop(given.stop())),
        _ => Box::new(BasisPursuit::default().stop(given.stop())),
    }),
    ("l-a1", NEITHER, |given| Box::new(LA1::default().stop(given.stop()))),
    ("d-qp", NEITHER, |given| Box::new(DQp::default().stop(given.stop()))),
    ("d-lpmm", RHO, |given| {
        Box::new(given.rho.into_iter().fold(DLpmm::default(), DLpmm::rho).stop(given.stop()))
    }),
    ("spgl1", NEITHER, |given| Box::new(Spgl1::default().stop(given.stop()))),
    ("mba", NEITHER, |given| Box::new(EstimatedNoise(Mba::default().stop(given.stop())))),
    ("l1-l2", BOTH, Parameters::l1_l2),
];

impl Parameters {
    fn stop(&self) -> Stop {
        Stop { tolerance: self.tol, max_iterations: self.max_iter }
    }

    fn auto(&self, steps: Steps) -> Box<dyn Solver> {
        Box::new(Auto::default().steps(steps).stop(self.stop()))
    }

    fn fbs(&self, h: impl Penalty + Copy + 'static) -> Box<dyn Solver> {
        let stop = self.stop();
        self.weighted(h, move |lambda, _| Fbs::new(h, lambda).stop(stop))
    }

    fn apg(&self, h: impl Penalty + Copy + 'static) -> Box<dyn Solver> {
        let stop = self.stop();
        self.weighted(h, move |lambda, _| Apg::new(h, lambda).stop(stop))
    }

    fn admm(&self, h: impl Penalty + Copy + 'static) -> Box<dyn Solver> {
        let (stop, given) = (self.stop(), self.rho);
        self.weighted(h, move |lambda, rho| {
            given.or(rho).into_iter().fold(Admm::new(h, lambda), Admm::rho).stop(stop)
        })
    }

    fn l1_l2(&self) -> Box<dyn Solver> {
        let (stop, rho) = (self.stop(), self.rho);
        self.weighted(L1MinusL2, move |lambda, _| {
            rho.into_iter().fold(L1L2::new(lambda), L1L2::rho).stop(stop)
        })
    }

    /// The method with the given λ, or else with a λ and a ρ that the data suggest.
    fn weighted<S: Solver + 'static>(
        &self,
        penalty: impl Penalty + 'static,
        build: impl Fn(f64, Option<f64>) -> S + Send + Sync + 'static,
    ) -> Box<dyn Solver> {
        match self.lambda {
            Some(lambda) => Box::new(build(lambda, None)),
            None => Box::new(FromData { penalty, build }),
        }
    }
}

/// The names that [`solver`] knows, but for the ablations of `auto` in docs/auto.md.
pub fn method_names() -> Vec<&'static str> {
    METHODS.iter().map(|&(name, ..)| name).collect()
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
    let ablation = ABLATIONS.iter().find(|&&(known, _)| known == name);
    let method = METHODS.iter().find(|&&(known, ..)| known == name);
    let (takes, mut solver) = match (method, ablation) {
        (Some(&(_, takes, build)), _) => (takes, build(parameters)),
        (_, Some(&(_, steps))) => (NEITHER, parameters.auto(steps)),
        _ => return Err(unknown_name("recovery method", name, &method_names())),
    };
    parameters.lambda.map(|lambda| non_negative("lambda", lambda)).transpose()?;
    parameters.rho.map(|rho| positive("rho", rho)).transpose()?;
    parameters.stop().or(0.0, 1)?;
    for (parameter, value) in BOTH.iter().zip([parameters.lambda, parameters.rho]) {
        if value.is_some() && !takes.contains(parameter) {
            return Err(Error::invalid(format!("the method `{name}` takes no {parameter}")));
        }
    }
    if parameters.rescale {
        solver = Box::new(Rescaled(solver));
    }
    if parameters.refit {
        solver = Box::new(Refit(solver));
    }
    if parameters.intercept {
        solver = Box::new(Intercept(solver));
    }
    if let Some(basis) = &parameters.basis {
        solver = Box::new(InBasis(basis.clone(), solver));
    }
    if parameters.nonnegative {
        solver = Box::new(Nonnegative(solver));
    }
    Ok(solver)
}

struct Nonnegative(Box<dyn Solver>);

impl Solver for Nonnegative {
    fn name(&self) -> String {
        self.0.name()
    }

    fn solve_with(&self, problem: &Problem, control: Control) -> Result<Solution> {
        self.0.solve_with(&problem.clone().nonnegative(), control)
    }
}
