//! A and b read together, so that each settles what is unclear in the other.

use std::fs;
use std::path::Path;

use ndarray::{ArrayView2, Axis, s};

use super::base::fault::{excerpt, in_file};
use super::base::limits::MAX_VALUES;
use super::complex::ComplexMatrix;
use super::matrix::{Matrix, Values, write_out};
use super::pairing::match_rows;
use super::read::read_with;
use super::tables::text::{Context, is_count};
use crate::{Error, Result, memory};

/// Reads the A and the b of Ax = b. In the result b has A's number of rows, and one column for each
/// problem.
///
/// b may be saved as a row, and so may an A of one column. Where b reads both ways, as `1,234` does,
/// it takes A's decimal mark. A header made of numbers is recognised by the row that it adds. If b
/// is a column of A's table, it is left out of A. Rows that have the same names in another order are
/// matched by name.
pub fn read_system(a: impl AsRef<Path>, b: impl AsRef<Path>) -> Result<(Matrix, Matrix)> {
    read_pair(a.as_ref(), b.as_ref(), Context::default())
}

/// [`read_system`] for an A and a b of which either or both may be complex.
pub fn read_complex_system(
    a: impl AsRef<Path>,
    b: impl AsRef<Path>,
) -> Result<(ComplexMatrix, ComplexMatrix)> {
    let context = Context { may_be_complex: true, ..Context::default() };
    let (a, b) = read_pair(a.as_ref(), b.as_ref(), context)?;
    Ok((ComplexMatrix(a), ComplexMatrix(b)))
}

fn read_pair(a: &Path, b: &Path, context: Context) -> Result<(Matrix, Matrix)> {
    let (a_name, b_name) = (a.display(), b.display());
    let mut a = read_with(a, context)?;
    check_room_for_copy(&a)?;
    let mut b = read_with(b, Context { mark: a.mark, may_be_vector: true, ..context })?;
    if let Some(name) = shared_column(&a, &b) {
        leave_out(&mut a, name)?;
    }
    if is_one_column(&a, &b) {
        stand_up(&mut a)?;
        a.notes.push("its one row is as long as b, so it was taken as a column".into());
    }
    let (m, n) = a.shape();
    let is_pandas = |table: ArrayView2<f64>| table[(0, 0)] == 0.0 && is_count(table.row(0));
    if m > 2 && b.shape() == (2, m) && headless(&b).is_some_and(is_pandas) {
        take_header(&mut b);
    }
    if b.shape().0 == 1 && (m > 1 || b.is_flat) {
        stand_up(&mut b)?;
    }
    drop_index(&mut b);
    if a.counts_rows {
        a.notes.push(
            "its first column counts the rows, but no header marks it as an index, so it is data"
                .into(),
        );
    }

    let rows = b.shape().0;
    let b_has_header = headless(&b).is_some_and(is_pandas);
    let a_has_header = headless(&a).is_some_and(|table| match m.checked_sub(rows) {
        Some(0) => b_has_header && n >= 4 && is_pandas(table),
        Some(1) => n >= 2 && is_count(table.row(0)) || is_scale(table),
        _ => false,
    });
    if a_has_header {
        take_header(&mut a);
    }
    if b_has_header && rows == a.shape().0 + 1 {
        take_header(&mut b);
    }

    let ((m, n), (rows, columns)) = (a.shape(), b.shape());
    if m == rows {
        match_rows(&a, &mut b);
        return Ok((a, b));
    }
    let hint = match () {
        () if rows == n => ". If the rows of A are its columns, transpose it",
        () if columns == m => ". Several problems go in the columns of b, so transpose it",
        () => "",
    };
    let size = if columns == 1 { format!("{rows} entries") } else { format!("{rows} rows") };
    Err(Error::invalid(format!(
        "the sizes do not match: A ({a_name}) has {m} rows and {n} columns, but b ({b_name}) has \
         {size}{hint}\nA was read as {}, and b as {}",
        a.format, b.format
    )))
}

