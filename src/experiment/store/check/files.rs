//! Checks the files of a run against its manifest and against each other.

use std::path::Path;
use std::sync::Arc;

use super::compare::{Side, compare};
use super::verification::Verification;
use crate::experiment::rows::{Column, Row, Value};
use crate::experiment::run::{Manifest, Record, Results};
use crate::experiment::store::folder::files_written_in;
use crate::experiment::store::{frame, layout};
use crate::io::csv_text;
use crate::{Error, Result};

/// Finds the experiments that were taken out of the manifest.
pub(super) fn check_list(found: &mut Verification, folder: &Path, manifest: &Manifest) {
    if manifest.experiments.is_empty() {
        found.faults.push("the manifest lists no experiment".into());
    } else if manifest.ids_digest.as_ref().is_some_and(|ids| *ids != layout::ids_digest(manifest)) {
        found
            .faults
            .push("the manifest's list of experiments is not the one that was written".into());
    }
    // A table of the user's may lie among ours, but not as our pair of files or on our list.
    let entries = std::fs::read_dir(folder.join("results")).into_iter().flatten().flatten();
    let paired = entries.filter(|entry| entry.path().with_extension("csv").is_file());
    let mut tables = files_written_in(folder);
    tables.extend(paired.map(|entry| format!("results/{}", entry.file_name().display())));
    let listed: Vec<_> = manifest.experiments.iter().flat_map(layout::names).collect();
    tables.retain(|name| {
        name.starts_with("results/") && name.ends_with(".parquet") && !listed.contains(name)
    });
    tables.sort_unstable();
    tables.dedup();
    found.faults.extend(
        tables
            .iter()
            .map(|name| format!("{name} is of an experiment that the manifest does not list")),
    );
}

/// Compares one table's two files with its record and with each other.
pub(super) fn check_table(
    found: &mut Verification,
    folder: &Path,
    record: &Record,
    results: &Results,
) {
    let [parquet, csv] = layout::table_names(results.spec.id());
    match frame::stored_columns(&folder.join(&parquet)) {
        Ok(columns) if columns.as_ref() == Some(&record.columns) => {}
        Ok(_) => found.faults.push(format!("{parquet}: its columns are not those of the manifest")),
        Err(error) => found.faults.push(error.to_string()),
    }
    let known = results.spec.column_names();
    for Column { name, .. } in record.columns.iter().filter(|_| !results.spec.has_scorer()) {
        if !known.contains(name) {
            found.faults.push(format!("{parquet}: its spec gives no column `{name}`"));
        }
    }
    let rows = match read_csv(&folder.join(&csv), &results.columns) {
        Ok(rows) => rows,
        Err(error) => return found.faults.push(error.to_string()),
    };
    // The mark that keeps a spreadsheet from evaluating a text cannot be taken off for certain.
    let expected: Vec<_> = results.rows.iter().map(guarded).collect();
    let side = |name, rows| Side { name, results, rows: Vec::from_iter(rows) };
    let (left, right) = (side("in the CSV file", &rows), side("in the Parquet file", &expected));
    let comparison = compare(&left, &right, |column, a, b| a.get(column) == b.get(column));
    found.differences.extend(comparison.differences());
    if let Some(row) = comparison.misplaced {
        found.faults.push(format!("{csv}: row {row} is not in the order of the Parquet file"));
    }
}

fn guarded(row: &Row) -> Row {
    let guard = |value: &Value| {
        value.text().map_or_else(|| value.clone(), |text| (&*csv_text(text)).into())
    };
    Row {
        columns: row.columns.clone(),
        values: row.values.iter().map(guard).collect(),
        answer: None,
    }
}

fn read_csv(path: &Path, columns: &Arc<[Column]>) -> Result<Vec<Row>> {
    let unreadable = |cause: csv::Error| Error::file(path, cause.to_string());
    let mut reader = csv::Reader::from_path(path).map_err(unreadable)?;
    if reader.headers().map_err(unreadable)?.iter().ne(columns.iter().map(|column| &column.name)) {
        return Err(Error::file(path, "its columns are not those of the manifest"));
    }
    let row = |fields: csv::StringRecord| {
        let values = columns.iter().zip(&fields).map(|(column, field)| column.kind.parse(field));
        Row { columns: columns.clone(), values: values.collect(), answer: None }
    };
    reader.records().map(|fields| fields.map(row).map_err(unreadable)).collect()
}
