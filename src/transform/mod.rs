//! Fourier, cosine and wavelet transforms, and the ways to extend an image beyond its border.
//!
//! Whole images go through `rustfft`. Two needs that it cannot meet are written by hand: `chirp` has
//! the same bits on every processor, as signals must, and `batch` transforms many small patches at once.

mod basis;
pub(crate) mod batch;
mod chirp;
mod complex;
mod cosine;
mod extend;
mod fourier;
mod passes;
mod wavelet;

pub(crate) use basis::{Basis, cosine_response};
pub(crate) use chirp::ChirpCosine;
pub(crate) use complex::ComplexFourier;
pub(crate) use extend::{Extension, surround};
pub(crate) use fourier::{Fourier, fast_length};
pub(crate) use passes::rows_of;
pub use wavelet::Wavelet;
