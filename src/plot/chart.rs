//! The general chart: lines, points, stems and bands on two axes.

use std::borrow::Borrow;

use super::Figure;
use super::area::{Area, paint_labels};
use super::axis::{Axis, Scale};
use super::canvas::{self, FONT, Point};
use super::series::{Manner, Series, Shape};
use super::sheet::Sheet;
use super::style::Palette;
use super::text::width;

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
    title: String,
    x: Axis,
    y: Axis,
    pub(super) series: Vec<Series>,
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
        Self { title: String::new(), x: axis(x_label), y: axis(y_label), series: Vec::new() }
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

    /// The heights of all that is drawn.
    pub(crate) fn heights(&self) -> impl Iterator<Item = f64> {
        self.series.iter().flat_map(|series| &series.points).map(|point| point.1)
    }

    fn with(mut self, name: &str, shape: Shape, points: Vec<Point>) -> Self {
        self.series.push(Series { name: name.into(), shape, points });
        self
    }

    /// Draws the chart, with its legend below it.
    pub fn figure(&self) -> Figure {
        Self::panels(std::slice::from_ref(self), 1)
    }

    /// Draws charts in rows of `columns`, with one legend below them all.
    pub fn panels(charts: &[Chart], columns: usize) -> Figure {
        Sheet::of_charts(charts, columns.min(charts.len()), &Palette::default()).figure()
    }

    /// Shows the chart in an evcxr notebook.
    pub fn evcxr_display(&self) {
        self.figure().evcxr_display();
    }

    /// The chart without its legend.
    pub(super) fn tile(&self, size: Point, palette: &Palette) -> Figure {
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
        canvas::draw(size, description.trim(), |canvas| {
            area.paint_ticks(canvas);
            area.paint_categories(canvas, &self.x.categories);
            paint_labels(canvas, corners, [&self.title, &self.x.label, &self.y.label]);
            let (bands, rest): (Vec<_>, Vec<_>) =
                self.series.iter().partition(|series| series.shape == Shape::Band);
            // Many bands on top of each other must stay pale.
            let opacity = (0.42 / bands.len() as f64).clamp(0.05, 0.16);
            for (index, series) in bands.iter().chain(&rest).enumerate() {
                let pixels: Vec<Point> = series.points.iter().map(|&at| area.pixel(at)).collect();
                let phase = (0.3 + 0.382 * index as f64).fract();
                let style = palette.style(&series.name);
                series.shape.paint(
                    canvas,
                    &style,
                    &pixels,
                    Manner { floor: area.height(0.0), phase, opacity },
                );
            }
        })
    }
}
