//! Rows to and from polars frames, Parquet and CSV.
//!
//! polars has a pool of its own, which ignores `RAYON_NUM_THREADS`, so it is kept to one thread.

use std::fs::File;
use std::path::Path;
use std::sync::Arc;

use polars::prelude::{
    AnyValue, Column as FrameColumn, CsvWriter, DataFrame, DataType, ParallelStrategy,
    ParquetReader, ParquetWriter, PolarsResult, SerReader, SerWriter,
};

use crate::experiment::rows::{Column, Kind, Row, Value};
use crate::experiment::run::Results;
use crate::io::csv_text;
use crate::{Error, Result};

impl Results {
    /// The rows as a polars frame.
    pub fn frame(&self) -> Result<DataFrame> {
        self.frame_of(|index, kind| self.typed_column(index, kind)).map_err(frame_error)
    }

    pub(crate) fn to_parquet(&self) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        ParquetWriter::new(&mut bytes)
            .set_parallel(false)
            .finish(&mut self.frame()?)
            .map_err(frame_error)?;
        Ok(bytes)
    }

    /// The CSV spells settings as a spec does, and guards texts that a spreadsheet would evaluate.
    pub(crate) fn to_csv(&self) -> Result<Vec<u8>> {
        let settings = self.spec.setting_columns().len();
        let spell = |value: &Value| match value {
            Value::Null => None,
            Value::Text(text) => Some(csv_text(text).into_owned()),
            number => Some(number.to_string()),
        };
        let column = |index, kind| match index < settings || kind == Kind::Text {
            true => FrameColumn::new(self.name(index), self.column(index, spell)),
            false => self.typed_column(index, kind),
        };
        let mut bytes = Vec::new();
        let mut frame = self.frame_of(column).map_err(frame_error)?;
        CsvWriter::new(&mut bytes).n_threads(1).finish(&mut frame).map_err(frame_error)?;
        Ok(bytes)
    }

    fn frame_of(&self, column: impl Fn(usize, Kind) -> FrameColumn) -> PolarsResult<DataFrame> {
        let columns = self.columns.iter().enumerate().map(|(index, c)| column(index, c.kind));
        DataFrame::new(self.rows.len(), columns.collect())
    }

    fn typed_column(&self, index: usize, kind: Kind) -> FrameColumn {
        let name = self.name(index);
        let whole = |value: &Value| value.number().map(|number| number as i64);
        match kind {
            Kind::Int => FrameColumn::new(name, self.column(index, whole)),
            Kind::Float => FrameColumn::new(name, self.column(index, Value::number)),
            Kind::Text => FrameColumn::new(name, self.column(index, Value::text)),
        }
    }

    fn name(&self, index: usize) -> polars::prelude::PlSmallStr {
        self.columns[index].name.as_str().into()
    }

    fn column<'a, T>(&'a self, index: usize, read: impl Fn(&'a Value) -> T) -> Vec<T> {
        self.rows.iter().map(|row| read(&row.values[index])).collect()
    }
}

fn frame_error(cause: polars::error::PolarsError) -> Error {
    Error::invalid(format!("the rows do not form a table: {cause}"))
}

/// Reads the given columns of a Parquet file.
pub(super) fn read_parquet(path: &Path, columns: &Arc<[Column]>) -> Result<Vec<Row>> {
    rows_of(&read_frame(path)?, columns).map_err(|cause| unreadable(path, cause))
}

/// The columns that a Parquet file has, or None if one is of a type that we never write.
pub(super) fn stored_columns(path: &Path) -> Result<Option<Vec<Column>>> {
    let column = |column: &FrameColumn| {
        let kind = match column.dtype() {
            DataType::Int64 => Kind::Int,
            DataType::Float64 => Kind::Float,
            DataType::String => Kind::Text,
            _ => return None,
        };
        Some(Column { name: column.name().to_string(), kind })
    };
    Ok(read_frame(path)?.columns().iter().map(column).collect())
}

fn read_frame(path: &Path) -> Result<DataFrame> {
    let file = File::open(path).map_err(|cause| Error::io(path, cause))?;
    let read = || ParquetReader::new(file).read_parallel(ParallelStrategy::None).finish();
    // polars panics on some damaged files.
    let frame = std::panic::catch_unwind(read).map_err(|_| unreadable(path, "it is damaged"))?;
    frame.map_err(|cause| unreadable(path, cause))
}

fn unreadable(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::file(path, format!("cannot read the results: {cause}"))
}

fn rows_of(frame: &DataFrame, columns: &Arc<[Column]>) -> PolarsResult<Vec<Row>> {
    let blank = Row {
        columns: columns.clone(),
        values: vec![Value::Null; columns.len()].into(),
        answer: None,
    };
    let mut rows = vec![blank; frame.height()];
    for (index, Column { name, kind }) in columns.iter().enumerate() {
        let series = frame.column(name)?.as_materialized_series().rechunk();
        for (row, cell) in rows.iter_mut().zip(series.iter()) {
            row.values[index] = kind.cast(match cell {
                AnyValue::Null => Value::Null,
                AnyValue::Int64(value) => Value::Int(value),
                AnyValue::Float64(value) => Value::Float(value),
                other => kind.parse(&other.str_value()),
            });
        }
    }
    Ok(rows)
}
