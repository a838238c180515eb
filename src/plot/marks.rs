//! Markers and dashed lines.

use std::f64::consts::TAU;

use super::canvas::{Canvas, Point};
use super::style::Style;

const RADIUS: f64 = 3.0;
const LINE_WIDTH: f64 = 1.5;
/// A longer line is drawn solid: its dashes would be lost in the tangle, and each costs an element.
const LONGEST_DASHED: f64 = 4000.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Marker {
    Circle,
    /// A circle wide enough to hold another marker.
    Ring,
    Square,
    Diamond,
    Up,
    Down,
    Left,
    Right,
    Pentagon,
    Bowtie,
    Star,
    Plus,
    Cross,
}

impl Marker {
    /// The outline, as each corner's turn from straight up and its distance from the centre.
    fn corners(self) -> Vec<(f64, f64)> {
        let regular = |sides: u32, first: f64, reach: f64| {
            (0..sides).map(|corner| (first + f64::from(corner) / f64::from(sides), reach)).collect()
        };
        let spokes = |first: f64| {
            (0..8).map(|i| (first + f64::from(i / 2) / 4.0, 1.4 * f64::from(i % 2))).collect()
        };
        match self {
            Self::Circle | Self::Ring => Vec::new(),
            Self::Square => regular(4, 0.125, 1.25),
            Self::Diamond => regular(4, 0.0, 1.35),
            Self::Up => regular(3, 0.0, 1.4),
            Self::Right => regular(3, 0.25, 1.4),
            Self::Down => regular(3, 0.5, 1.4),
            Self::Left => regular(3, 0.75, 1.4),
            Self::Pentagon => regular(5, 0.0, 1.25),
            Self::Bowtie => [0.125, 0.375, 0.875, 0.625].map(|turn| (turn, 1.5)).into(),
            Self::Star => (0..10).map(|i| (i as f64 / 10.0, [1.7, 0.7][i % 2])).collect(),
            Self::Plus => spokes(0.0),
            Self::Cross => spokes(0.125),
        }
    }
}

impl Style {
    pub(super) fn mark(&self, canvas: &Canvas, (x, y): Point) {
        let corner = |(turn, reach): (f64, f64)| {
            let (sin, cos) = libm::sincos(TAU * turn);
            (x + RADIUS * reach * sin, y - RADIUS * reach * cos)
        };
        let mut outline: Vec<Point> = self.marker.corners().into_iter().map(corner).collect();
        match self.marker {
            Marker::Circle => canvas.circle((x, y), RADIUS, self.colour, self.filled),
            Marker::Ring => canvas.circle((x, y), 1.7 * RADIUS, self.colour, false),
            _ if self.filled => canvas.polygon(&outline, self.colour, 1.0),
            _ => {
                outline.push(outline[0]);
                canvas.line(&outline, self.colour, 1.125);
            }
        }
    }

    pub(super) fn stroke(&self, canvas: &Canvas, points: &[Point]) {
        let span = |pair: &[Point]| (pair[1].0 - pair[0].0).hypot(pair[1].1 - pair[0].1);
        if self.dash.is_empty() || points.windows(2).map(span).sum::<f64>() > LONGEST_DASHED {
            return canvas.line(points, self.colour, LINE_WIDTH);
        }
        // Even pieces are dashes and odd ones gaps; `left` is what remains of the current one.
        let (mut piece, mut left) = (0, self.dash[0]);
        let mut dash: Vec<Point> = points.iter().take(1).copied().collect();
        for pair in points.windows(2) {
            let ((x0, y0), (x1, y1), length) = (pair[0], pair[1], span(pair));
            while left < length {
                let cut = (x0 + (x1 - x0) * left / length, y0 + (y1 - y0) * left / length);
                dash.push(cut);
                if piece % 2 == 0 {
                    canvas.line(&dash, self.colour, LINE_WIDTH);
                }
                dash = vec![cut];
                piece += 1;
                left += self.dash[piece % 2];
            }
            left -= length;
            dash.push(pair[1]);
        }
        if piece % 2 == 0 {
            canvas.line(&dash, self.colour, LINE_WIDTH);
        }
    }
}
