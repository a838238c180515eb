//! The reconstruction methods by name.

use std::sync::LazyLock;

use ndarray::array;

use super::answer::Reconstruction;
use super::methods::{Auto, Direct, Penalised, Reconstructor};
use super::problem::Problem;
use crate::Result;
use crate::imaging::solve::staged::{Domain, Prior, Shrinkage};
use crate::solve::{Entry, Observer, Parameters, Table};

type Line = Entry<dyn Reconstructor>;

fn entries() -> Vec<Line> {
    let on_wavelets = |shrinkage| Prior { domain: Domain::Wavelets, shrinkage };
    vec![
        Line::new("auto", "Chooses the penalty and its weight from the data", &[], |_| {
            Box::new(Auto)
        }),
        Line::new("direct", "Zero filling, filtered backprojection, or least squares", &[], |_| {
            Box::new(Direct)
        }),
        penalised(Prior::TV, "Total variation: the l1 norm of all differences"),
        penalised(Prior::ISOTROPIC_TV, "tv with the length of each pixel's pair of differences"),
        penalised(Prior::on_gradient(Shrinkage::H1), "l1/l2 of all differences"),
        penalised(Prior::on_gradient(Shrinkage::H2), "(l1/l2)^2 of all differences"),
        penalised(Prior::REWEIGHTED, "tv by reweighted l1"),
        penalised(on_wavelets(Shrinkage::L1), "The l1 norm of the wavelet coefficients"),
        penalised(on_wavelets(Shrinkage::H1), "l1/l2 of the wavelet coefficients"),
        penalised(on_wavelets(Shrinkage::H2), "(l1/l2)^2 of the wavelet coefficients"),
    ]
}

fn penalised(prior: Prior, description: &'static str) -> Line {
    Line::new(prior.name(), description, &["lambda", "max_iter", "tol"], move |given| {
        Box::new(Penalised { prior, lambda: given.lambda, stop: given.stop() })
    })
}

/// A method that is told the bounds and the levels among its parameters.
struct Knowing(Box<dyn Reconstructor>, Parameters);

impl Reconstructor for Knowing {
    fn name(&self) -> String {
        self.0.name()
    }

    fn reconstruct_observed(
        &self,
        problem: &Problem,
        observer: Observer,
    ) -> Result<Reconstruction> {
        self.0.reconstruct_observed(&problem.clone().knowing(&self.1)?, observer)
    }
}

/// The table of reconstruction methods.
pub fn methods() -> &'static Table<dyn Reconstructor> {
    static TABLE: LazyLock<Table<dyn Reconstructor>> = LazyLock::new(|| Table {
        noun: "reconstruction method",
        entries: entries(),
        shared: &["bounds", "levels"],
        // What is wrong with them is wrong on any problem, so it shows on the smallest.
        check: |_, given| Problem::new(array![[1.0]], [0.0], (1, 1))?.knowing(given).map(drop),
        assemble: |entry, given| Box::new(Knowing(entry.make(given), given.clone())),
    });
    &TABLE
}

/// Runs the [method](methods) of this name, as `ratioprox reconstruct` does.
pub fn reconstruct(
    problem: &Problem,
    method: &str,
    parameters: &Parameters,
    observer: Observer,
) -> Result<Reconstruction> {
    methods().build(method, parameters)?.reconstruct_observed(problem, observer)
}