/// A dense A is copied once more, into the layout of the solvers.
fn check_room_for_copy(a: &Matrix) -> Result<()> {
    let Values::Dense(table) = &a.values.real else { return Ok(()) };
    let megabytes = (8 * table.len() * a.values.iter().count()) as f64 / 1e6;
    let task = format_args!("a working copy of its {megabytes:.0} MB");
    memory::require(task, 1e6 * megabytes).map_err(|cause| Error::file(&a.path, cause.to_string()))
}

/// Whether A is a row with an entry for each measurement, as vectors are often saved.
fn is_one_column(a: &Matrix, b: &Matrix) -> bool {
    let ((m, n), (rows, columns)) = (a.shape(), b.shape());
    let is_as_long = (rows, columns) == (1, n) || (rows == n && (a.is_flat || columns == 1));
    // Under a header, the entries of a row are those of different columns.
    m == 1 && n > 1 && is_as_long && a.column_names.is_none()
}

/// Turns a row into a column.
fn stand_up(row: &mut Matrix) -> Result<()> {
    for part in row.values.iter_mut() {
        if let Values::Sparse(matrix) = part {
            *part = Values::Dense(in_file(&row.path, || write_out(matrix, MAX_VALUES))?);
        }
    }
    row.rearrange(|table| table.reversed_axes());
    row.row_names = row.column_names.take().into_iter().flatten().map(|name| vec![name]).collect();
    row.may_hide_header = false;
    Ok(())
}

/// The column that b is, if A is the whole of the same table.
fn shared_column<'a>(a: &Matrix, b: &'a Matrix) -> Option<&'a str> {
    let is_same = fs::canonicalize(&a.path).ok()? == fs::canonicalize(&b.path).ok()?;
    b.picked_column
        .as_deref()
        .filter(|_| is_same && a.sheet == b.sheet && a.picked_column.is_none())
}

/// Takes b's column out of A, where it would fit b perfectly by itself.
fn leave_out(a: &mut Matrix, name: &str) -> Result<()> {
    let Some(names) = &mut a.column_names else { return Ok(()) };
    let Some(column) = names.iter().position(|known| known == name) else { return Ok(()) };
    let name = excerpt(name);
    if names.len() == 1 {
        return Err(Error::file(&a.path, format!("{name} is b, which leaves no column for A")));
    }
    names.remove(column);
    a.rearrange(|mut table| {
        table.remove_index(Axis(1), column);
        table
    });
    a.counts_rows &= column > 0;
    a.notes.push(format!("column {name} is b, so it was left out of A"));
    Ok(())
}

/// The values, if their first row could be a header.
fn headless(matrix: &Matrix) -> Option<ArrayView2<'_, f64>> {
    match &matrix.values.real {
        Values::Dense(table) if matrix.may_hide_header && table.nrows() > 1 => Some(table.view()),
        _ => None,
    }
}

/// Whether the first row is like wavelengths or years: in order, and unlike the values below it.
fn is_scale(table: ArrayView2<f64>) -> bool {
    let top = table.row(0);
    let is_ordered = top.iter().is_sorted_by(|a, b| a < b) || top.iter().is_sorted_by(|a, b| a > b);
    let least = top.fold(f64::INFINITY, |least, &value| least.min(value));
    let step = |j: usize| top[j + 1] - top[j];
    let is_even = || (1..top.len() - 1).all(|j| (step(j) - step(0)).abs() <= 1e-6 * step(0).abs());
    let is_apart = || table.slice(s![1.., ..]).iter().all(|&value| value < least);
    top.len() >= 6 && is_ordered && (is_apart() || (least >= 100.0 && is_even()))
}

fn take_header(matrix: &mut Matrix) {
    if let Values::Dense(table) = &matrix.values.real {
        matrix.column_names = Some(table.row(0).iter().map(f64::to_string).collect());
        matrix.rearrange(|table| table.slice_move(s![1.., ..]));
        matrix.notes.push("its first row of numbers was taken as a header".into());
    }
}

/// Nobody measures 0, 1, 2, … in the first of several columns.
fn drop_index(b: &mut Matrix) {
    if b.counts_rows {
        b.rearrange(|table| table.slice_move(s![.., 1..]));
        b.column_names.iter_mut().for_each(|names| drop(names.remove(0)));
        b.notes.push("its first column counts the rows and was left out".into());
    }
}
