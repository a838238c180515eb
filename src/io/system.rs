//! A and b read together, so that each settles what is unclear in the other.

use std::fs;
use std::path::Path;

use ndarray::{ArrayView2, Axis, s};

use super::base::fault::excerpt;
use super::base::source::Source;
use super::matrix::{Matrix, Values};
use super::pairing::match_rows;
use super::read::{read_matrix, read_with};
use super::tables::text::{Context, is_count};
use crate::{Error, Result};

/// Reads the A and the b of Ax = b. In the result b has A's number of rows, and one column for each
/// problem.
///
/// b may be saved as a row. Where it reads both ways, as `1,234` does, it takes A's decimal mark. A
/// header made of numbers is recognised by the row that it adds. If b is a column of A's table, it
/// is left out of A. Rows that have the same names in another order are matched by name.
pub fn read_system(a: impl AsRef<Path>, b: impl AsRef<Path>) -> Result<(Matrix, Matrix)> {
    let (a_name, b_name) = (a.as_ref().display(), b.as_ref().display());
    let shared = shared_column(a.as_ref(), b.as_ref());
    let mut a = read_matrix(&a)?;
    let mut b = read_with(b.as_ref(), Context { mark: a.mark, may_be_vector: true })?;
    if let Some(name) = shared {
        leave_out(&mut a, &name)?;
    }
    let (m, n) = a.shape();
    let is_pandas = |table: ArrayView2<f64>| table[(0, 0)] == 0.0 && is_count(table.row(0));
    if m > 2 && b.shape() == (2, m) && headless(&b).is_some_and(is_pandas) {
        take_header(&mut b);
    }
    if b.shape().0 == 1 && m > 1 {
        b.values = Values::Dense(b.clone().into_array()?.reversed_axes());
        b.row_names = b.column_names.take().into_iter().flatten().map(|name| vec![name]).collect();
        b.may_hide_header = false;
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

/// The name that b picks, if A is the whole of the same file.
fn shared_column(a: &Path, b: &Path) -> Option<String> {
    let (a, b) = (Source::parse(a), Source::parse(b));
    let is_same = fs::canonicalize(a.path).ok()? == fs::canonicalize(b.path).ok()?;
    b.name.filter(|_| is_same && a.name.is_none())
}

/// Takes b's column out of A, where it would fit b perfectly by itself.
fn leave_out(a: &mut Matrix, name: &str) -> Result<()> {
    let (Some(names), Values::Dense(table)) = (&mut a.column_names, &mut a.values) else {
        return Ok(());
    };
    let Some(column) = names.iter().position(|known| known == name) else { return Ok(()) };
    let name = excerpt(name);
    if names.len() == 1 {
        return Err(Error::file(&a.path, format!("{name} is b, which leaves no column for A")));
    }
    names.remove(column);
    table.remove_index(Axis(1), column);
    a.counts_rows &= column > 0;
    a.notes.push(format!("column {name} is b, so it was left out of A"));
    Ok(())
}

/// The values, if their first row could be a header.
fn headless(matrix: &Matrix) -> Option<ArrayView2<'_, f64>> {
    match &matrix.values {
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
    if let Values::Dense(table) = &mut matrix.values {
        matrix.column_names = Some(table.row(0).iter().map(f64::to_string).collect());
        *table = std::mem::take(table).slice_move(s![1.., ..]);
        matrix.notes.push("its first row of numbers was taken as a header".into());
    }
}

/// Nobody measures 0, 1, 2, … in the first of several columns.
fn drop_index(b: &mut Matrix) {
    let Values::Dense(table) = &mut b.values else { return };
    if b.counts_rows {
        *table = std::mem::take(table).slice_move(s![.., 1..]);
        b.column_names.iter_mut().for_each(|names| drop(names.remove(0)));
        b.notes.push("its first column counts the rows and was left out".into());
    }
}
