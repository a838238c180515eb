//! The figures and tables that an experiment's results give in one line.

use std::fmt;

use super::exhibit::layout::Layout;
use super::exhibit::{charts, comparisons, heat_maps, summaries};
use super::query::Rows;
use crate::Result;
use crate::error::unknown_name;
use crate::experiment::{FigureKind, Results};
use crate::metrics::Metric;
use crate::metrics::table::SUCCESS;
use crate::plot::text::escape;
use crate::plot::{self, Figure, Table};

/// A notebook shows a summary only up to this many lines.
const MOST_LINES_SHOWN: usize = 60;

impl Results {
    /// Each method's scores in each setting, with 95% intervals.
    pub fn summary(&self) -> Table {
        summaries::by_setting(&Rows::of(self))
    }

    /// Every other method minus `reference`, trial by trial, in the metric that
    /// [`figure`](Self::figure) draws.
    pub fn paired(&self, reference: &str) -> Result<Table> {
        if !self.methods().contains(&reference) {
            return Err(unknown_name("method", reference, &self.methods()));
        }
        let rows = Rows::of(self).ends();
        Ok(comparisons::paired(&rows, &rows.design.main_metric(), &[reference]))
    }

    /// The usual figure: the success rate on exact data, the error on noisy data or the PSNR of
    /// images, with bands of 95% intervals. A spec's `[figure]` table can ask for another.
    pub fn figure(&self) -> Figure {
        let rows = Rows::of(self);
        draw(&rows, rows.design.main_metric())
    }

    /// The figure of `success`, or of any numeric column such as `relative_error` or `seconds`.
    pub fn plot(&self, column: &str) -> Result<Figure> {
        let rows = Rows::of(self);
        let has_numbers = |name: &&str| rows.mean(&Metric::named(name)).is_some();
        let known: Vec<&str> =
            [SUCCESS.name()].into_iter().chain(self.columns()).filter(has_numbers).collect();
        if !known.contains(&column) {
            return Err(unknown_name("numeric column", column, &known));
        }
        Ok(draw(&rows, self.spec().metric(column)))
    }

    /// Shows the figure and the summary in an evcxr notebook.
    pub fn evcxr_display(&self) {
        let (title, image) = (escape(self.spec().title()), self.figure().html_image());
        plot::show("text/html", &format!("<p><b>{title}</b></p>{image}{}", self.overview().html()));
    }

    /// The summary, or each method's scores over all the settings if that would be long.
    fn overview(&self) -> Table {
        let rows = Rows::of(self).ends();
        let lines = rows.groups(&[rows.design.axes(), vec!["method"]].concat()).len();
        if lines <= MOST_LINES_SHOWN { self.summary() } else { summaries::pooled(&rows) }
    }
}

fn draw(rows: &Rows, metric: Metric) -> Figure {
    let (layout, palette) = (Layout::usual(rows.design), charts::palette([rows.design]));
    if rows.design.is_convergence() {
        return charts::trajectories(rows, &[metric], &palette).figure();
    }
    let wants_map = rows.spec().figure.kind == FigureKind::Heatmap;
    let maps = wants_map.then(|| heat_maps::of(rows, &layout, &metric)).flatten();
    let lines = || charts::arrange(rows, &layout, &charts::means(rows, &layout, &metric), &palette);
    maps.unwrap_or_else(lines).figure()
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
