//! Figures as owned values, tables, and what a notebook shows.
//!
//! The usual plots take one line: [`signal`], [`fit`], [`convergence`] and [`images`]. [`Chart`]
//! and [`Gallery`] build any other. Each method has one colour and marker in every figure, and no
//! figure needs a font to be installed.

// Some of what is here serves only the page.
#![cfg_attr(not(feature = "report"), allow(dead_code))]

mod chart;
mod drawing;
mod gallery;
mod images;
mod panels;
mod paths;
mod recovery;
mod scans;
mod signals;
mod table;
mod tex;
pub(crate) mod text;
mod trials;

pub use chart::Chart;
pub(crate) use chart::{HeatMap, Palette};
pub use drawing::Figure;
#[cfg(feature = "report")]
pub(crate) use drawing::POINTS_PER_PIXEL;
pub use gallery::Gallery;
pub use images::images;
pub(crate) use panels::Panels;
pub use paths::paths;
pub use recovery::recovery;
pub use scans::reconstruction;
pub use signals::{convergence, fit, signal};
pub use table::{Cell, Table};

/// Hands content to the evcxr kernel, which reads these markers on standard output.
pub(crate) fn show(mime_type: &str, content: &str) {
    println!("EVCXR_BEGIN_CONTENT {mime_type}\n{content}\nEVCXR_END_CONTENT");
}
