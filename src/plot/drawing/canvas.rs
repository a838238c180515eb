//! Collects shapes, text and bitmaps into a figure.

use std::cell::RefCell;

use plotters::style::RGBColor;

use super::element::{Align, Bitmap, Element, FONT, INK, Point, Text};
use super::figure::Figure;
use crate::plot::text::printable;

pub(crate) struct Canvas(RefCell<Vec<Element>>);

/// Runs `paint` on a blank canvas of the given size in pixels.
pub(crate) fn draw(size: Point, description: &str, paint: impl FnOnce(&Canvas)) -> Figure {
    let canvas = Canvas(RefCell::default());
    paint(&canvas);
    let elements = canvas.0.into_inner().into();
    Figure { width: size.0, height: size.1, elements, description: description.into() }
}

impl Canvas {
    fn add(&self, element: Element) {
        self.0.borrow_mut().push(element);
    }

    pub(crate) fn line(&self, points: &[Point], colour: RGBColor, width: f64) {
        self.add(Element::Line { points: points.into(), colour, width });
    }

    pub(crate) fn polygon(&self, points: &[Point], colour: RGBColor, opacity: f64) {
        self.add(Element::Polygon { points: points.into(), colour, opacity });
    }

    pub(crate) fn rectangle(&self, from: Point, to: Point, colour: RGBColor) {
        self.add(Element::Rectangle { from, to, colour });
    }

    pub(crate) fn frame(&self, from: Point, to: Point, colour: RGBColor, width: f64) {
        self.line(&[from, (to.0, from.1), to, (from.0, to.1), from], colour, width);
    }

    pub(crate) fn circle(&self, centre: Point, radius: f64, colour: RGBColor, filled: bool) {
        self.add(Element::Circle { centre, radius, colour, filled });
    }

    pub(crate) fn picture(&self, bitmap: Bitmap, from: Point, to: Point, is_blocky: bool) {
        if !bitmap.bytes.is_empty() {
            self.add(Element::Picture { bitmap: bitmap.into(), from, to, is_blocky });
        }
    }

    pub(crate) fn text(&self, text: &str, at: Point, align: Align, size: f64, colour: RGBColor) {
        self.write(Text {
            words: printable(text),
            exponent: String::new(),
            at,
            align,
            size,
            colour,
        });
    }

    /// Writes one of our own numbers, raising what follows a `^`.
    pub(crate) fn number(&self, text: &str, at: Point, align: Align) {
        let (words, exponent) = text.split_once('^').unwrap_or((text, ""));
        let (words, exponent) = (words.into(), exponent.into());
        self.write(Text { words, exponent, at, align, size: FONT - 1.0, colour: INK });
    }

    fn write(&self, text: Text) {
        if !text.words.is_empty() {
            self.add(Element::Text(text));
        }
    }
}
