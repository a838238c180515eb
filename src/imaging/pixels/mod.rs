//! Pixels that are no measurement of the blurred scene: finding them, and a first guess at their values.

mod defects;
mod fill;
mod lines;

pub use defects::bad_pixels;
pub(super) use defects::{find_defects, grey_level};
pub(super) use fill::interpolate;

/// What a pixel's value says about the blurred scene there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reading {
    Measured,
    /// The sensor was saturated, so the value is a lower bound.
    AtLeast,
    Missing,
}
