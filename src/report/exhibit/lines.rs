//! Tables built from lines that name their own columns.

use crate::plot::{Cell, Table};
use crate::report::query::names::distinct;

/// One line of a table, as its columns' names and cells.
pub(crate) type Line = Vec<(String, Cell)>;

/// The table whose columns are those that any line fills. The first `labels` name the lines.
pub(crate) fn table_of(lines: &[Line], labels: usize) -> Table {
    let header = distinct(lines.iter().flatten().map(|(name, _)| name));
    let mut table = Table::new(header.iter().copied()).with_row_labels(labels);
    for line in lines {
        let cell =
            |name: &&String| line.iter().find(|cell| cell.0 == **name).map(|cell| cell.1.clone());
        table.push(header.iter().map(|name| cell(name).into()));
    }
    table.without_empty_columns()
}
