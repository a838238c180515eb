//! Works out, from a table's first lines, where its numbers are and what names them.

use std::collections::{BTreeMap, HashSet};

use super::cells::{Cell, Content, Record, Separator};
use super::number::{any_number, has_unit};

/// What a column holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Data,
    /// Row names or remarks.
    Label,
    Blank,
}

pub(super) struct Layout {
    pub(super) separator: Separator,
    /// The line of the first row of numbers.
    pub(super) first_line: usize,
    pub(super) roles: Vec<Role>,
    /// The header's line, and its name for each column.
    pub(super) header: Option<(usize, Vec<String>)>,
}

struct Row<'a> {
    record: &'a Record,
    cells: Vec<Cell<'a>>,
    contents: Vec<Content>,
}

impl<'a> Row<'a> {
    fn new(record: &'a Record, separator: Separator) -> Self {
        let cells = separator.split(&record.text);
        Self { record, contents: cells.iter().map(Cell::content).collect(), cells }
    }

    fn content(&self, column: usize) -> Content {
        self.contents.get(column).copied().unwrap_or(Content::Empty)
    }

    fn has(&self, content: Content) -> bool {
        self.contents.contains(&content)
    }

    fn number(&self, column: usize) -> Option<f64> {
        any_number(&self.cells.get(column)?.text)
    }
}

impl Layout {
    /// `None` if the sample has no numbers.
    pub(super) fn find(sample: &[Record], separator: Separator) -> Option<Self> {
        let all = sample.iter().map(|record| Row::new(record, separator));
        let (comments, rows): (Vec<_>, Vec<_>) =
            all.filter(|row| !row.cells.is_empty()).partition(|row| row.record.is_comment);
        let rows = &rows[metadata_rows(&rows)..];
        let mut roles = roles(rows)?;
        let mut first = rows.iter().position(|row| is_data(row, &roles))?;
        let corner = roles.iter().position(|&role| role != Role::Blank)?;
        let is_numbered = is_header_of_numbers(&rows[first..], &roles, corner);
        first += usize::from(is_numbered);
        let (above, body) = rows.split_at(first);
        let first_line = body.first()?.record.line;

        // R leaves out the cell above its row names.
        let has_row_names = roles[0] == Role::Label || counts(body, 0) || is_quoted_apart(&body[0]);
        let fits = |row: &&Row| {
            row.cells.len() >= roles.len() || (has_row_names && row.cells.len() + 1 == roles.len())
        };
        // Of a row of groups, one of names and one of units, the names differ most.
        let variety =
            |row: &&Row| row.cells.iter().map(|cell| &cell.text).collect::<HashSet<_>>().len();
        let header = match is_numbered {
            true => above.last(),
            false => above.iter().filter(fits).rev().max_by_key(variety),
        };
        // NumPy writes its header as a comment.
        let comment = comments.iter().rfind(|row| row.record.line + 1 == first_line);
        let comment = comment.filter(|row| {
            row.cells.len() == roles.len() && roles.len() > 1 && row.content(0) == Content::Text
        });
        let header = header.or(comment).map(|row| {
            let missing = roles.len().saturating_sub(row.cells.len());
            let names = row.cells.iter().map(|cell| cell.text.to_string());
            (
                row.record.line,
                vec![String::new(); missing].into_iter().chain(names).collect::<Vec<_>>(),
            )
        });

        if let Some((_, names)) = &header {
            let is_index = is_index_name(&names[corner]) && counts(body, corner);
            let has_more = roles[corner + 1..].contains(&Role::Data);
            if has_more && (is_numbered || is_index || names[corner].is_empty()) {
                roles[corner] = Role::Label;
            }
            // A named column with no values is missing data, to be reported when it is read.
            if names.len() == roles.len() + 1
                && !matches!(separator, Separator::Spaces)
                && roles.len() > 1
            {
                roles.push(Role::Blank);
            }
            for (role, name) in roles.iter_mut().zip(names) {
                if *role == Role::Blank && !name.is_empty() {
                    *role = Role::Data;
                }
            }
        }
        let header = header.filter(|(_, names)| names.len() == roles.len());
        Some(Self { separator, first_line, roles, header })
    }

    /// Those of a row's cells that hold data.
    pub(super) fn data<'a, T>(&'a self, cells: &'a [T]) -> impl Iterator<Item = &'a T> {
        cells.iter().zip(&self.roles).filter(|(_, role)| **role == Role::Data).map(|(cell, _)| cell)
    }
}

