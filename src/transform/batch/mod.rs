//! Transforms of sixteen short lines at a time, in single precision.

pub(crate) mod dct;
pub(crate) mod fft;
mod lanes;

pub(crate) use lanes::{LANES, Lanes};
