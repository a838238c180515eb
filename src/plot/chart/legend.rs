//! Charts side by side, above the legend that they share.

use super::builder::Chart;
use super::series::Shape;
use super::style::Palette;
use crate::plot::drawing::{Align, FONT, Figure, INK, draw};
use crate::plot::panels::Panels;
use crate::plot::text::{shorten, width};

/// With less width, ticks and labels collide.
const NARROWEST: f64 = 230.0;

impl Chart {
    /// Draws the chart, with its legend below it.
    pub fn figure(&self) -> Figure {
        Self::panels(std::slice::from_ref(self), 1)
    }

    /// Draws charts in rows of `columns`, with one legend below them all.
    pub fn panels(charts: &[Chart], columns: usize) -> Figure {
        Panels::of_charts(charts, columns.min(charts.len()), &Palette::default()).figure()
    }

    /// Shows the chart in an evcxr notebook.
    pub fn evcxr_display(&self) {
        self.figure().evcxr_display();
    }
}

impl Panels {
    pub(crate) fn of_charts(charts: &[Chart], columns: usize, palette: &Palette) -> Self {
        let mut entries: Vec<(&str, Shape)> = Vec::new();
        for series in charts.iter().flat_map(|chart| &chart.series) {
            match entries.iter_mut().find(|(name, _)| *name == series.name) {
                Some(entry) if entry.1 == Shape::Band => entry.1 = series.shape,
                None if !series.name.is_empty() => entries.push((&series.name, series.shape)),
                _ => {}
            }
        }
        let mut palette = palette.clone();
        palette.add(entries.iter().map(|entry| entry.0));
        let legend = entries.iter().map(|&(name, shape)| key(name, shape, &palette)).collect();
        let width = match columns {
            0 | 1 => 520.0,
            2 => 380.0,
            3 => 300.0,
            _ => 245.0,
        };
        let charts = charts.to_vec();
        let paint = move |width: f64| {
            let height = match width {
                ..300.0 => 205.0,
                ..340.0 => 225.0,
                ..450.0 => 260.0,
                _ => 310.0,
            };
            charts.iter().map(|chart| chart.panel((width, height), &palette)).collect()
        };
        Self::new(paint, [width, NARROWEST], columns, legend)
    }
}

fn key(name: &str, shape: Shape, palette: &Palette) -> Figure {
    let (style, label) = (palette.style(name), shorten(name, FONT, 290.0));
    draw((width(&label, FONT) + 46.0, 20.0), name, |canvas| {
        match shape {
            Shape::Band => {
                let corners = [(4.0, 5.0), (32.0, 5.0), (32.0, 15.0), (4.0, 15.0)];
                canvas.polygon(&corners, style.colour, 0.25);
            }
            Shape::Line => style.stroke(canvas, &[(4.0, 10.0), (32.0, 10.0)]),
            _ => {}
        }
        if shape != Shape::Band {
            style.mark(canvas, (18.0, 10.0));
        }
        canvas.text(&label, (37.0, 10.0), Align::Left, FONT, INK);
    })
}
