//! One named set of points, and how it is painted.

use std::collections::HashSet;

use super::style::Style;
use crate::plot::drawing::{Canvas, INK, Point};

/// A line with more points than this carries only a few markers.
const MOST_MARKERS: usize = 25;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Shape {
    Line,
    Points,
    Stems,
    /// A thin line for reference.
    Rule,
    /// Each two points are the ends of an interval.
    Whiskers,
    /// The points trace the lower edge and then, backwards, the upper one.
    Band,
}

#[derive(Clone, Debug)]
pub(super) struct Series {
    pub(super) name: String,
    pub(super) shape: Shape,
    pub(super) points: Vec<Point>,
}

/// What a series must know of the chart around it.
pub(super) struct Placement {
    /// The height from which stems rise.
    pub(super) floor: f64,
    /// From 0 to 1, to stagger the markers of lines that may coincide.
    pub(super) phase: f64,
    /// Of a band.
    pub(super) opacity: f64,
}

impl Shape {
    /// Paints points given in pixels, where NaN marks a gap.
    pub(super) fn paint(self, canvas: &Canvas, style: &Style, at: &[Point], placement: Placement) {
        let Placement { floor, phase, opacity } = placement;
        let is_gap = |point: &Point| point.0.is_nan() || point.1.is_nan();
        let present: Vec<Point> = at.iter().copied().filter(|point| !is_gap(point)).collect();
        match self {
            Self::Band => {
                let (lower, upper) = present.split_at(present.len() / 2);
                canvas.polygon(&[thin(lower), thin(upper)].concat(), style.colour, opacity);
            }
            Self::Rule => canvas.line(&present, INK, 0.5),
            Self::Whiskers => {
                present.chunks(2).for_each(|ends| canvas.line(ends, style.colour, 1.0));
            }
            Self::Line => {
                for run in at.split(is_gap).filter(|run| run.len() > 1) {
                    style.stroke(canvas, &thin(run));
                }
                let marked =
                    if present.len() > MOST_MARKERS { spread(&present, phase) } else { present };
                marked.into_iter().for_each(|point| style.mark(canvas, point));
            }
            Self::Points | Self::Stems => {
                let visible = distinct(&present);
                if self == Self::Stems {
                    let stem = |&(x, y): &Point| [(x, floor), (x, y)];
                    visible.iter().for_each(|top| canvas.line(&stem(top), style.colour, 0.75));
                }
                visible.into_iter().for_each(|point| style.mark(canvas, point));
            }
        }
    }
}

/// Keeps the ends and the extremes of each run of points that share a pixel column.
fn thin(points: &[Point]) -> Vec<Point> {
    let mut kept = Vec::new();
    for run in points.chunk_by(|a, b| a.0.floor() == b.0.floor()) {
        let by_height = |a: &usize, b: &usize| run[*a].1.total_cmp(&run[*b].1);
        let (top, bottom) = ((0..run.len()).min_by(by_height), (0..run.len()).max_by(by_height));
        let mut chosen = vec![0, top.unwrap_or(0), bottom.unwrap_or(0), run.len() - 1];
        chosen.sort_unstable();
        chosen.dedup();
        kept.extend(chosen.into_iter().map(|index| run[index]));
    }
    kept
}

/// Drops the points that would hide under another. The more there are, the coarser the sieve.
fn distinct(points: &[Point]) -> Vec<Point> {
    let cell = if points.len() > 5000 { 4.0 } else { 1.0 };
    let mut seen = HashSet::new();
    let is_new = |point: &Point| seen.insert(((point.0 / cell) as i32, (point.1 / cell) as i32));
    points.iter().copied().filter(is_new).collect()
}

/// Five points at even steps across the width of a line.
fn spread(points: &[Point], phase: f64) -> Vec<Point> {
    let (left, right) = (points[0].0, points[points.len() - 1].0);
    let nearest = |step: u32| {
        let target = left + (right - left) * (f64::from(step) + phase) / 5.0;
        points.iter().copied().min_by(|a, b| (a.0 - target).abs().total_cmp(&(b.0 - target).abs()))
    };
    (0..5).filter_map(nearest).collect()
}
