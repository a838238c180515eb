//! How a chart is drawn.

use super::area::{Area, paint_labels};
use super::axis::Scale;
use super::builder::Chart;
use super::series::{Placement, Shape};
use super::style::Palette;
use crate::plot::drawing::{Canvas, FONT, Figure, Point, draw};
use crate::plot::text::width;

impl Chart {
    /// The chart without its legend.
    pub(super) fn panel(&self, size: Point, palette: &Palette) -> Figure {
        let points = || self.series.iter().flat_map(|series| &series.points);
        let has_stems = self.series.iter().any(|series| series.shape == Shape::Stems);
        let heights = self.heights().chain(has_stems.then_some(0.0));
        let y = self.y.fit(&heights.collect::<Vec<_>>(), 5.0);
        let along: Vec<f64> = points().map(|point| point.0).collect();
        let mut x = self.x.fit(&along, (size.0 / 80.0).max(4.5));
        let widest = |scale: &Scale| {
            scale.ticks.iter().map(|tick| width(&tick.1, FONT - 1.0)).fold(0.0, f64::max)
        };
        if widest(&x) > 50.0 {
            x = self.x.fit(&along, size.0 / (widest(&x) + 80.0));
        }
        let top = if self.title.is_empty() { 10.0 } else { 26.0 };
        let corners = ((widest(&y).max(30.0) + 28.0, top), (size.0 - 14.0, size.1 - 42.0));
        let area = Area { x, y, from: corners.0, to: corners.1 };
        let description = format!("{} against {}. {}", self.y.label, self.x.label, self.title);
        draw(size, description.trim(), |canvas| {
            area.paint_ticks(canvas);
            area.paint_categories(canvas, &self.x.categories);
            paint_labels(canvas, corners, [&self.title, &self.x.label, &self.y.label]);
            self.paint_series(canvas, &area, palette);
        })
    }

    /// Paints the bands, and everything else over them.
    fn paint_series(&self, canvas: &Canvas, area: &Area, palette: &Palette) {
        let (bands, rest): (Vec<_>, Vec<_>) =
            self.series.iter().partition(|series| series.shape == Shape::Band);
        // Many bands on top of each other must stay pale.
        let opacity = (0.42 / bands.len() as f64).clamp(0.05, 0.16);
        let lines = || rest.iter().filter(|series| self.is_dodged && series.shape == Shape::Line);
        let count = lines().count() as f64;
        let step = (0.07 * (area.to.0 - area.from.0) / count).min(2.0);
        for (index, series) in bands.iter().chain(&rest).enumerate() {
            let place = lines().position(|line| line.name == series.name);
            let shift = place.map_or(0.0, |place| step * (place as f64 - (count - 1.0) / 2.0));
            let pixels = series.points.iter().map(|&at| area.pixel(at));
            let pixels: Vec<Point> = pixels.map(|(x, y)| (x + shift, y)).collect();
            let phase = (0.3 + 0.382 * index as f64).fract();
            let placement = Placement { floor: area.height(0.0), phase, opacity };
            series.shape.paint(canvas, &palette.style(&series.name), &pixels, placement);
        }
    }
}
