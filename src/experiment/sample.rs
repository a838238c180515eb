//! The pictures that an image experiment keeps beside its rows.

use ndarray::Array2;

/// An image of one of a spec's `samples` settings, rounded to 8 bits.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sample {
    /// The image's name, as in the rows.
    pub image: String,
    /// The kernel, as in the rows.
    pub kernel: String,
    /// The standard deviation of the noise.
    pub noise: f64,
    /// `original`, `observed`, or the method whose answer this is.
    pub label: String,
    /// The grey levels.
    pub pixels: Array2<u8>,
}
