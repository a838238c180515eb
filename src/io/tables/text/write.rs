//! Writes tables of numbers, and keeps text in CSV from being taken for a formula.

use std::borrow::Cow;
use std::io::{self, Write};

use ndarray::ArrayView2;

use crate::io::base::scalar::Scalar;

pub(crate) fn write_rows<T: Scalar>(
    out: &mut dyn Write,
    rows: ArrayView2<T>,
    separator: &str,
) -> io::Result<()> {
    rows.outer_iter().try_for_each(|row| {
        let cells: Vec<String> = row.iter().map(|value| value.text()).collect();
        writeln!(out, "{}", cells.join(separator))
    })
}

/// `text` behind an apostrophe if a spreadsheet would run it as a formula, such as `=1+1`.
pub(crate) fn csv_text(text: &str) -> Cow<'_, str> {
    let is_formula =
        text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    match is_formula && !text.parse().is_ok_and(f64::is_finite) {
        true => format!("'{text}").into(),
        false => text.into(),
    }
}

/// [`csv_text`], in quotes where RFC 4180 needs them.
pub(crate) fn csv_field(text: &str) -> String {
    match csv_text(text) {
        text if text.contains([',', '"', '\n', '\r']) => {
            format!("\"{}\"", text.replace('"', "\"\""))
        }
        text => text.into_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::csv_field;

    #[test]
    fn formulas_stay_text_and_numbers_stay_numbers() {
        assert_eq!(csv_field("=1+1"), "'=1+1");
        assert_eq!(csv_field("@A1,\"x\""), "\"'@A1,\"\"x\"\"\"");
        assert_eq!(csv_field("-1.5"), "-1.5");
        assert_eq!(csv_field("h2-apg"), "h2-apg");
    }
}
