//! The deblurring methods by name.

use std::sync::LazyLock;

use super::auto::Variant;
use super::{
    Auto, GradientRatio, ImageAdmm, Restorer, RichardsonLucy, Tikhonov, TotalVariation, checked,
};
use crate::penalty::{H1, H2};
use crate::solve::{Entry, Parameters, Table};

const ADMM: &[&str] = &["lambda", "rho", "max_iter", "tol"];
const CONVEX: &[&str] = &["lambda", "max_iter", "tol"];

#[rustfmt::skip]
fn entries() -> Vec<Entry<dyn Restorer>> {
    vec![
        Entry::new("auto", "Needs no settings, and estimates the noise", &[], |_| auto(Variant::default())).revised(2),
        Entry::new("h1-admm", "l1/l2 of each pixel's differences, by ADMM", ADMM, |given| admm(ImageAdmm::new(H1), given)).revised(2),
        Entry::new("h2-admm", "(l1/l2)^2 of each pixel's differences, by ADMM", ADMM, |given| admm(ImageAdmm::new(H2), given)).revised(2),
        Entry::new("h1-gradient", "l1/l2 of all differences at once", CONVEX, |given| GradientRatio::h1().with(given)),
        Entry::new("h2-gradient", "(l1/l2)^2 of all differences at once", CONVEX, |given| GradientRatio::h2().with(given)),
        Entry::new("tv-papc", "Total variation by the paper's primal-dual method", CONVEX, |given| tv(TotalVariation::papc(), given)).revised(2),
        Entry::new("tv-papc-anisotropic", "tv-papc with the l1 norm of the differences", CONVEX, |given| tv(TotalVariation::papc().anisotropic(), given)).revised(2),
        Entry::new("tv", "Total variation by ADMM", CONVEX, |given| tv(TotalVariation::default(), given)).revised(2),
        Entry::new("tv-anisotropic", "tv with the l1 norm of the differences", CONVEX, |given| tv(TotalVariation::default().anisotropic(), given)).revised(2),
        Entry::new("tikhonov", "A quadratic penalty on the differences", CONVEX, tikhonov).revised(2),
        Entry::new("richardson-lucy", "Multiplicative steps for counts, stopped early", &["max_iter", "tol"], richardson_lucy),
        Entry::new("auto-wiener", "The linear first stage of auto alone", &[], |_| auto(Variant::Wiener)).revised(2),
        Entry::new("auto-no-groups", "auto without groups of similar patches, which is quicker", &[], |_| auto(Variant::NoGroups)),
        Entry::new("auto-one-size", "auto-no-groups with patches of one size", &[], |_| auto(Variant::OneSize)).revised(2),
        Entry::new("auto-l1", "auto-no-groups with l1 shrinkage", &[], |_| auto(Variant::L1)).revised(2),
        Entry::new("auto-h2", "auto-no-groups with (l1/l2)^2 shrinkage", &[], |_| auto(Variant::H2)).revised(2),
    ]
}

fn auto(variant: Variant) -> Box<dyn Restorer> {
    Box::new(Auto { variant })
}

fn admm(mut method: ImageAdmm, given: &Parameters) -> Box<dyn Restorer> {
    (method.lambda, method.rho) = (given.lambda, given.rho);
    Box::new(method.stop(given.stop()))
}

fn tv(mut method: TotalVariation, given: &Parameters) -> Box<dyn Restorer> {
    method.lambda = given.lambda;
    Box::new(method.stop(given.stop()))
}

fn richardson_lucy(given: &Parameters) -> Box<dyn Restorer> {
    Box::new(RichardsonLucy::default().stop(given.stop()))
}

fn tikhonov(given: &Parameters) -> Box<dyn Restorer> {
    Box::new(Tikhonov { lambda: given.lambda, stop: given.stop() })
}

/// The table of deblurring methods.
pub fn methods() -> &'static Table<dyn Restorer> {
    static TABLE: LazyLock<Table<dyn Restorer>> = LazyLock::new(|| Table {
        noun: "deblurring method",
        entries: entries(),
        shared: &[],
        check: |_, given| checked("lambda", given.lambda).map(drop),
        assemble: Entry::make,
    });
    &TABLE
}

/// The names of the [`methods`].
pub fn method_names() -> Vec<&'static str> {
    methods().names()
}
