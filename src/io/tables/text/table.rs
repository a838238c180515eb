//! Reads the rows of a table whose layout is known.

use std::io;

use super::cells::{Cell, Content, Record, Role};
use super::dialect::Context;
use super::layout::Layout;
use super::quantity;
use crate::io::base::fault::{COMPLEX, bad, excerpt};
use crate::io::base::limits;
use crate::io::base::lines::Lines;
use crate::io::base::number::{Mark, any_number, is_complex, is_missing, real_or_complex};
use crate::io::base::stored::{Numbers, Parts};
use crate::io::matrix::RowName;

/// The values, and the names of the rows if they have any.
pub(super) fn read(
    lines: &mut Lines,
    layout: &Layout,
    (mark, context): (Mark, Context),
    limit: usize,
    notes: &mut Vec<String>,
) -> io::Result<(Numbers, Vec<RowName>)> {
    let width = layout.data(&layout.roles).count();
    let (mut values, mut names, name_columns) =
        (Numbers::default(), Vec::new(), layout.name_columns());
    // Words below the table are a footer, unless more numbers follow them.
    let mut footer: Option<(usize, io::Error)> = None;
    let mut total = None;
    let mut row = Vec::new();
    lines.rewind()?;
    while let Some(record) = Record::next(lines)? {
        if record.is_comment || record.line < layout.first_line {
            continue;
        }
        let cells = layout.separator.split(&record.text);
        if cells.is_empty() {
            continue;
        }
        let start = values.len();
        limits::count(&[(start / width + 1) as u64, width as u64], limit)?;
        row.clear();
        let outcome = read_row(&cells, layout, (mark, context), &mut row).map_err(|cause| {
            bad(format!("row {} (line {}){cause}", start / width + 1, record.line))
        });
        let is_remark = || {
            let is_only_name = cells.len() == 1 && layout.roles[0] == Role::Label && width == 1;
            !is_only_name && cells.iter().all(|cell| cell.content() != Content::Value)
        };
        match outcome {
            Err(fault) if is_remark() => {
                row.clear();
                footer.get_or_insert((record.line, fault));
            }
            outcome => footer.take().map_or(outcome, |(_, fault)| Err(fault))?,
        }
        if !row.is_empty() {
            row.drain(..).try_for_each(|number| values.push(number))?;
            let first = cells.iter().find(|cell| !cell.text.is_empty());
            total = first.is_some_and(is_total).then_some(record.line);
            if !name_columns.is_empty() {
                let parts = name_columns.iter().filter_map(|&column| cells.get(column));
                names.push(parts.map(|cell| cell.text.to_string()).collect());
            }
        }
    }
    if let Some(line) = total {
        values.truncate(values.len() - width);
        names.pop();
        notes.push(format!("the totals on line {line} were left out"));
    }
    if let Some((line, _)) = footer {
        notes.push(format!("the text from line {line} on was left out"));
    }
    Ok((values, names))
}

/// The error continues a sentence that names the row.
fn read_row(
    cells: &[Cell],
    layout: &Layout,
    (mark, context): (Mark, Context),
    values: &mut Vec<Parts<f64>>,
) -> Result<(), String> {
    let (found, expected) = (cells.len(), layout.roles.len());
    let is_short = layout.roles.iter().skip(found).any(|&role| role == Role::Data);
    if found > expected || (is_short && found + 1 < expected) {
        return Err(format!(" has {found} fields, where the other rows have {expected}"));
    }
    for (column, role) in layout.roles.iter().enumerate() {
        let text = cells.get(column).map_or("", |cell| &cell.text);
        let place = || format!(", column {}", column + 1);
        match role {
            Role::Data => values.push(value(text, mark, context).ok_or_else(|| {
                let may_be_name = column == 0 && expected > 1 && quantity::cause(text).is_some();
                let hint = ". If this column names the rows, give it the header `id`";
                place() + &flaw(text, mark) + if may_be_name { hint } else { "" }
            })?),
            Role::Blank if !text.is_empty() => {
                return Err(format!(
                    "{}: {} is in a column that is empty above",
                    place(),
                    excerpt(text)
                ));
            }
            _ => {}
        }
    }
    Ok(())
}

fn value(text: &str, mark: Mark, context: Context) -> Option<Parts<f64>> {
    match real_or_complex(text, mark) {
        Some(number) if number.imaginary.is_some() && !context.may_be_complex => None,
        None if context.may_have_gaps && (text == "NA" || text.parse().is_ok_and(f64::is_nan)) => {
            Some(f64::NAN.into())
        }
        number => number,
    }
}

fn flaw(text: &str, mark: Mark) -> String {
    let shown = excerpt(text);
    match text {
        "" => ": the cell is empty; every entry must be a finite number".into(),
        _ if real_or_complex(text, mark).is_some() => format!(", {shown}: {COMPLEX}"),
        _ if is_missing(text) => format!(": {shown} is not a finite number"),
        _ if any_number(text).is_some() || is_complex(text) => {
            format!(": {shown} does not fit the {} used before it", mark.name())
        }
        _ => format!(": {}", quantity::cause(text).unwrap_or(shown + " is not a number")),
    }
}

fn is_total(cell: &Cell) -> bool {
    ["total", "totals", "sum"].iter().any(|word| word.eq_ignore_ascii_case(&cell.text))
}
