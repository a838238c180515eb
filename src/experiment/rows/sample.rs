//! The pictures that an image experiment keeps beside its rows.

use ndarray::Array2;

use super::row::Row;

pub(crate) const ORIGINAL: &str = "original";
pub(crate) const OBSERVED: &str = "observed";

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

impl Sample {
    /// Whether this is the answer of `row`, or one of the two pictures of its problem.
    pub(crate) fn illustrates(&self, row: &Row) -> bool {
        (row.text("image"), row.text("kernel")) == (Some(&self.image), Some(&self.kernel))
            && row.number("noise").unwrap_or(0.0) == self.noise
            && [ORIGINAL, OBSERVED, row.method()].contains(&self.label.as_str())
    }
}
