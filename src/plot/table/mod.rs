//! A table that prints as text and shows itself as HTML.

mod cell;
mod csv;
mod html;
mod latex;

use std::fmt;

pub use cell::Cell;
use cell::Content;

use super::text::printable;

/// A small table for reading: in a terminal, in a notebook, or as CSV or LaTeX.
///
/// ```
/// use ratioprox::plot::Table;
///
/// let mut table = Table::new(["method", "error"]);
/// table.push(["h2-apg".into(), 0.25.into()]);
/// assert_eq!(table.csv(), "method,error\nh2-apg,0.25\n");
/// assert!(table.latex().contains(r"\toprule"));
/// ```
#[derive(Clone, PartialEq)]
pub struct Table {
    header: Vec<String>,
    rows: Vec<Vec<Cell>>,
    /// How many columns, from the left, name the rows.
    row_labels: usize,
}

impl Table {
    /// A table with these column names and no rows. Neighbours named like `"error\nmean"` and
    /// `"error\nmedian"` share a heading.
    pub fn new(header: impl IntoIterator<Item: Into<String>>) -> Self {
        Self {
            header: header.into_iter().map(Into::into).collect(),
            rows: Vec::new(),
            row_labels: 1,
        }
    }

    /// Adds a row. A short one is padded, and a long one adds unnamed columns.
    pub fn push(&mut self, cells: impl IntoIterator<Item = Cell>) {
        let mut row: Vec<Cell> = cells.into_iter().collect();
        if row.len() > self.header.len() {
            self.header.resize(row.len(), String::new());
            self.rows.iter_mut().for_each(|old| old.resize(row.len(), Cell::EMPTY));
        }
        row.resize(self.header.len(), Cell::EMPTY);
        self.rows.push(row);
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// Shows the table in an evcxr notebook.
    pub fn evcxr_display(&self) {
        super::show("text/html", &self.html());
    }

    /// Says that the first `count` columns name the rows, and so stay in view when the rest scroll.
    pub(crate) fn with_row_labels(self, count: usize) -> Self {
        Self { row_labels: count, ..self }
    }

    /// Drops the columns that have nothing in them.
    pub(crate) fn without_empty_columns(mut self) -> Self {
        for index in (0..self.header.len()).rev() {
            if self.column(index).all(|content| *content == Content::Empty) {
                self.header.remove(index);
                self.row_labels -= usize::from(index < self.row_labels);
                self.rows.iter_mut().for_each(|row| drop(row.remove(index)));
            }
        }
        self
    }

    fn column(&self, index: usize) -> impl Iterator<Item = &Content> {
        self.rows.iter().map(move |row| &row[index].content)
    }

    /// For each column, whether it holds text, which is set to the left.
    fn text_columns(&self) -> Vec<bool> {
        let has_text = |index| self.column(index).any(|cell| matches!(cell, Content::Text(_)));
        (0..self.header.len()).map(has_text).collect()
    }

    /// Each column's group, which may be empty, and its own name.
    fn tiers(&self) -> impl Iterator<Item = (&str, &str)> {
        self.header.iter().map(|name| name.split_once('\n').unwrap_or(("", name)))
    }

    /// Each run of columns with one group and its length, if any column has a group.
    fn spans(&self) -> Option<Vec<(&str, usize)>> {
        let groups: Vec<&str> = self.tiers().map(|(group, _)| group).collect();
        let spans = groups.chunk_by(|a, b| a == b).map(|run| (run[0], run.len()));
        groups.iter().any(|group| !group.is_empty()).then(|| spans.collect())
    }

    /// The header and the rows as they are read.
    fn lines(&self) -> Vec<Vec<String>> {
        let rows = self.rows.iter().map(|row| row.iter().map(Cell::reading).collect());
        std::iter::once(self.header.clone()).chain(rows).collect()
    }

    /// The number of characters in each column's longest entry.
    fn widths(&self) -> Vec<usize> {
        let lines = self.lines();
        let longest = |index: usize| lines.iter().map(|line| line[index].chars().count()).max();
        (0..self.header.len()).filter_map(longest).collect()
    }
}

impl fmt::Display for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (widths, is_text) = (self.widths(), self.text_columns());
        for line in self.lines() {
            let pad = |(index, entry): (usize, &String)| {
                let entry = printable(entry);
                let gap = " ".repeat(widths[index] - entry.chars().count());
                if is_text[index] { entry + &gap } else { gap + &entry }
            };
            let entries: Vec<String> = line.iter().enumerate().map(pad).collect();
            writeln!(formatter, "{}", entries.join("  ").trim_end())?;
        }
        Ok(())
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
