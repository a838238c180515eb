//! The iterations that improve on the Wiener estimate, and the choice among them.

mod gradients;
mod iteration;
mod plan;
mod plug_and_play;
mod richardson_lucy;
mod schedule;
pub(super) mod shot_noise;

pub(super) use gradients::{SparseGradients, soften};
pub(super) use iteration::Iteration;
pub(super) use plan::{Budget, Evidence, Stage, Work};
pub(crate) use plug_and_play::Variant;
pub(super) use plug_and_play::{Hints, PlugAndPlay};
pub(super) use richardson_lucy::RichardsonLucy;
