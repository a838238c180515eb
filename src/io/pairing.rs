//! Pairs the rows of b with those of A, where both have names.

use std::collections::HashMap;

use ndarray::Axis;

use super::matrix::{Matrix, RowName};

/// Puts b's rows in A's order if they have the same names, and says when the names disagree.
pub(super) fn match_rows(a: &Matrix, b: &mut Matrix) {
    let rows = a.shape().0;
    if a.row_names.len() != rows || b.row_names.len() != rows {
        return;
    }
    // One file may have more columns of names than the other.
    let depth = a.row_names.iter().chain(&b.row_names).map(Vec::len).min().unwrap_or(0);
    if a.row_names.iter().zip(&b.row_names).all(|(a, b)| a[..depth] == b[..depth]) {
        return;
    }
    let mut places: HashMap<_, _> =
        b.row_names.iter().map(|name| &name[..depth]).zip(0..).collect();
    let order: Vec<usize> =
        a.row_names.iter().filter_map(|name| places.remove(&name[..depth])).collect();
    if order.is_empty() {
        return;
    }
    // 0, 1, 2, … is what programs write for rows that have lost their names.
    let is_matched = order.len() == rows && !is_default(&a.row_names) && !is_default(&b.row_names);
    let note = if is_matched {
        b.rearrange(|table| table.select(Axis(0), &order));
        b.row_names.clone_from(&a.row_names);
        "its rows are in another order than A's, and were matched by name"
    } else {
        "its row names differ from A's, so the rows were paired by position; check their order"
    };
    b.notes.push(note.into());
}

fn is_default(names: &[RowName]) -> bool {
    let counts_from = |first: usize| {
        names.iter().zip(first..).all(|(name, number)| *name == [number.to_string()])
    };
    counts_from(0) || counts_from(1)
}
