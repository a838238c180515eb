//! The columns of each kind of experiment.

use std::sync::Arc;

use crate::experiment::rows::row::Column;
use crate::experiment::rows::value::Kind::{self, Float, Int, Text};
use crate::experiment::{Measure, Spec};

const METHOD: &[(&str, Kind)] =
    &[("trial", Int), ("method", Text), ("lambda", Float), ("rho", Float)];

const SUPPORT: &[(&str, Kind)] =
    &[("relative_error", Float), ("missing", Int), ("misidentified", Int), ("residual", Float)];

const MSE: &[(&str, Kind)] = &[("mse", Float), ("distance", Float)];

const CONVERGENCE: &[(&str, Kind)] =
    &[("start", Text), ("iteration", Int), ("objective", Float), ("relative_error", Float)];

const IMAGE: &[(&str, Kind)] = &[("psnr", Float), ("ssim", Float), ("ssim_paper", Float)];

const ENDING: &[(&str, Kind)] = &[
    ("distance_from_start", Float),
    ("iterations", Int),
    ("status", Text),
    ("seconds", Float),
    ("note", Text),
];

/// The setting, then the method, its scores and how it ended. The list of methods plays no part.
pub(crate) fn of(spec: &Spec) -> Arc<[Column]> {
    let scores: &[_] = match spec.measure() {
        Measure::Support => &[SUPPORT],
        Measure::Mse => &[MSE, SUPPORT],
        Measure::Convergence => &[CONVERGENCE],
        Measure::Image => &[IMAGE],
    };
    let setting = spec.grid.keys().map(|key| (key.name(), spec.grid.kind(key)));
    let rest = [METHOD, &scores.concat(), ENDING].concat();
    setting.chain(rest).map(|(name, kind)| Column { name: name.into(), kind }).collect()
}
