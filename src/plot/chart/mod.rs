//! Charts and heat maps: their axes, their series and each method's style.

mod area;
mod axis;
mod builder;
mod heat_map;
mod legend;
mod marker;
mod paint;
mod series;
mod stroke;
mod style;

pub use builder::Chart;
pub(crate) use heat_map::HeatMap;
pub(crate) use style::Palette;
