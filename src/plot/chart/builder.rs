//! The general chart: lines, points, stems and bands on two axes.

use std::borrow::Borrow;

use super::axis::Axis;
use super::series::{Series, Shape};
use crate::plot::drawing::Point;

/// A chart under construction. Series are named, and a method's name gives it the colour and the
/// marker that it has in every other figure.
///
/// A NaN leaves a gap. A y beyond the axis, such as zero on a logarithmic one, is drawn at the edge.
/// Where x and y differ in length, the shorter decides.
///
/// ```
/// use ratioprox::plot::Chart;
///
/// let sparsity = [2.0, 6.0, 10.0];
/// let figure = Chart::new("Nonzeros", "Relative error")
///     .log_y()
///     .line("h2-apg", sparsity, [1e-6, 1e-4, 0.02])
///     .band("h2-apg", sparsity, [5e-7, 4e-5, 0.01], [2e-6, 3e-4, 0.05])
///     .figure();
/// assert!(figure.svg().contains("Relative error"));
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Chart {
    pub(super) title: String,
    pub(super) x: Axis,
    pub(super) y: Axis,
    pub(super) series: Vec<Series>,
    pub(super) is_dodged: bool,
}

fn numbers(values: impl IntoIterator<Item: Borrow<f64>>) -> impl Iterator<Item = f64> {
    values.into_iter().map(|value| *value.borrow())
}

/// Anything that yields numbers or references to them: an array, a slice, a vector or an iterator.
macro_rules! values {
    () => { impl IntoIterator<Item: Borrow<f64>> };
}

impl Chart {
    /// An empty chart with the labels of its axes.
    pub fn new(x_label: &str, y_label: &str) -> Self {
        let axis = |label: &str| Axis { label: label.into(), ..Axis::default() };
        Self {
            title: String::new(),
            x: axis(x_label),
            y: axis(y_label),
            series: Vec::new(),
            is_dodged: false,
        }
    }

    /// Sets the title.
    pub fn title(self, title: &str) -> Self {
        Self { title: title.into(), ..self }
    }

    /// Makes the x axis logarithmic.
    pub fn log_x(mut self) -> Self {
        self.x.log = true;
        self
    }

    /// Makes the y axis logarithmic.
    pub fn log_y(mut self) -> Self {
        self.y.log = true;
        self
    }

    /// Fixes the range of the y axis, which otherwise follows the data.
    pub fn y_range(mut self, low: f64, high: f64) -> Self {
        self.y.range = Some((low, high));
        self
    }

    /// Adds a line. One with an empty name stays out of the legend.
    pub fn line(self, name: &str, x: values!(), y: values!()) -> Self {
        self.with(name, Shape::Line, numbers(x).zip(numbers(y)).collect())
    }

    /// Adds the graph of a function between two values of x.
    pub fn curve(self, name: &str, from: f64, to: f64, function: impl Fn(f64) -> f64) -> Self {
        let x = ndarray::Array1::linspace(from, to, 601);
        self.line(name, &x, x.mapv(function))
    }

    /// Adds markers with no line between them.
    pub fn points(self, name: &str, x: values!(), y: values!()) -> Self {
        self.with(name, Shape::Points, numbers(x).zip(numbers(y)).collect())
    }

    /// Adds markers on stems that rise from zero.
    pub fn stems(self, name: &str, x: values!(), y: values!()) -> Self {
        self.with(name, Shape::Stems, numbers(x).zip(numbers(y)).collect())
    }

    /// Shades the band between `low` and `high` in the colour of the series `name`.
    pub fn band(self, name: &str, x: values!(), low: values!(), high: values!()) -> Self {
        let edges = numbers(x).zip(numbers(low).zip(numbers(high)));
        let (lower, upper): (Vec<Point>, Vec<Point>) = edges
            .filter(|(x, (low, high))| !(x.is_nan() || low.is_nan() || high.is_nan()))
            .map(|(x, (low, high))| ((x, low), (x, high)))
            .unzip();
        self.with(name, Shape::Band, lower.into_iter().chain(upper.into_iter().rev()).collect())
    }

    /// Adds a thin level line, for reference, between two values of x.
    pub(crate) fn baseline(self, from: f64, to: f64, level: f64) -> Self {
        self.with("", Shape::Rule, vec![(from, level), (to, level)])
    }

    /// Adds a thin line that has no markers and no name.
    pub(crate) fn hairline(self, x: values!(), y: values!()) -> Self {
        self.with("", Shape::Rule, numbers(x).zip(numbers(y)).collect())
    }

    /// Puts names at x = 0, 1, … in place of numbers.
    pub(crate) fn categories(mut self, names: Vec<String>) -> Self {
        self.x.categories = names;
        self
    }

    /// Adds an upright bar from `low` to `high` at each x.
    pub(crate) fn whiskers(self, name: &str, x: &[f64], low: &[f64], high: &[f64]) -> Self {
        let ends = x.iter().zip(low).zip(high).filter(|((_, low), high)| low < high);
        let points = ends.flat_map(|((&x, &low), &high)| [(x, low), (x, high)]);
        self.with(name, Shape::Whiskers, points.collect())
    }

    /// Shifts each line sideways by a few pixels, so that lines which coincide can all be seen.
    pub(crate) fn dodged(self) -> Self {
        Self { is_dodged: true, ..self }
    }

    /// The heights of all that is drawn.
    pub(crate) fn heights(&self) -> impl Iterator<Item = f64> {
        self.series.iter().flat_map(|series| &series.points).map(|point| point.1)
    }

    fn with(mut self, name: &str, shape: Shape, points: Vec<Point>) -> Self {
        self.series.push(Series { name: name.into(), shape, points });
        self
    }
}
