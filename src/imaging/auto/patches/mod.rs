//! The nonlinear half of the method: denoising by shrinking the coefficients of overlapping patches.

mod cells;
mod cosine;
mod denoise;
mod fourier;
mod shrink;

pub(super) use denoise::Denoiser;
pub(super) use shrink::{Layer, Rule, Shrinkage, Transform};
