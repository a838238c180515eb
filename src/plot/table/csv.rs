//! A table as CSV. It is written here because the `csv` crate comes only with the `files` feature.

use super::{Content, Table};
use crate::plot::text::printable;

impl Table {
    /// The table as CSV, with every digit. An interval's ends get columns of their own, and text
    /// that a spreadsheet would run as a formula gets a leading apostrophe.
    pub fn csv(&self) -> String {
        let has_ends = |index| self.column(index).any(|cell| matches!(cell, Content::Estimate(..)));
        let suffixes: Vec<&[&str]> = (0..self.header.len())
            .map(|index| if has_ends(index) { &["", " low", " high"][..] } else { &[""] })
            .collect();
        let names = self.header.iter().zip(&suffixes).flat_map(|(name, suffixes)| {
            suffixes.iter().map(move |suffix| quote(&format!("{name}{suffix}")))
        });
        let mut csv = names.collect::<Vec<_>>().join(",") + "\n";
        for row in &self.rows {
            let fields = row.iter().zip(&suffixes).flat_map(|(cell, suffixes)| {
                let mut fields = match &cell.0 {
                    Content::Empty => Vec::new(),
                    Content::Text(text) => vec![quote(text)],
                    Content::Number(value, _) | Content::Flagged(value, _) => vec![number(*value)],
                    Content::Estimate(of, _) => [of.estimate, of.low, of.high].map(number).into(),
                };
                fields.resize(suffixes.len(), String::new());
                fields
            });
            csv += &(fields.collect::<Vec<_>>().join(",") + "\n");
        }
        csv
    }
}

fn number(value: f64) -> String {
    format!("{value:?}").trim_end_matches(".0").into()
}

fn quote(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    let text = format!("{guard}{}", printable(text));
    if text.contains([',', ';', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
