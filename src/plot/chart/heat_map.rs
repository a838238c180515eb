//! A value over a two-way grid, as colour.

use ndarray::Array2;
use plotters::style::{RGBColor, WHITE};

use super::area::paint_labels;
use super::axis::Axis;
use crate::plot::drawing::{Align, Canvas, FONT, Figure, INK, Point, draw};
use crate::plot::panels::Panels;
use crate::plot::text::{fixed, shorten, width};

/// The usual width and the least.
const WIDTHS: [f64; 2] = [400.0, 330.0];
/// Unlike other text, that on a cell stays dark on a dark page.
const CELL_INK: RGBColor = RGBColor(0x11, 0x11, 0x11);
const MISSING: RGBColor = RGBColor(0xDD, 0xDD, 0xDD);
/// Five evenly spaced colours of the viridis scale, whose lightness rises steadily.
const VIRIDIS: [[f64; 3]; 5] =
    [[68., 1., 84.], [59., 82., 139.], [33., 145., 140.], [94., 201., 98.], [253., 231., 37.]];

/// A heat map. Row 0 of `values` is drawn at the bottom, and NaN is grey.
pub(crate) struct HeatMap {
    pub(crate) title: String,
    /// The label of the x axis and those of the columns.
    pub(crate) x: (String, Vec<String>),
    /// The label of the y axis and those of the rows.
    pub(crate) y: (String, Vec<String>),
    pub(crate) quantity: String,
    /// The values at the two ends of the colour bar.
    pub(crate) range: (f64, f64),
    pub(crate) values: Array2<f64>,
}

impl Panels {
    pub(crate) fn of_heat_maps(maps: Vec<HeatMap>) -> Self {
        let paint = move |width| maps.iter().map(|map| map.panel((width, 310.0))).collect();
        Self::new(paint, WIDTHS, 2, Vec::new())
    }
}

impl HeatMap {
    fn panel(&self, size: Point) -> Figure {
        let (from, to) = ((62.0, 26.0), (size.0 - 78.0, size.1 - 42.0));
        let (rows, columns) = self.values.dim();
        let cell = ((to.0 - from.0) / columns as f64, (to.1 - from.1) / rows as f64);
        let centre = |row: usize, column: usize| {
            (from.0 + (column as f64 + 0.5) * cell.0, to.1 - (row as f64 + 0.5) * cell.1)
        };
        let scale = Axis { range: Some(self.range), ..Axis::default() }.fit(&[], 5.0);
        let description =
            format!("{} over {} and {}. {}", self.quantity, self.x.0, self.y.0, self.title);
        draw(size, &description, |canvas| {
            for ((row, column), &value) in self.values.indexed_iter() {
                let ((x, y), shade) = (centre(row, column), scale.place(value));
                // Cells overlap a little, or a viewer would show seams between them.
                let (dx, dy) = (cell.0 / 2.0 + 0.25, cell.1 / 2.0 + 0.25);
                canvas.rectangle((x - dx, y - dy), (x + dx, y + dy), colour(shade));
                let text = fixed(value, if value.abs() < 10.0 { 2 } else { 1 });
                if value.is_finite() && width(&text, 9.0) + 2.0 < cell.0 && cell.1 > 12.0 {
                    let ink = if shade < 0.55 { WHITE } else { CELL_INK };
                    canvas.text(&text, (x, y), Align::Centre, 9.0, ink);
                }
            }
            let widest = self.x.1.iter().map(|label| width(label, FONT)).fold(8.0, f64::max);
            let label = |text: &str, at: Point, align: Align, room: f64| {
                canvas.text(&shorten(text, FONT - 1.0, room), at, align, FONT - 1.0, INK);
            };
            let stride = |needed: f64, cell: f64| ((needed / cell).ceil() as usize).max(1);
            let column_stride = stride(widest.min(80.0) + 4.0, cell.0);
            for (column, text) in self.x.1.iter().enumerate().step_by(column_stride) {
                label(text, (centre(0, column).0, to.1 + 12.0), Align::Centre, 80.0);
            }
            for (row, text) in self.y.1.iter().enumerate().step_by(stride(14.0, cell.1)) {
                label(text, (from.0 - 5.0, centre(row, 0).1), Align::Right, 40.0);
            }
            paint_labels(canvas, (from, to), [&self.title, &self.x.0, &self.y.0]);
            paint_bar(canvas, (to.0 + 10.0, from.1), (to.0 + 22.0, to.1));
            for (value, text) in &scale.ticks {
                let y = to.1 - scale.place(*value) * (to.1 - from.1);
                canvas.number(text, (to.0 + 26.0, y), Align::Left);
            }
            let middle = (size.0 - 12.0, from.1.midpoint(to.1));
            canvas.text(&self.quantity, middle, Align::Upright, FONT, INK);
        })
    }
}

fn colour(shade: f64) -> RGBColor {
    if shade.is_nan() {
        return MISSING;
    }
    let below = ((4.0 * shade) as usize).min(3);
    let (from, to, part) = (VIRIDIS[below], VIRIDIS[below + 1], 4.0 * shade - below as f64);
    let mix = |channel: usize| (from[channel] + part * (to[channel] - from[channel])) as u8;
    RGBColor(mix(0), mix(1), mix(2))
}

fn paint_bar(canvas: &Canvas, from: Point, to: Point) {
    const STEPS: u32 = 48;
    for step in 0..STEPS {
        let top = from.1 + (to.1 - from.1) * f64::from(step) / f64::from(STEPS);
        canvas.rectangle((from.0, top), to, colour(1.0 - f64::from(step) / f64::from(STEPS - 1)));
    }
}
