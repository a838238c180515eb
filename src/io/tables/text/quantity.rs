//! Cells that are measurements but not plain numbers, such as `<0.01`, `5%`, `$5` and `2.5 mg`.

use super::cells::{Content, Record, Row, Separator};
use crate::io::base::fault::excerpt;
use crate::io::base::number::any_number;

const CURRENCIES: [char; 4] = ['$', '€', '£', '¥'];
/// Times and wavelengths are not here, since `24h` and `900 nm` usually name rows.
const UNITS: [&str; 24] = [
    "%", "‰", "$", "€", "£", "¥", "°", "°c", "°f", "g", "kg", "mg", "µg", "ug", "ng", "l", "ml",
    "m", "km", "cm", "mm", "mv", "ppm", "ppb",
];

/// Why `cell` cannot be used, if it is such a measurement. Names such as `1a` and `3 May` are not.
pub(super) fn cause(cell: &str) -> Option<String> {
    let is_number = |text: &str| any_number(text.trim()).is_some();
    let unsigned = cell.trim_start_matches(['-', '−', '(']).trim_end_matches(')');
    let digits = cell.trim_end_matches(|c: char| !c.is_ascii_digit());
    let rest = &cell[digits.len()..];
    let is_unit = UNITS.contains(&&*rest.trim().to_lowercase())
        || (rest.starts_with(' ') && is_fraction(digits));
    let bound = cell.strip_prefix(['<', '>', '≤', '≥', '~']);
    let advice = if bound.is_some_and(|rest| is_number(rest.trim_start_matches('='))) {
        "is a bound, not a number; put a number in its place"
    } else if unsigned.strip_prefix(CURRENCIES).is_some_and(is_number) {
        "is not a number; save it without the currency sign"
    } else if is_unit && is_number(digits) {
        "is not a number; save it without the unit"
    } else {
        return None;
    };
    Some(format!("{} {advice}", excerpt(cell)))
}

fn is_fraction(cell: &str) -> bool {
    any_number(cell).is_some_and(|value| value.fract() != 0.0)
}

/// Whether a column that is mostly not numbers is flawed data, and so must not pass for row names.
pub(super) fn is_measured(rows: &[&Row], column: usize) -> bool {
    let count =
        |holds: fn(&str) -> bool| rows.iter().filter(|row| holds(&row.cells[column].text)).count();
    let values = rows.iter().filter(|row| row.content(column) == Content::Value).count();
    count(is_fraction) >= 2 || 2 * (values + count(|cell| cause(cell).is_some())) > rows.len()
}

/// The place and the cause, for a table that has such cells and no plain number.
pub(super) fn first_flaw(sample: &[Record]) -> Option<String> {
    use Separator::{Bar, Comma, Semicolon, Spaces, Tab};
    sample.iter().filter(|record| !record.is_comment).find_map(|record| {
        [Tab, Semicolon, Bar, Comma, Spaces].into_iter().find_map(|separator| {
            separator.split(&record.text).iter().zip(1..).find_map(|(cell, column)| {
                Some(format!("line {}, column {column}: {}", record.line, cause(&cell.text)?))
            })
        })
    })
}
