//! The figures and tables that an experiment's results give in one line.

use std::fmt;

use super::quantity::Quantity;
use super::rows::Rows;
use super::{charts, tables};
use crate::Result;
use crate::error::unknown_name;
use crate::experiment::{FigureKind, Measure, Results};
use crate::plot::text::escape;
use crate::plot::{self, Figure, Table};

/// A notebook shows a summary only up to this many lines.
const MOST_LINES_SHOWN: usize = 60;

impl Results {
    /// Each method's scores in each setting, with 95% intervals.
    pub fn summary(&self) -> Table {
        tables::summary(&Rows::of(self))
    }

    /// Every other method minus `reference`, trial by trial, in the quantity that
    /// [`figure`](Self::figure) draws.
    pub fn paired(&self, reference: &str) -> Result<Table> {
        if !self.methods().contains(&reference) {
            return Err(unknown_name("method", reference, &self.methods()));
        }
        Ok(tables::paired(&tables::ends(&Rows::of(self)), Quantity::main(self), &[reference]))
    }

    /// The usual figure: the success rate on exact data, the error on noisy data or the PSNR of
    /// images, with bands of 95% intervals. A spec's `[figure]` table can ask for another.
    pub fn figure(&self) -> Figure {
        self.draw(Quantity::main(self))
    }

    /// The figure of `success`, or of any numeric column such as `relative_error` or `seconds`.
    pub fn plot(&self, column: &str) -> Result<Figure> {
        let has_numbers =
            |name: &&str| self.rows().iter().any(|row| Quantity(name).of(row).is_some());
        let known: Vec<&str> =
            ["success"].into_iter().chain(self.columns()).filter(has_numbers).collect();
        if !known.contains(&column) {
            return Err(unknown_name("numeric column", column, &known));
        }
        Ok(self.draw(Quantity(column)))
    }

    /// Shows the figure and the summary in an evcxr notebook.
    pub fn evcxr_display(&self) {
        let (title, image) = (escape(self.spec().title()), self.figure().html_image());
        plot::show("text/html", &format!("<p><b>{title}</b></p>{image}{}", self.overview().html()));
    }

    /// The summary, or each method's scores over all the settings if that would be long.
    fn overview(&self) -> Table {
        let rows = tables::ends(&Rows::of(self));
        let lines = rows.groups(&[self.spec().axes(), vec!["method"]].concat()).len();
        if lines <= MOST_LINES_SHOWN { self.summary() } else { tables::pooled(&rows) }
    }

    fn draw(&self, quantity: Quantity) -> Figure {
        let (rows, palette) = (Rows::of(self), charts::palette([self]));
        if self.spec().measure() == Measure::Convergence {
            return charts::trajectories(&rows, quantity, &palette).figure();
        }
        let wants_map = self.spec().figure.kind == FigureKind::Heatmap;
        let maps = wants_map.then(|| charts::heat_maps(&rows, quantity)).flatten();
        maps.unwrap_or_else(|| charts::means(&rows, quantity, &palette)).figure()
    }
}

impl fmt::Display for Results {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.summary().fmt(formatter)
    }
}

impl fmt::Debug for Results {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (title, rows) = (self.spec().title(), self.rows().len());
        write!(formatter, "{title}: {rows} rows\n{}", self.overview())
    }
}
