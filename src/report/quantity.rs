//! What can be averaged over rows, and how it is named and rounded.

use crate::experiment::{Measure, Results, Row};
use crate::metrics::{Better, Metric};
use crate::plot::Format;

/// `success`, or the name of a numeric column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Quantity<'a>(pub(super) &'a str);

impl<'a> Quantity<'a> {
    pub(super) const SUCCESS: Quantity<'static> = Quantity("success");
    pub(super) const ERROR: Quantity<'static> = Quantity("relative_error");
    pub(super) const MISSING: Quantity<'static> = Quantity("missing");
    pub(super) const MISIDENTIFIED: Quantity<'static> = Quantity("misidentified");
    pub(super) const MSE: Quantity<'static> = Quantity("mse");
    pub(super) const DISTANCE: Quantity<'static> = Quantity("distance");
    pub(super) const OBJECTIVE: Quantity<'static> = Quantity("objective");
    pub(super) const PSNR: Quantity<'static> = Quantity("psnr");
    pub(super) const SSIM: Quantity<'static> = Quantity("ssim");
    pub(super) const SSIM_PAPER: Quantity<'static> = Quantity("ssim_paper");
    pub(super) const ITERATIONS: Quantity<'static> = Quantity("iterations");
    pub(super) const SECONDS: Quantity<'static> = Quantity("seconds");

    /// The quantity that a spec asks to see, or else the usual one for its kind of problem.
    pub(super) fn main(results: &'a Results) -> Self {
        let is_noisy = || results.rows().iter().any(|row| row.number("noise") > Some(0.0));
        match (&results.spec().figure.value, results.spec().measure()) {
            (Some(name), _) => Self(name),
            (None, Measure::Image) => Self::PSNR,
            (None, Measure::Mse) => Self::DISTANCE,
            (None, Measure::Support) if !is_noisy() => Self::SUCCESS,
            (None, _) => Self::ERROR,
        }
    }

    pub(super) fn of(self, row: &Row) -> Option<f64> {
        match self {
            Quantity::SUCCESS => row.number(Self::ERROR.0).map(|_| f64::from(row.succeeded())),
            Self(column) => row.number(column),
        }
    }

    /// The name within a sentence.
    pub(super) fn name(self) -> &'a str {
        let known = Metric::built_in().iter().find(|metric| metric.name() == self.0);
        known.map_or(self.0, |metric| metric.label())
    }

    pub(super) fn format(self) -> Format {
        Metric::named(self.0).format
    }

    /// The rounding of a difference, which is often smaller than the quantity.
    pub(super) fn difference_format(self) -> Format {
        if self == Self::SUCCESS { Format::Decimals(3) } else { self.format() }
    }

    /// 1 if more is better, and −1 if less is.
    pub(super) fn direction(self) -> f64 {
        if Metric::named(self.0).better() == Some(Better::Higher) { 1.0 } else { -1.0 }
    }

    /// Whether its values spread over decades.
    pub(super) fn is_logarithmic(self) -> bool {
        Metric::named(self.0).is_logarithmic
    }
}
