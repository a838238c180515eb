//! A list of labels, which may be words or numbers.

use std::io::{self, BufRead};
use std::path::Path;

use super::base::fault::{bad, excerpt, in_file};
use super::base::lines::Lines;
use super::base::source::{self, Source};
use super::format::{Format, identify};
use super::read::read_vector;
use crate::Result;

/// The most labels in one file.
const MOST_LABELS: usize = 1 << 24;
/// What a first cell that is not a label is likely to say.
const HEADERS: [&str; 5] = ["group", "groups", "label", "labels", "group_id"];

/// Reads one label for each of several things: a row or a column of text, the column `FILE:NAME` of
/// a table, or a vector of numbers in any format.
///
/// A first cell is a header if the others are numbers and it is none, or if it occurs once and says
/// `group`, `label` or the like. Equal numbers are one label, however they are spelled.
pub fn read_labels(source: impl AsRef<Path>) -> Result<Vec<String>> {
    let Source { path, name } = Source::parse(&source);
    match in_file(&path, || from_text(&path, name.as_deref()))? {
        Some(labels) => Ok(labels),
        None => Ok(read_vector(source)?.iter().map(|number| (number + 0.0).to_string()).collect()),
    }
}

/// Gives `None` for a file that is no plain table.
fn from_text(path: &Path, name: Option<&str>) -> io::Result<Option<Vec<String>>> {
    let mut input = source::open(path)?;
    let start = input.fill_buf()?;
    if identify(start)? != Format::Text || start.starts_with(b"%%") {
        return Ok(None);
    }
    let (mut lines, mut rows, mut count) = (Lines::new(input)?, Vec::new(), 0);
    while let Some(line) = lines.next()? {
        if !line.trim().is_empty() && !line.starts_with('#') {
            rows.push(cells(&line)?);
            count += rows.last().map_or(0, Vec::len);
        }
        if count > MOST_LABELS {
            return Err(bad(format!("it is beyond the limit of {MOST_LABELS} labels")));
        }
    }
    let mut labels = match (name, &rows[..]) {
        (_, []) => return Err(bad("it has no labels")),
        (Some(name), [header, rest @ ..]) => {
            let column = header.iter().position(|cell| cell == name);
            let column =
                column.ok_or_else(|| bad(format!("it has no column {}", excerpt(name))))?;
            rest.iter().map(|row| row.get(column).cloned().unwrap_or_default()).collect()
        }
        (None, [only]) if only.len() == 1 => only[0].split_whitespace().map(String::from).collect(),
        (None, [only]) => only.clone(),
        (None, _) if rows.iter().all(|row| row.len() == 1) => without_header(rows.concat()),
        (None, _) => {
            return Err(bad("it has several rows and columns; pick the labels with FILE:NAME"));
        }
    };
    if let Some(place) = labels.iter().position(String::is_empty) {
        return Err(bad(format!("label {} is empty", place + 1)));
    }
    if let Some(numbers) = numbers(&labels) {
        labels = numbers.iter().map(|number| (number + 0.0).to_string()).collect();
    }
    Ok(Some(labels))
}

fn cells(line: &str) -> io::Result<Vec<String>> {
    let delimiter = [b'\t', b';'].into_iter().find(|byte| line.as_bytes().contains(byte));
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .delimiter(delimiter.unwrap_or(b','))
        .trim(csv::Trim::All)
        .from_reader(line.as_bytes());
    let record = reader.records().next().transpose().map_err(bad)?;
    Ok(record.iter().flatten().map(String::from).collect())
}

/// Whole numbers beyond 2⁵³ stay text, which tells them apart.
fn numbers(labels: &[String]) -> Option<Vec<f64>> {
    labels
        .iter()
        .map(|label| label.parse().ok().filter(|number: &f64| number.abs() < 9e15))
        .collect()
}

fn without_header(mut labels: Vec<String>) -> Vec<String> {
    let (first, rest) = labels.split_at(1);
    let is_named = HEADERS.contains(&first[0].to_lowercase().as_str()) && !rest.contains(&first[0]);
    if is_named || (numbers(first).is_none() && numbers(rest).is_some()) {
        labels.remove(0);
    }
    labels
}
