//! The ways in which a scanner measures an image.

mod fourier;
mod mask;
mod projection;

pub use fourier::FourierSampling;
pub use mask::PixelMask;
pub use projection::{Beam, Geometry, Projection};