/// The rows of a block such as `Exposure,5` that a blank line or its width parts from a header.
fn metadata_rows(rows: &[Row]) -> usize {
    let widest = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let is_named = |row: &&Row| row.has(Content::Text) || 2 * row.cells.len() < widest;
    let named = rows.iter().take_while(is_named).count();
    let starts_table = |&i: &usize| {
        (rows[i].record.line > rows[i - 1].record.line + 1
            || 2 * rows[i - 1].cells.len() < rows[i].cells.len())
            && !rows[i].has(Content::Value)
            && rows.get(i + 1).is_some_and(|next| next.has(Content::Value))
    };
    (1..named).rfind(starts_table).unwrap_or(0)
}

/// What each column holds in most rows of the usual width.
fn roles(rows: &[Row]) -> Option<Vec<Role>> {
    let numeric = || rows.iter().filter(|row| row.has(Content::Value));
    let mut widths = BTreeMap::new();
    numeric().for_each(|row| *widths.entry(row.cells.len()).or_insert(0) += 1);
    let (width, _) = widths.into_iter().max_by_key(|&(_, rows)| rows)?;
    let usual: Vec<_> = numeric().filter(|row| row.cells.len() == width).collect();
    let mut is_leading = true;
    let roles = (0..width).map(|column| {
        let count = |content| usual.iter().filter(|row| row.content(column) == content).count();
        let is_measured = || usual.iter().any(|row| has_unit(&row.cells[column].text));
        match (count(Content::Value), count(Content::Text)) {
            (0, 0) => Role::Blank,
            (values, words)
                if words > values && usual.len() > 1 && (is_leading || !is_measured()) =>
            {
                Role::Label
            }
            (0, _)
                if is_leading
                    && !usual[0].cells[column].text.contains(|c: char| c.is_numeric()) =>
            {
                Role::Label
            }
            _ => {
                is_leading = false;
                Role::Data
            }
        }
    });
    Some(roles.collect())
}

/// A row with no words, or with numbers in half its places, is data, so that a flaw in it is
/// reported and the row is not passed over as a title.
fn is_data(row: &Row, roles: &[Role]) -> bool {
    let columns = || (0..roles.len()).filter(|&column| roles[column] == Role::Data);
    let values = columns().filter(|&column| row.content(column) == Content::Value).count();
    !row.has(Content::Text) || 2 * values >= columns().count()
}

/// Whether the first row names the columns by numbers, and the `corner` column names the rows. A row
/// of data that has lost its first value must not pass for that.
fn is_header_of_numbers(rows: &[Row], roles: &[Role], corner: usize) -> bool {
    let [top, body @ ..] = rows else { return false };
    if body.is_empty() || corner + 1 == roles.len() {
        return false;
    }
    let is_named = roles[corner] == Role::Label || counts(body, corner);
    let numbers =
        |from| (from..top.cells.len()).map(|column| top.number(column)).collect::<Option<Vec<_>>>();
    if top.cells.len() + 1 == roles.len() {
        return is_named && numbers(0).is_some_and(|names| is_count(&names));
    }
    let is_ordered = numbers(corner + 1).is_some_and(|names| {
        let is_monotonic = names.is_sorted_by(|a, b| a < b) || names.is_sorted_by(|a, b| a > b);
        (names.len() >= 2 && is_count(&names)) || (names.len() >= 6 && is_monotonic)
    });
    top.cells.len() == roles.len()
        && match top.content(corner) {
            Content::Empty => is_named || is_ordered,
            Content::Text => roles[corner] == Role::Data && is_ordered,
            Content::Value => false,
        }
}

/// Whether `values` are 0, 1, 2, … or 1, 2, 3, …
pub(in crate::io) fn is_count<'a>(values: impl IntoIterator<Item = &'a f64>) -> bool {
    let mut values = values.into_iter();
    values.next().is_some_and(|&start| {
        (start == 0.0 || start == 1.0)
            && values.zip(1..).all(|(&value, i)| value == start + f64::from(i))
    })
}

fn counts(rows: &[Row], column: usize) -> bool {
    let rows = rows.iter().filter(|row| row.has(Content::Value));
    rows.map(|row| row.number(column))
        .collect::<Option<Vec<_>>>()
        .is_some_and(|values| is_count(&values))
}

fn is_quoted_apart(row: &Row) -> bool {
    matches!(&row.cells[..], [first, rest @ ..] if first.is_quoted && !rest.iter().any(|cell| cell.is_quoted))
}

fn is_index_name(name: &str) -> bool {
    const NAMES: [&str; 12] =
        ["index", "idx", "id", "i", "row", "no", "nr", "#", "obs", "sample", "unnamed: 0", "...1"];
    NAMES.iter().any(|known| known.eq_ignore_ascii_case(name.trim_end_matches('.')))
}
