//! Which keys of a method apply to which kind of method. A key that would be ignored is an error.

use super::{Knowledge, Method};
use crate::{Error, Result};

fn refuse(keys: &[(&str, bool)], why: &str) -> Result<()> {
    match keys.iter().find(|(_, is_set)| *is_set) {
        Some((key, _)) => Err(Error::invalid(format!("`{key}` {why}"))),
        None => Ok(()),
    }
}

impl Method {
    pub(crate) fn check_for_signals(&self) -> Result<()> {
        refuse(
            &[("feasible_start", self.feasible_start && self.start.is_none())],
            "needs a `start`",
        )?;
        let keys =
            [("boundary", self.boundary.is_some()), ("oracle_stop", self.oracle_stop.is_some())];
        refuse(&keys, "does not apply to signals")
    }

    pub(crate) fn check_for_images(&self) -> Result<()> {
        let keys = [
            ("start", self.start.is_some()),
            ("feasible_start", self.feasible_start),
            ("knows = \"sigma\"", self.knows == Some(Knowledge::Sigma)),
        ];
        refuse(&[keys, self.switches()].concat(), "does not apply to images")
    }

    /// For the oracle and the user's own code, to which we cannot pass parameters.
    pub(crate) fn check_untuned(&self) -> Result<()> {
        let numbers = [
            ("lambda", !self.lambda.is_empty()),
            ("rho", !self.rho.is_empty()),
            ("max_iter", self.max_iter.is_some()),
            ("tol", self.tol.is_some()),
        ];
        refuse(&[&numbers[..], &self.switches()].concat(), "cannot be passed to this method")
    }

    fn switches(&self) -> [(&str, bool); 3] {
        [("rescale", self.rescale), ("refit", self.refit), ("nonnegative", self.nonnegative)]
    }
}
