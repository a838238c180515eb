//! An answer applied to new rows.

use std::collections::HashMap;
use std::sync::Arc;

use ndarray::{Array2, ArrayView1, ArrayView2};
use num_complex::Complex64;

use super::recovery::Recovery;
use crate::operator::{IntoOperator, Operator};
use crate::recovery::problem::Stacking;
use crate::{Error, Result};

/// Rows of A that the fit has not seen.
#[derive(Clone)]
#[non_exhaustive]
pub struct NewRows {
    /// Their entries, or the real parts of those.
    pub real: Arc<dyn Operator>,
    /// The imaginary parts, if they are complex.
    pub imaginary: Option<Arc<dyn Operator>>,
    /// The names of their columns.
    pub column_names: Option<Vec<String>>,
}

impl NewRows {
    /// Real rows whose columns have no names.
    pub fn new(rows: impl IntoOperator) -> Self {
        Self { real: rows.into_operator(), imaginary: None, column_names: None }
    }

    /// For each of A's `count` columns, its place here: by name if both have names, and else by position.
    pub fn places(&self, count: usize, names: Option<&[String]>) -> Result<Vec<usize>> {
        let columns = self.real.shape().1;
        let names = names.filter(|names| names.len() == count);
        let own = self.column_names.as_deref().filter(|own| own.len() == columns);
        let Some((names, own)) = names.zip(own).filter(|(names, own)| names != own) else {
            if columns != count {
                return Err(Error::invalid(format!(
                    "the new rows have {columns} columns, but A has {count}; only columns with \
                     names in both can be matched"
                )));
            }
            return Ok((0..count).collect());
        };
        let mut by_name: HashMap<&str, Vec<usize>> = HashMap::new();
        own.iter()
            .enumerate()
            .for_each(|(place, name)| by_name.entry(name).or_default().push(place));
        let find = |name: &String| {
            // A name that A has twice finds nothing left the second time.
            match by_name.get_mut(name.as_str()).map(std::mem::take).as_deref() {
                Some(&[place]) => Ok(place),
                Some(_) => Err(Error::invalid(format!(
                    "several columns are named `{name}`, so the new rows cannot be matched by name"
                ))),
                None => Err(Error::invalid(format!(
                    "the new rows have no column `{name}`, which A has"
                ))),
            }
        };
        names.iter().map(find).collect()
    }

    /// Each row times x, plus any intercept, with one column for each column of x. `names` are those
    /// of A's columns, which are [matched](Self::places) with these. Other columns here are ignored.
    pub fn predict(
        &self,
        x: ArrayView2<Complex64>,
        intercepts: Option<ArrayView1<Complex64>>,
        names: Option<&[String]>,
    ) -> Result<Array2<Complex64>> {
        if x.is_empty() || intercepts.is_some_and(|all| all.len() != x.ncols()) {
            return Err(Error::invalid(
                "x is empty, or lacks one intercept for each of its columns",
            ));
        }
        let places = self.places(x.nrows(), names)?;
        let (m, n) = self.real.shape();
        if m == 0 || self.imaginary.as_ref().is_some_and(|part| part.shape() != (m, n)) {
            return Err(Error::invalid(
                "the new rows are empty, or their two parts differ in shape",
            ));
        }
        let stacking = Stacking { vectors: x.ncols(), complex: true };
        let (mut spread, mut fitted) =
            (vec![0.0; stacking.blocks() * n], vec![0.0; stacking.blocks() * m]);
        for ((column, vector), entry) in x.indexed_iter() {
            spread[2 * vector * n + places[column]] = entry.re;
            spread[(2 * vector + 1) * n + places[column]] = entry.im;
        }
        stacking.operator(self.real.clone(), self.imaginary.clone()).apply(&spread, &mut fitted);
        let mut predictions = stacking.unstack(&fitted);
        if let Some(intercepts) = intercepts {
            predictions += &intercepts;
        }
        if let Some(((row, _), _)) =
            predictions.indexed_iter().find(|(_, value)| !value.is_finite())
        {
            return Err(Error::no_result(format!(
                "new row {} of {m} has a missing or infinite entry, or its prediction overflows",
                row + 1
            )));
        }
        Ok(predictions)
    }
}

impl Recovery {
    /// The [predictions](NewRows::predict) of this answer, with one column for each vector of b.
    pub fn predict(&self, rows: &NewRows) -> Result<Array2<Complex64>> {
        self.check()?;
        let (x, intercepts) = (self.whole.complex_vectors(), self.whole.intercepts());
        let intercepts = intercepts.as_ref().map(|all| all.view());
        rows.predict(x.view(), intercepts, self.column_names.as_deref())
    }
}
