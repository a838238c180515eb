//! How a style draws its markers and its dashed lines.

use std::f64::consts::TAU;

use super::marker::Marker;
use super::style::Style;
use crate::plot::drawing::{Canvas, Point};

const RADIUS: f64 = 3.0;
const LINE_WIDTH: f64 = 1.5;
/// A longer line is drawn solid: its dashes would be lost in the tangle, and each costs an element.
const LONGEST_DASHED: f64 = 4000.0;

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
