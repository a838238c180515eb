//! The one table from names to recovery methods, shared by specs and the command line.

use super::{
    Admm, Apg, BasisPursuit, Control, DLpmm, DQp, Fbs, L1L2, LA1, Lasso, Mba, Problem, Refit,
    Rescaled, Solution, Solver, Spgl1,
};
use crate::error::{non_negative, positive, unknown_name};
use crate::penalty::{H1, H2};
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
}

type Build = fn(&Parameters) -> Box<dyn Solver>;

const NEITHER: &[&str] = &[];
const LAMBDA: &[&str] = &["lambda"];
const RHO: &[&str] = &["rho"];
const BOTH: &[&str] = &["lambda", "rho"];

/// Each method's name, which of λ and ρ it takes, and how to make it.
const METHODS: &[(&str, &[&str], Build)] = &[
    ("h1-fbs", LAMBDA, |given| Box::new(Fbs::new(H1, given.lambda()).stop(given.stop()))),
    ("h2-fbs", LAMBDA, |given| Box::new(Fbs::new(H2, given.lambda()).stop(given.stop()))),
    ("h1-apg", LAMBDA, |given| Box::new(Apg::new(H1, given.lambda()).stop(given.stop()))),
    ("h2-apg", LAMBDA, |given| Box::new(Apg::new(H2, given.lambda()).stop(given.stop()))),
    ("h1-admm", BOTH, |given| given.admm(Admm::new(H1, given.lambda()))),
    ("h2-admm", BOTH, |given| given.admm(Admm::new(H2, given.lambda()))),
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
    ("mba", NEITHER, |given| Box::new(Mba::default().stop(given.stop()))),
    ("l1-l2", BOTH, |given| {
        Box::new(
            given.rho.into_iter().fold(L1L2::new(given.lambda()), L1L2::rho).stop(given.stop()),
        )
    }),
];

impl Parameters {
    fn stop(&self) -> Stop {
        Stop { tolerance: self.tol, max_iterations: self.max_iter }
    }

    fn lambda(&self) -> f64 {
        self.lambda.unwrap_or(1e-4)
    }

    fn admm(&self, method: Admm) -> Box<dyn Solver> {
        Box::new(self.rho.into_iter().fold(method, Admm::rho).stop(self.stop()))
    }
}

/// The names that [`solver`] knows.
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
    let Some((_, takes, build)) = METHODS.iter().find(|&&(known, ..)| known == name) else {
        return Err(unknown_name("recovery method", name, &method_names()));
    };
    parameters.lambda.map(|lambda| non_negative("lambda", lambda)).transpose()?;
    parameters.rho.map(|rho| positive("rho", rho)).transpose()?;
    parameters.stop().or(0.0, 1)?;
    for (parameter, value) in BOTH.iter().zip([parameters.lambda, parameters.rho]) {
        if value.is_some() && !takes.contains(parameter) {
            return Err(Error::invalid(format!("the method `{name}` takes no {parameter}")));
        }
    }
    let mut solver = build(parameters);
    if parameters.rescale {
        solver = Box::new(Rescaled(solver));
    }
    if parameters.refit {
        solver = Box::new(Refit(solver));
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
