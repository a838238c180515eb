//! A matrix as it came from a file.

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use ndarray::{Array1, Array2, ArrayD, Axis};

use super::base::element::Element;
use super::base::fault::{bad, excerpt, in_file, list};
use super::base::limits::{self, MAX_VALUES, dimensions};
use super::base::number::Mark;
use super::base::stored::{Array, Numbers, Parts, Stored};
use crate::operator::{IntoOperator, Operator, SparseMatrix};
use crate::{Error, Result};

#[derive(Clone, Debug)]
pub(super) enum Values {
    Dense(Array2<f64>),
    Sparse(SparseMatrix),
}

/// A row's cells in the columns that name it.
pub(super) type RowName = Vec<String>;

/// A matrix of finite numbers, dense or sparse as its file had it, and how that file was read.
#[derive(Clone, Debug)]
pub struct Matrix {
    /// Only a [`ComplexMatrix`](super::ComplexMatrix) leaves this module with an imaginary part.
    pub(super) values: Parts<Values>,
    pub(super) path: PathBuf,
    pub(super) format: String,
    pub(super) column_names: Option<Vec<String>>,
    /// Empty if the rows have no names.
    pub(super) row_names: Vec<RowName>,
    pub(super) notes: Vec<String>,
    /// The decimal mark, if the file was text and showed one.
    pub(super) mark: Option<Mark>,
    /// Whether it is text with no header, unless the first row of numbers is one.
    pub(super) may_hide_header: bool,
    /// Whether it is text whose first column is 0, 1, 2, … though no header calls it an index.
    pub(super) counts_rows: bool,
    /// Whether the file gave it one dimension, and so does not say if it is a row or a column.
    pub(super) is_flat: bool,
    /// The sheet of a workbook that it came from.
    pub(super) sheet: Option<String>,
    /// The name by which it was picked from the columns of a table.
    pub(super) picked_column: Option<String>,
}

impl Matrix {
    pub(super) fn new(values: Parts<Values>, format: String) -> Self {
        Self {
            values,
            format,
            path: PathBuf::new(),
            column_names: None,
            row_names: Vec::new(),
            notes: Vec::new(),
            mark: None,
            may_hide_header: false,
            counts_rows: false,
            is_flat: false,
            sheet: None,
            picked_column: None,
        }
    }

    /// From rows of `width` numbers.
    pub(super) fn from_rows(values: Numbers, width: usize, format: String) -> io::Result<Self> {
        let format = if values.imaginary.is_some() { format + ", complex" } else { format };
        let shape = (values.len() / width.max(1), width);
        let values = values.try_map(|mut values| {
            values.shrink_to_fit();
            Array2::from_shape_vec(shape, values).map(Values::Dense)
        });
        Ok(Self::new(values.map_err(bad)?, format))
    }

    pub(super) fn from_stored(stored: Stored) -> io::Result<Self> {
        let is_complex = stored.parts.imaginary.is_some();
        let kind = match &stored.parts.real {
            Array::Dense(_) => stored.element.name(),
            Array::Sparse(matrix) => format!("sparse with {} entries", matrix.stored()),
        };
        let format =
            format!("{}, {}{kind}", stored.format, if is_complex { "complex " } else { "" });
        let is_flat = matches!(&stored.parts.real, Array::Dense(array) if array.ndim() == 1);
        let values = stored.parts.try_map(|part| match part {
            Array::Dense(array) => flatten(array).map(Values::Dense),
            Array::Sparse(matrix) => Ok(Values::Sparse(matrix)),
        })?;
        Ok(Self { is_flat, notes: stored.notes, ..Self::new(values, format) })
    }

    pub(super) fn into_stored(self) -> Stored {
        let array = |part| match part {
            Values::Dense(table) => Array::Dense(table.into_dyn()),
            Values::Sparse(matrix) => Array::Sparse(matrix),
        };
        let parts =
            Parts { real: array(self.values.real), imaginary: self.values.imaginary.map(array) };
        Stored { notes: self.notes, ..Stored::new(parts, Element::F64).named(self.format) }
    }

    /// Rearranges the entries of a dense matrix, in both its parts.
    pub(super) fn rearrange(&mut self, change: impl Fn(Array2<f64>) -> Array2<f64>) {
        for part in self.values.iter_mut() {
            if let Values::Dense(table) = part {
                *table = change(std::mem::take(table));
            }
        }
    }

