//! The frame of a chart: where its data go, its ticks and its labels.

use plotters::style::RGBColor;

use super::axis::Scale;
use crate::plot::drawing::{Align, Canvas, FONT, INK, Point};
use crate::plot::text::{shorten, width};

const GRID: RGBColor = RGBColor(0xE6, 0xE6, 0xE6);

/// Writes the title above a plotting area, the x label below its ticks and the y label at the left.
pub(super) fn paint_labels(canvas: &Canvas, (from, to): (Point, Point), [title, x, y]: [&str; 3]) {
    let (middle, room) = (from.0.midpoint(to.0), to.0 - from.0 + 24.0);
    let write = |text: &str, at: Point, align: Align, room: f64| {
        // Long text shrinks a little before it is cut.
        let size = (FONT * room / width(text, FONT)).clamp(9.0, FONT).floor();
        canvas.text(&shorten(text, size, room), at, align, size, INK);
    };
    write(title, (middle, 14.0), Align::Centre, room);
    write(x, (middle, to.1 + 32.0), Align::Centre, room);
    write(y, (10.0, from.1.midpoint(to.1)), Align::Upright, to.1 - from.1 + 40.0);
}

/// The rectangle in which the data are drawn, between two corners in pixels.
pub(super) struct Area {
    pub(super) x: Scale,
    pub(super) y: Scale,
    pub(super) from: Point,
    pub(super) to: Point,
}

impl Area {
    fn across(&self, x: f64) -> f64 {
        self.from.0 + self.x.place(x) * (self.to.0 - self.from.0)
    }

    pub(super) fn height(&self, y: f64) -> f64 {
        self.to.1 - self.y.place(y) * (self.to.1 - self.from.1)
    }

    pub(super) fn pixel(&self, (x, y): Point) -> Point {
        (if self.x.covers(x) { self.across(x) } else { f64::NAN }, self.height(y))
    }

    pub(super) fn paint_ticks(&self, canvas: &Canvas) {
        let ((left, top), (right, bottom)) = (self.from, self.to);
        let length = |label: &str| if label.is_empty() { 2.0 } else { 4.0 };
        for (value, label) in &self.x.ticks {
            let x = self.across(*value);
            canvas.line(&[(x, bottom), (x, bottom + length(label))], INK, 0.75);
            canvas.number(label, (x, bottom + 14.0), Align::Centre);
        }
        for (value, label) in &self.y.ticks {
            let y = self.height(*value);
            if !label.is_empty() {
                canvas.line(&[(left, y), (right, y)], GRID, 0.75);
            }
            canvas.line(&[(left - length(label), y), (left, y)], INK, 0.75);
            canvas.number(label, (left - 6.0, y), Align::Right);
        }
        canvas.line(&[(left, top), (left, bottom), (right, bottom)], INK, 0.75);
    }

    /// Writes each name under its place, on two lines if it is long and has a colon or a hyphen.
    pub(super) fn paint_categories(&self, canvas: &Canvas, names: &[String]) {
        let room = (self.to.0 - self.from.0) / names.len() as f64;
        for (index, name) in names.iter().enumerate() {
            let (x, edge) = (self.across(index as f64), self.across(index as f64 + 0.5));
            canvas.line(&[(edge, self.from.1), (edge, self.to.1)], GRID, 0.75);
            let cut = name.find([':', '-']).filter(|_| width(name, 10.0) > room);
            let (first, second) = name.split_at(cut.map_or(name.len(), |cut| cut + 1));
            for (line, drop) in [(first, 9.0), (second, 19.0)] {
                let at = (x, self.to.1 + drop);
                canvas.text(&shorten(line, 10.0, room + 4.0), at, Align::Centre, 10.0, INK);
            }
        }
    }
}
