//! Tables of numbers in text, as spreadsheets, R, pandas, MATLAB and instruments write them.
//!
//! The first lines decide the separator and the layout, and then the file is read a line at a time,
//! since it may be several times the size of its matrix.

mod cells;
mod dialect;
mod layout;
mod names;
mod quantity;
mod table;
mod write;

use std::io;

use cells::{Record, Separator};
pub(in crate::io) use dialect::Context;
use layout::{Layout, Role};
pub(in crate::io) use names::is_count;
pub(crate) use write::{csv_field, csv_text, write_rows};

use crate::io::base::fault::{bad, excerpt};
use crate::io::base::lines::Lines;
use crate::io::base::number::Mark;
use crate::io::matrix::{Matrix, Values};

pub(in crate::io) fn read(lines: &mut Lines, context: Context, limit: usize) -> io::Result<Matrix> {
    let mut notes = Vec::new();
    let sample = sample(lines)?;
    let separator = dialect::separator(&sample, context, &mut notes)?;
    let layout = Layout::find(&sample, separator).ok_or_else(|| {
        bad(quantity::first_flaw(&sample).unwrap_or_else(|| "it holds no rows of numbers".into()))
    })?;
    let mark = dialect::mark(lines, &layout, context, &mut notes)?;
    let (values, row_names) =
        table::read(lines, &layout, mark.unwrap_or(Mark::Point), limit, &mut notes)?;

    let first_data = layout.roles.iter().position(|&role| role == Role::Data).unwrap_or(0);
    for (column, _) in
        layout.roles.iter().enumerate().skip(first_data).filter(|(_, r)| **r != Role::Data).take(10)
    {
        notes.push(format!("column {} holds no numbers and was left out", column + 1));
    }
    for column in layout.name_columns().into_iter().take(10) {
        let name = layout.header.as_ref().map(|(_, names)| names[column].as_str());
        if let Some(name) = name.filter(|name| !name.is_empty()) {
            notes.push(format!("column {} was taken as row names", excerpt(name)));
        }
    }
    let counts_rows = values.nrows() >= 5 && values.ncols() > 1 && is_count(values.column(0));
    let mut matrix = Matrix::new(Values::Dense(values), describe(&layout, mark, &sample));
    matrix.column_names =
        layout.header.as_ref().map(|(_, names)| layout.data(names).cloned().collect());
    matrix.may_hide_header = layout.header.is_none();
    matrix.mark = mark.or((separator == Separator::Comma).then_some(Mark::Point));
    (matrix.notes, matrix.counts_rows, matrix.row_names) = (notes, counts_rows, row_names);
    Ok(matrix)
}

/// The first lines: plenty of them, or some at least if they are very long.
fn sample(lines: &mut Lines) -> io::Result<Vec<Record>> {
    let (mut sample, mut bytes) = (Vec::<Record>::new(), 0);
    lines.rewind()?;
    while sample.len() < 1000 && (bytes < 1 << 20 || (sample.len() < 10 && bytes < 1 << 24)) {
        let Some(record) = Record::next(lines)? else { break };
        // Only the last of a run of comments can be a header.
        sample.pop_if(|last| last.is_comment && record.is_comment);
        bytes += if record.is_comment { 0 } else { record.text.len() };
        sample.push(record);
    }
    Ok(sample)
}

fn describe(layout: &Layout, mark: Option<Mark>, sample: &[Record]) -> String {
    let header = layout.header.as_ref().map(|(line, _)| *line);
    let is_title =
        |r: &&Record| !r.is_comment && r.line < layout.first_line && Some(r.line) != header;
    let titles = sample.iter().filter(is_title).count();
    let parts = [
        Some(format!("text, {}", layout.separator.name())),
        mark.filter(|&mark| mark == Mark::Comma).map(|mark| mark.name().into()),
        header.map(|line| format!("header on line {line}")),
        match layout.name_columns().len() {
            0 => None,
            1 => Some("row names".into()),
            columns => Some(format!("row names in {columns} columns")),
        },
        (titles > 0).then(|| format!("numbers from line {}", layout.first_line)),
    ];
    parts.into_iter().flatten().collect::<Vec<String>>().join(", ")
}
