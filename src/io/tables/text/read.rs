//! The steps from lines to a matrix: separator, layout, decimal mark and rows.

use std::io;

use super::cells::{Record, Role, Separator};
use super::dialect::{self, Context};
use super::layout::Layout;
use super::names::is_count;
use super::{quantity, table};
use crate::io::base::fault::{bad, excerpt};
use crate::io::base::lines::Lines;
use crate::io::base::number::Mark;
use crate::io::matrix::Matrix;
use crate::io::tables::console;

pub(in crate::io) fn read(lines: &mut Lines, context: Context, limit: usize) -> io::Result<Matrix> {
    let mut notes = Vec::new();
    let sample = sample(lines)?;
    let separator = dialect::separator(&sample, context, &mut notes)?;
    let layout = layout(&sample, separator, context)?;
    let mark = dialect::mark(lines, &layout, context, &mut notes)?;
    let comma = if mark == Some(Mark::Comma) { ", decimal comma" } else { "" };
    let format = format!("text, {}{comma}{}", separator.name(), describe(&layout, &sample));
    let reading = (mark.unwrap_or(Mark::Point), context);
    let mut matrix = read_rows(lines, &layout, reading, limit, format)?;
    matrix.mark = mark.or((separator == Separator::Comma).then_some(Mark::Point));
    matrix.notes.splice(..0, notes);
    Ok(matrix)
}

/// Reads the cells of a sheet, which have been written out with tabs. Unless the `context` has their
/// decimal mark, it is found as in any text.
pub(in crate::io) fn read_sheet(
    lines: &mut Lines,
    format: &str,
    context: Context,
    limit: usize,
) -> io::Result<Matrix> {
    let (sample, mut notes) = (sample(lines)?, Vec::new());
    let layout = layout(&sample, Separator::Tab, context)?;
    let mark = match context.mark {
        None => dialect::mark(lines, &layout, context, &mut notes)?,
        known => known,
    };
    let format = format!("{format}{}", describe(&layout, &sample));
    let mut matrix =
        read_rows(lines, &layout, (mark.unwrap_or(Mark::Point), context), limit, format)?;
    matrix.notes.splice(..0, notes);
    Ok(matrix)
}

fn layout(sample: &[Record], separator: Separator, context: Context) -> io::Result<Layout> {
    let is_factor = |record: &&Record| {
        let text = record.text.trim_matches([',', ';', '\t', '"', ' ']);
        !record.is_comment && console::factor(text).is_some()
    };
    if let Some(record) = sample.iter().find(is_factor) {
        return Err(bad(format!(
            "line {} is the factor that a console prints above its numbers. Multiply them by it and \
             delete the line, or paste the console's text into a plain text file",
            record.line
        )));
    }
    Layout::find(sample, separator, context.names_a_column).ok_or_else(|| {
        bad(quantity::first_flaw(sample).unwrap_or_else(|| "it holds no rows of numbers".into()))
    })
}

fn read_rows(
    lines: &mut Lines,
    layout: &Layout,
    reading: (Mark, Context),
    limit: usize,
    format: String,
) -> io::Result<Matrix> {
    let mut notes = Vec::new();
    let (values, row_names) = table::read(lines, layout, reading, limit, &mut notes)?;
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
    let width = layout.data(&layout.roles).count();
    let has_room = width > 1 && values.len() >= 5 * width;
    let counts_rows = has_room && is_count(values.real.iter().step_by(width));
    let mut matrix = Matrix::from_rows(values, width, format)?;
    matrix.column_names =
        layout.header.as_ref().map(|(_, names)| layout.data(names).cloned().collect());
    matrix.may_hide_header = layout.header.is_none();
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

fn describe(layout: &Layout, sample: &[Record]) -> String {
    let header = layout.header.as_ref().map(|(line, _)| *line);
    let is_title =
        |r: &&Record| !r.is_comment && r.line < layout.first_line && Some(r.line) != header;
    let titles = sample.iter().filter(is_title).count();
    let parts = [
        header.map(|line| format!("header on line {line}")),
        match layout.name_columns().len() {
            0 => None,
            1 => Some("row names".into()),
            columns => Some(format!("row names in {columns} columns")),
        },
        (titles > 0).then(|| format!("numbers from line {}", layout.first_line)),
    ];
    parts.into_iter().flatten().map(|part: String| format!(", {part}")).collect()
}
