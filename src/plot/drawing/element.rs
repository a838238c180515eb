//! What a drawing is made of. Lengths are in pixels, and y runs downwards.

use std::sync::Arc;

use plotters::style::RGBColor;

/// The height of ordinary text.
pub(crate) const FONT: f64 = 12.0;
pub(crate) const INK: RGBColor = RGBColor(0x22, 0x22, 0x22);

pub(crate) type Point = (f64, f64);

/// Where text stands in relation to its point. It is always centred vertically.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Align {
    Left,
    Centre,
    Right,
    /// Centred, and reading upwards.
    Upright,
}

#[derive(Clone, PartialEq)]
pub(super) enum Element {
    Line { points: Vec<Point>, colour: RGBColor, width: f64 },
    Polygon { points: Vec<Point>, colour: RGBColor, opacity: f64 },
    Rectangle { from: Point, to: Point, colour: RGBColor },
    Circle { centre: Point, radius: f64, colour: RGBColor, filled: bool },
    Text(Text),
    Picture { bitmap: Arc<Bitmap>, from: Point, to: Point, is_blocky: bool },
    Group { offset: Point, elements: Arc<[Element]> },
}

#[derive(Clone, PartialEq)]
pub(super) struct Text {
    pub(super) words: String,
    /// A whole number that is raised after the words, or nothing.
    pub(super) exponent: String,
    pub(super) at: Point,
    pub(super) align: Align,
    pub(super) size: f64,
    pub(super) colour: RGBColor,
}

/// Pixels of 8 bits, row by row.
#[derive(PartialEq)]
pub(crate) struct Bitmap {
    pub(crate) width: usize,
    pub(crate) height: usize,
    /// Whether a pixel has three bytes or one.
    pub(crate) is_colour: bool,
    pub(crate) bytes: Vec<u8>,
}
