//! The one table from names to deblurring methods, shared by specs and the command line.

use super::auto::Variant;
use super::{Auto, ImageAdmm, Restorer, Tikhonov, TotalVariation, checked};
use crate::error::unknown_name;
use crate::penalty::{H1, H2};
use crate::{Error, Result, Stop};

/// The settings of a named deblurring method. What is left unset comes from the data or the method.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Parameters {
    /// The weight of the penalty.
    pub lambda: Option<f64>,
    /// ADMM's first ρ, in the sense of the paper's tables.
    pub rho: Option<f64>,
    /// The iteration limit.
    pub max_iter: Option<usize>,
    /// The tolerance on the relative change of the image. Zero runs to the limit.
    pub tol: Option<f64>,
}

type Build = fn(&Parameters) -> Box<dyn Restorer>;

const ALL: &[&str] = &["lambda", "rho", "max-iter", "tol"];
const NO_RHO: &[&str] = &["lambda", "max-iter", "tol"];

/// Each method's name, the parameters that it takes, and how to make it.
const METHODS: &[(&str, &[&str], Build)] = &[
    ("auto", &[], |_| Box::new(Auto::default())),
    ("h1-admm", ALL, |given| given.admm(ImageAdmm::new(H1))),
    ("h2-admm", ALL, |given| given.admm(ImageAdmm::new(H2))),
    ("tv-papc", NO_RHO, |given| given.tv(TotalVariation::papc())),
    ("tv-papc-anisotropic", NO_RHO, |given| given.tv(TotalVariation::papc().anisotropic())),
    ("tv", NO_RHO, |given| given.tv(TotalVariation::default())),
    ("tv-anisotropic", NO_RHO, |given| given.tv(TotalVariation::default().anisotropic())),
    ("tikhonov", NO_RHO, |given| Box::new(Tikhonov { lambda: given.lambda, stop: given.stop() })),
    ("auto-wiener", &[], |_| Box::new(Auto { variant: Variant::Wiener })),
    ("auto-one-size", &[], |_| Box::new(Auto { variant: Variant::OneSize })),
    ("auto-l1", &[], |_| Box::new(Auto { variant: Variant::L1 })),
    ("auto-h2", &[], |_| Box::new(Auto { variant: Variant::H2 })),
];

impl Parameters {
    fn stop(&self) -> Stop {
        Stop { tolerance: self.tol, max_iterations: self.max_iter }
    }

    fn admm(&self, method: ImageAdmm) -> Box<dyn Restorer> {
        let mut method = method.stop(self.stop());
        (method.lambda, method.rho) = (self.lambda, self.rho);
        Box::new(method)
    }

    fn tv(&self, mut method: TotalVariation) -> Box<dyn Restorer> {
        method.lambda = self.lambda;
        Box::new(method.stop(self.stop()))
    }
}

/// The names that [`restorer`] knows.
pub fn method_names() -> Vec<&'static str> {
    METHODS.iter().map(|&(name, ..)| name).collect()
}

/// The method of this name. A parameter that it does not take is an error.
///
/// ```
/// use ratioprox::imaging::{Parameters, restorer};
///
/// let mut parameters = Parameters::default();
/// parameters.rho = Some(0.01);
/// assert_eq!(restorer("h2-admm", &parameters)?.name(), "h2-admm");
/// assert!(restorer("tv-papc", &parameters).is_err());
/// # Ok::<(), ratioprox::Error>(())
/// ```
pub fn restorer(name: &str, parameters: &Parameters) -> Result<Box<dyn Restorer>> {
    let Some((_, takes, build)) = METHODS.iter().find(|&&(known, ..)| known == name) else {
        return Err(unknown_name("deblurring method", name, &method_names()));
    };
    let Parameters { lambda, rho, max_iter, tol } = *parameters;
    let given = [lambda.is_some(), rho.is_some(), max_iter.is_some(), tol.is_some()];
    for (parameter, given) in ALL.iter().zip(given) {
        if given && !takes.contains(parameter) {
            return Err(Error::invalid(format!("the method `{name}` takes no {parameter}")));
        }
    }
    checked("lambda", lambda)?;
    checked("rho", rho)?;
    parameters.stop().or(0.0, 1)?;
    Ok(build(parameters))
}
