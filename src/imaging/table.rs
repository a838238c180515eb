//! The one table from names to deblurring methods, shared by specs and the command line.

use super::Restorer;
use crate::Result;
use crate::error::unknown_name;

/// The settings of a named method.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Parameters {
    /// The weight of the penalty.
    pub lambda: Option<f64>,
    /// ADMM's ρ.
    pub rho: Option<f64>,
    /// The iteration limit.
    pub max_iter: Option<usize>,
    /// The tolerance.
    pub tol: Option<f64>,
}

type Build = fn(&Parameters) -> Result<Box<dyn Restorer>>;

const METHODS: &[(&str, Build)] = &[];

/// The names that [`restorer`] knows.
pub fn method_names() -> Vec<&'static str> {
    METHODS.iter().map(|&(name, _)| name).collect()
}

/// The method of this name. A parameter that it does not take is an error.
pub fn restorer(name: &str, parameters: &Parameters) -> Result<Box<dyn Restorer>> {
    match METHODS.iter().find(|&&(known, _)| known == name) {
        Some((_, build)) => build(parameters),
        None => Err(unknown_name("deblurring method", name, &method_names())),
    }
}
