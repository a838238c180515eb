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
pub(super) use plan::{Evidence, Stage, Work};
pub(super) use plug_and_play::PlugAndPlay;
pub(crate) use plug_and_play::Variant;
pub(super) use richardson_lucy::RichardsonLucy;
