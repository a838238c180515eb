//! What the blurred picture says about its noise and its scene.

pub(super) mod background;
mod blocking;
mod coloured;
pub(super) mod imprint;
pub(super) mod noise;
pub(super) mod periodogram;
mod quiet;
mod scoring;
pub(super) mod seam;
mod spectrum;
mod standardise;
pub(super) mod texture;

pub(super) use spectrum::Spectrum;
pub(super) use standardise::Standardisation;
