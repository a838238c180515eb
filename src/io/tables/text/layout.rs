//! Works out, from a table's first lines, where its numbers are and what names them.

use std::collections::{BTreeMap, HashSet};

use super::cells::{Content, Record, Role, Row, Separator};
use super::names::{
    index_levels, is_header_of_numbers, is_index_name, is_mixed_header, is_quoted_apart,
    numbers_rows,
};
use super::quantity;
use crate::io::base::number::has_unit;

pub(super) struct Layout {
    pub(super) separator: Separator,
    /// The line of the first row of numbers.
    pub(super) first_line: usize,
    pub(super) roles: Vec<Role>,
    /// The header's line, and its name for each column.
    pub(super) header: Option<(usize, Vec<String>)>,
}

impl Layout {
    /// `None` if the sample has no numbers. If the user `names_a_column`, it may be the first.
    pub(super) fn find(
        sample: &[Record],
        separator: Separator,
        names_a_column: bool,
    ) -> Option<Self> {
        let all = sample.iter().map(|record| Row::new(record, separator));
        let (comments, rows): (Vec<_>, Vec<_>) =
            all.filter(|row| !row.cells.is_empty()).partition(|row| row.record.is_comment);
        let rows = &rows[metadata_rows(&rows)..];
        let mut roles = roles(rows)?;
        let mut first = rows.iter().position(|row| is_data(row, &roles))?;
        let corner = roles.iter().position(|&role| role != Role::Blank)?;
        let is_numbered = is_header_of_numbers(&rows[first..], &roles, corner);
        let has_numbers = is_numbered || is_mixed_header(&rows[first..], &roles, corner);
        first += usize::from(has_numbers);
        let (above, body) = rows.split_at(first);
        let first_line = body.first()?.record.line;

        // R leaves out the cell above its row names.
        let has_row_names =
            roles[0] == Role::Label || numbers_rows(body, 0) || is_quoted_apart(&body[0]);
        let fits = |row: &&Row| {
            row.cells.len() >= roles.len() || (has_row_names && row.cells.len() + 1 == roles.len())
        };
        // Of a row of groups, one of names and one of units, the names differ most.
        let variety =
            |row: &&Row| row.cells.iter().map(|cell| &cell.text).collect::<HashSet<_>>().len();
        let header = match has_numbers {
            true => above.last(),
            false => above.iter().filter(fits).rev().max_by_key(variety),
        };
        // Under such a header, an empty last column must not let the row names pass for data.
        let ends_empty = |row: &Row| row.record.text.trim_end().ends_with([',', ';']);
        let is_short = |row: &Row| !ends_empty(row) && !is_index_name(&row.cells[0].text);
        if header.is_some_and(|row| is_short(row) && row.cells.len() == roles.len())
            && body.iter().all(ends_empty)
            && body.len() >= 5
            && numbers_rows(body, 0)
        {
            roles.push(Role::Data);
        }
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
            let words = body.iter().filter(|row| row.content(corner) == Content::Text).count();
            let is_index = match is_index_name(&names[corner]) {
                true => numbers_rows(body, corner) || 2 * words > body.len(),
                false => is_quoted_apart(&body[0]) && numbers_rows(body, corner),
            };
            let has_more = roles[corner + 1..].contains(&Role::Data);
            if has_more
                && ((is_numbered && !names_a_column) || is_index || names[corner].is_empty())
            {
                roles[corner] = Role::Label;
            }
            for level in index_levels(names, body) {
                if roles.iter().skip(level + 1).any(|&role| role == Role::Data) {
                    roles[level] = Role::Label;
                }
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

    /// The columns before the data that name the rows.
    pub(super) fn name_columns(&self) -> Vec<usize> {
        let leading = self.roles.iter().take_while(|&&role| role != Role::Data).enumerate();
        leading.filter(|(_, role)| **role == Role::Label).map(|(column, _)| column).collect()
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
        // Row names such as `1a` look like numbers with units, so a leading column needs more proof.
        let is_measured = || match is_leading {
            true => quantity::is_measured(&usual, column),
            false => usual.iter().any(|row| has_unit(&row.cells[column].text)),
        };
        match (count(Content::Value), count(Content::Text)) {
            (0, 0) => Role::Blank,
            (values, words) if words > values && usual.len() > 1 && !is_measured() => Role::Label,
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
    // In a row of units, a dash stands for none.
    let is_units = row
        .cells
        .iter()
        .zip(&row.contents)
        .all(|(cell, &content)| content != Content::Value || cell.text == "-");
    !is_units && (!row.has(Content::Text) || 2 * values >= columns().count())
}