    /// The column of a table that has this `name`, or else has it in another case.
    pub(super) fn column(mut self, name: &str) -> io::Result<Self> {
        let names: Vec<&str> = self.column_names.iter().flatten().map(String::as_str).collect();
        let find = |is_it: &dyn Fn(&str) -> bool| {
            (0..names.len()).filter(|&k| is_it(names[k])).collect::<Vec<_>>()
        };
        let mut matches = find(&|known| known == name);
        if matches.is_empty() {
            matches = find(&|known| known.eq_ignore_ascii_case(name));
        }
        let [column] = matches[..] else {
            let (name, names) = (excerpt(name), list(&names));
            return Err(bad(format!(
                "it has no single column {name}. Its named columns are: {names}"
            )));
        };
        let name = names[column].to_owned();
        self.rearrange(|table| table.select(Axis(1), &[column]));
        (self.column_names, self.counts_rows) = (Some(vec![name.clone()]), false);
        self.format += &format!(", column `{name}`");
        self.picked_column = Some(name);
        Ok(self)
    }

    /// Refuses an empty matrix, and names the first entry that is NaN or infinite.
    pub(super) fn check(&self) -> io::Result<()> {
        let (rows, columns) = self.shape();
        if rows == 0 || columns == 0 {
            return Err(bad(format!("it is empty: its size is {rows}×{columns}")));
        }
        let flaw = self.values.iter().find_map(|part| match part {
            Values::Dense(array) if array.fold(true, |all, value| all && value.is_finite()) => None,
            Values::Dense(array) => array
                .indexed_iter()
                .map(|((i, j), &value)| (i, j, value))
                .find(|e| !e.2.is_finite()),
            Values::Sparse(matrix) => matrix.triplets().find(|entry| !entry.2.is_finite()),
        });
        let Some((i, j, value)) = flaw else { return Ok(()) };
        let place = match rows {
            1 => format!("entry {}", j + 1),
            _ => format!("row {}, column {}", i + 1, j + 1),
        };
        let name = self.column_names.as_ref().and_then(|names| names.get(j));
        let place = place + &name.map_or(String::new(), |name| format!(" ({})", excerpt(name)));
        Err(bad(format!("{place} is {value}; every entry must be a finite number")))
    }

    /// (rows, columns). An array of one dimension is a row.
    pub fn shape(&self) -> (usize, usize) {
        match &self.values.real {
            Values::Dense(array) => array.dim(),
            Values::Sparse(matrix) => matrix.shape(),
        }
    }

    /// The names in the file's header, one for each column.
    pub fn column_names(&self) -> Option<&[String]> {
        self.column_names.as_deref()
    }

    /// The size and the format in a few words, such as `20×40, text, separated by commas`.
    pub fn description(&self) -> String {
        format!("{}, {}", dimensions(&<[usize; 2]>::from(self.shape())), self.format)
    }

    /// What was left out of the file or assumed about it.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The matrix as the A of a problem. A sparse one stays sparse.
    pub fn into_operator(self) -> Arc<dyn Operator> {
        match self.values.real {
            Values::Dense(array) => array.into_operator(),
            Values::Sparse(matrix) => matrix.into_operator(),
        }
    }

    /// Every entry. A sparse matrix that is too large to write out is an error.
    pub fn into_array(self) -> Result<Array2<f64>> {
        match self.values.real {
            Values::Dense(array) => Ok(array),
            Values::Sparse(matrix) => in_file(&self.path, || write_out(&matrix, MAX_VALUES)),
        }
    }

    /// The entries of a single row or column.
    pub fn into_vector(self) -> Result<Array1<f64>> {
        self.check_vector()?;
        Ok(self.into_array()?.into_flat())
    }

    pub(super) fn check_vector(&self) -> Result<()> {
        match self.shape() {
            (1, _) | (_, 1) => Ok(()),
            (rows, columns) => Err(Error::file(
                &self.path,
                format!("it is {rows}×{columns}, where one row or one column is needed"),
            )),
        }
    }
}

pub(super) fn write_out(matrix: &SparseMatrix, limit: usize) -> io::Result<Array2<f64>> {
    let (rows, columns) = matrix.shape();
    let zeros = limits::zeros(limits::count(&[rows as u64, columns as u64], limit)?)?;
    let mut array = Array2::from_shape_vec((rows, columns), zeros).map_err(bad)?;
    matrix.triplets().for_each(|(i, j, value)| array[(i, j)] = value);
    Ok(array)
}

/// Adds or drops axes of length 1 until there are two.
fn flatten(mut array: ArrayD<f64>) -> io::Result<Array2<f64>> {
    let shape = dimensions(array.shape());
    while array.ndim() < 2 {
        array.insert_axis_inplace(Axis(0));
    }
    while let Some(axis) = array.shape().iter().rposition(|&side| side == 1 && array.ndim() > 2) {
        array = array.remove_axis(Axis(axis));
    }
    array
        .into_dimensionality()
        .map_err(|_| bad(format!("it is {shape}, and a matrix has two dimensions")))
}
