//! Drawings as lists of elements, and the formats that they are written in.

mod canvas;
mod element;
mod figure;
#[cfg(feature = "report")]
mod font;
#[cfg(feature = "report")]
mod pdf;
mod svg;

pub(super) use canvas::{Canvas, draw};
pub(super) use element::{Align, Bitmap, FONT, INK, Point};
pub use figure::Figure;
#[cfg(feature = "report")]
pub(crate) use pdf::POINTS_PER_PIXEL;
