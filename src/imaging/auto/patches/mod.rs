//! The nonlinear half of the method: denoising by shrinking the coefficients of overlapping patches.

mod cells;
mod cosine;
mod denoise;
mod fourier;
mod groups;
mod matching;
mod shrink;

pub(super) use denoise::Denoiser;
pub(super) use groups::{Grouping, Images, filter_groups};
pub(super) use shrink::{Layer, Rule, Shrinkage, Transform};
