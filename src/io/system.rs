//! A and b read together, so that each settles what is unclear in the other.

use std::path::Path;

use ndarray::{ArrayView2, s};

use super::matrix::{Matrix, Values};
use super::read::{read_matrix, read_with};
use super::text::{Context, is_count};
use crate::{Error, Result};

/// Reads the A and the b of Ax = b. In the result b has A's number of rows, and one column for each
/// problem.
///
/// b may be saved as a row. Where it reads both ways, as `1,234` does, it takes A's decimal mark. A
/// header made of numbers is recognised by the row that it adds.
pub fn read_system(a: impl AsRef<Path>, b: impl AsRef<Path>) -> Result<(Matrix, Matrix)> {
    let (a_name, b_name) = (a.as_ref().display(), b.as_ref().display());
    let mut a = read_matrix(&a)?;
    let mut b = read_with(b.as_ref(), Context { mark: a.mark, may_be_vector: true })?;
    let (m, n) = a.shape();
    let is_pandas = |table: ArrayView2<f64>| table[(0, 0)] == 0.0 && is_count(table.row(0));
    if m > 2 && b.shape() == (2, m) && headless(&b).is_some_and(is_pandas) {
        take_header(&mut b);
    }
    if b.shape().0 == 1 && m > 1 {
        b.values = Values::Dense(b.clone().into_array()?.reversed_axes());
        (b.column_names, b.may_hide_header) = (None, false);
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
