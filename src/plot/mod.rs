//! Figures as owned SVG values, tables, and what a notebook shows.
//!
//! The usual plots take one line: [`signal`], [`fit`], [`convergence`] and [`images`]. [`Chart`]
//! and [`Gallery`] build any other. Each method has one colour and marker in every figure, and no
//! figure needs a font to be installed.

// Some of what is here serves only the page.
#![cfg_attr(not(feature = "report"), allow(dead_code))]

mod area;
mod axis;
mod canvas;
mod chart;
mod figure;
mod gallery;
mod heat_map;
mod images;
mod marks;
mod scans;
mod series;
mod sheet;
mod signals;
mod style;
mod table;
pub(crate) mod text;
mod tile;
mod trials;

pub(crate) use crate::metrics::format::Format;
pub use chart::Chart;
pub use figure::Figure;
pub use gallery::Gallery;
pub(crate) use heat_map::HeatMap;
pub use images::images;
pub use scans::reconstruction;
pub(crate) use sheet::Sheet;
#[cfg(feature = "cli")]
pub(crate) use signals::fit_charts;
pub use signals::{convergence, fit, signal};
pub(crate) use style::{OURS, Palette};
pub use table::{Cell, Table};

/// Hands content to the evcxr kernel, which reads these markers on standard output.
pub(crate) fn show(mime_type: &str, content: &str) {
    println!("EVCXR_BEGIN_CONTENT {mime_type}\n{content}\nEVCXR_END_CONTENT");
}
