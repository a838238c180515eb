//! The kinds of trial: one file each, and one line in `kind_of`.

mod design;
mod history;
mod image;
mod keys;
mod scan;
mod signal;

pub(crate) use image::image_trial;
pub(crate) use signal::signal_trial;

use super::interface::TaskKind;
use crate::experiment::spec::Measure;

pub(crate) fn kind_of(measure: Measure) -> &'static dyn TaskKind {
    match measure {
        Measure::Support | Measure::Mse | Measure::Convergence => &signal::Signals,
        Measure::Image => &image::Images,
        Measure::Scan => &scan::Scans,
    }
}
