//! Tells numbers that name rows or columns from numbers that are data.

use std::collections::HashSet;
use std::ops::Range;

use super::cells::{Content, Role, Row};

/// Whether the first row names the columns by numbers, and the `corner` column names the rows. A row
/// of data that has lost its first value must not pass for that.
pub(super) fn is_header_of_numbers(rows: &[Row], roles: &[Role], corner: usize) -> bool {
    let [top, body @ ..] = rows else { return false };
    if body.is_empty() || corner + 1 == roles.len() {
        return false;
    }
    let is_named = roles[corner] == Role::Label || numbers_rows(body, corner);
    let numbers =
        |from| (from..top.cells.len()).map(|column| top.number(column)).collect::<Option<Vec<_>>>();
    if top.cells.len() + 1 == roles.len() {
        return is_named && numbers(0).is_some_and(|names| is_count(&names) || is_scale(&names));
    }
    let is_ordered = numbers(corner + 1).is_some_and(|names| are_ordered(&names));
    top.cells.len() == roles.len()
        && match top.content(corner) {
            Content::Empty => is_named || is_ordered,
            Content::Text => roles[corner] == Role::Data && is_ordered,
            Content::Value => false,
        }
}

/// Whether the first row names most columns by numbers, such as wavelengths, and the others by words,
/// such as that of a response.
pub(super) fn is_mixed_header(rows: &[Row], roles: &[Role], corner: usize) -> bool {
    let [top, next, ..] = rows else { return false };
    let is_word = |column: &usize| {
        top.cells[*column].text.starts_with(char::is_alphabetic)
            && top.content(*column) == Content::Text
    };
    let (words, others): (Vec<_>, Vec<_>) = (corner..top.cells.len()).partition(is_word);
    let numbers: Option<Vec<_>> = others.iter().map(|&column| top.number(column)).collect();
    let heads_numbers = |&column: &usize| column > corner && next.content(column) == Content::Value;
    top.cells.len() == roles.len()
        && words.iter().any(heads_numbers)
        && numbers.is_some_and(|names| are_ordered(&names) && is_even(&names))
}

/// A sorted row of data with a flaw in it must not pass for a header, so the steps must be alike too.
fn is_even(names: &[f64]) -> bool {
    let steps: Vec<_> = names.windows(2).map(|pair| (pair[1] - pair[0]).abs()).collect();
    let alike = steps.windows(2).filter(|pair| (pair[1] - pair[0]).abs() <= 0.2 * pair[0]).count();
    10 * alike >= 9 * (steps.len() - 1)
}

fn are_ordered(names: &[f64]) -> bool {
    (names.len() >= 2 && is_count(names)) || is_scale(names)
}

fn is_scale(names: &[f64]) -> bool {
    names.len() >= 6 && (names.is_sorted_by(|a, b| a < b) || names.is_sorted_by(|a, b| a > b))
}

/// Whether `values` are 0, 1, 2, … or 1, 2, 3, …
pub(in crate::io) fn is_count<'a>(values: impl IntoIterator<Item = &'a f64>) -> bool {
    let mut values = values.into_iter();
    values.next().is_some_and(|&start| {
        (start == 0.0 || start == 1.0)
            && values.zip(1..).all(|(&value, i)| value == start + f64::from(i))
    })
}

/// Whether a column counts the rows, or holds what is left of a count after shuffling or filtering.
pub(super) fn numbers_rows(rows: &[Row], column: usize) -> bool {
    let rows = rows.iter().filter(|row| row.has(Content::Value));
    let numbers = rows.map(|row| row.cells.get(column)?.text.parse().ok());
    numbers.collect::<Option<Vec<u32>>>().is_some_and(|numbers| {
        let are_distinct = || numbers.iter().collect::<HashSet<_>>().len() == numbers.len();
        is_count(&numbers.iter().map(|&number| number.into()).collect::<Vec<_>>())
            || (numbers.len() >= 5 && are_distinct())
    })
}

pub(super) fn is_quoted_apart(row: &Row) -> bool {
    matches!(&row.cells[..], [first, rest @ ..] if first.is_quoted && !rest.iter().any(|cell| cell.is_quoted))
}

pub(super) fn is_index_name(name: &str) -> bool {
    const NAMES: [&str; 12] =
        ["index", "idx", "id", "i", "row", "no", "nr", "#", "obs", "sample", "unnamed: 0", "...1"];
    let is_known = |name: &str| NAMES.iter().any(|known| known.eq_ignore_ascii_case(name));
    // `sample_id` and `SampleID` are, but `lipid` and `ACID` are not.
    let is_id = name.split_at_checked(name.len().saturating_sub(2)).is_some_and(|(stem, end)| {
        let is_camel = end.starts_with('I') && stem.ends_with(char::is_lowercase);
        end.eq_ignore_ascii_case("id")
            && (is_camel || is_known(stem) || stem.ends_with(['_', ' ', '.', '-']))
    });
    is_id || is_known(name.trim_end_matches('.'))
}

/// The columns of an index with several levels, which pandas writes with no names above them.
pub(super) fn index_levels(names: &[String], body: &[Row]) -> Range<usize> {
    let levels = names.iter().take_while(|name| name.is_empty()).count();
    let is_whole =
        |row: &Row| (1..levels).filter_map(|level| row.number(level)).all(|n| n.fract() == 0.0);
    let is_index = levels > 1
        && names[levels..].iter().all(|name| !name.is_empty())
        && body.iter().all(is_whole);
    0..if is_index { levels } else { 0 }
}
