//! Panels that share a legend.

use super::canvas::{self, Align, FONT, INK};
use super::series::Shape;
use super::style::Palette;
use super::text::{shorten, width};
use super::{Chart, Figure};

/// The parts of a figure, kept apart so that a page can flow them to fit a narrow screen.
#[derive(Clone, Debug)]
pub(crate) struct Sheet {
    pub(crate) tiles: Vec<Figure>,
    pub(crate) columns: usize,
    /// The entries of the legend.
    pub(crate) keys: Vec<Figure>,
}

impl Sheet {
    pub(crate) fn of_tiles(tiles: Vec<Figure>, columns: usize) -> Self {
        Self { columns: columns.clamp(1, tiles.len().max(1)), tiles, keys: Vec::new() }
    }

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
        let size = match columns {
            0 | 1 => (520.0, 310.0),
            2 => (380.0, 260.0),
            3 => (300.0, 225.0),
            _ => (245.0, 205.0),
        };
        let tiles = charts.iter().map(|chart| chart.tile(size, &palette)).collect();
        let keys = entries.iter().map(|&(name, shape)| key(name, shape, &palette)).collect();
        Self { keys, ..Self::of_tiles(tiles, columns) }
    }

    /// The panels in their rows, above a legend that wraps to their width.
    pub(crate) fn figure(&self) -> Figure {
        let mut parts = vec![Figure::grid(&self.tiles, self.columns)];
        let (room, mut used) = (parts[0].width, 0.0);
        let fits = |previous: &Figure, next: &Figure| {
            used += previous.width;
            let fits = used + next.width <= room;
            used = if fits { used } else { 0.0 };
            fits
        };
        parts.extend(self.keys.chunk_by(fits).map(|row| Figure::grid(row, row.len())));
        Figure::grid(&parts, 1)
    }
}

fn key(name: &str, shape: Shape, palette: &Palette) -> Figure {
    let (style, label) = (palette.style(name), shorten(name, FONT, 290.0));
    canvas::draw((width(&label, FONT) + 46.0, 20.0), name, |canvas| {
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
