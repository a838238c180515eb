//! Every parameter of every method. Specs, flags and `--help` follow from the lines below.

use super::basis::Basis;
use super::declaration::{Declaration, FromValue, Kind, Value, parameters};
use super::stop::Stop;
use crate::error::{non_negative, positive, unknown_name};
use crate::{Error, Result};

parameters! {
    /// The weight of the penalty. By default it comes from the data.
    lambda: Option<f64> = "L", |&lambda| non_negative("lambda", lambda);
    /// Values of lambda to go through from the largest down, for a path or for cross-validation.
    lambdas: Option<Vec<f64>> = "L,L,...", |all| all.iter().try_for_each(|&lambda| non_negative("lambda", lambda).map(drop));
    /// Report the error on held-out rows in K folds, which also choose a lambda that is not given.
    cv: Option<usize> = "K", |&folds| at_least(2, "the number of folds", folds);
    /// ADMM's rho, which for images is the first one. By default it comes from the data.
    rho: Option<f64> = "R", |&rho| positive("rho", rho);
    /// The iteration limit.
    max_iter: Option<usize> = "N", |&limit| at_least(1, "the iteration limit", limit);
    /// The tolerance of the stopping rule; 0 runs to the limit.
    tol: Option<f64> = "T", |&tolerance| non_negative("the tolerance", tolerance);
    /// Allow no negative entries in x.
    nonnegative: bool;
    /// The image is real, and no pixel lies outside this range. An end may be left out, as in 0:.
    bounds: Option<(f64, f64)> = "LO:HI";
    /// The image is real and holds only these values, as an object of known materials does.
    levels: Option<Vec<f64>> = "V,V,...";
    /// Fit an offset c too, so that b = Ax + c.
    intercept: bool;
    /// x is sparse in this basis: the DCT, Daubechies wavelets, or the columns of a matrix.
    basis: Option<Basis> = "dct|haar|db2|db4|FILE";
    /// One label for each column of A; a group of columns is chosen whole.
    groups: Option<Vec<String>> = "FILE";
    /// The columns of b share one support.
    joint: bool;
    /// Solve with b scaled to a peak of 1, so that one lambda suits data of any size.
    rescale: bool;
    /// Finish with least squares on the chosen columns.
    refit: bool;
    /// Some entries of b may be grossly wrong: name them, and fit the rest.
    robust: bool;
    /// Give the best model of at most K columns, and say what that costs in error.
    max_nonzeros: Option<usize> = "K", |&limit| at_least(1, "the limit on nonzeros", limit);
}

impl Parameters {
    /// The declaration of the parameter of this name.
    pub fn declaration(name: &str) -> Result<&'static Declaration> {
        Self::DECLARED.iter().find(|declared| declared.name == name).ok_or_else(|| {
            let names: Vec<_> = Self::DECLARED.iter().map(|declared| declared.name).collect();
            unknown_name("parameter", name, &names)
        })
    }

    /// Sets the parameter of this name. Its range is checked when a method is built.
    pub fn set(&mut self, name: &str, value: Value) -> Result<()> {
        let Declaration { kind, placeholder, .. } = Self::declaration(name)?;
        self.assign(name, value).ok_or_else(|| {
            let form =
                if *kind == Kind::Numbers { format!(": {placeholder}") } else { String::new() };
            Error::invalid(format!("`{name}` must be {}{form}", kind.expectation()))
        })
    }

    /// The tolerance and the iteration limit.
    pub fn stop(&self) -> Stop {
        Stop { tolerance: self.tol, max_iterations: self.max_iter }
    }
}

fn at_least(least: usize, name: &str, count: usize) -> Result<()> {
    if count < least {
        return Err(Error::invalid(format!("{name} must be at least {least}")));
    }
    Ok(())
}
