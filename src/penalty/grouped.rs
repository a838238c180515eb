//! A penalty on the norms of groups of entries.

use std::collections::HashMap;
use std::sync::Arc;

use super::Penalty;
use crate::linalg::{peak, unit_scale};

/// A partition of the columns of A. Groups are numbered in the order of their first columns.
///
/// A vector with several entries for each column, as several or complex vectors have, repeats the
/// partition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Groups {
    of_column: Arc<[usize]>,
    labels: Arc<[String]>,
}

impl Groups {
    /// One label for each column. Columns with the same label form a group, wherever they stand.
    pub fn new(labels: impl IntoIterator<Item: ToString>) -> Self {
        let (mut numbers, mut distinct) = (HashMap::new(), Vec::new());
        let number = |label: String| {
            *numbers.entry(label).or_insert_with_key(|label| {
                distinct.push(label.clone());
                distinct.len() - 1
            })
        };
        let of_column = labels.into_iter().map(|label| label.to_string()).map(number).collect();
        Self { of_column, labels: distinct.into() }
    }

    /// Each column alone, with no labels.
    pub(crate) fn singletons(columns: usize) -> Self {
        Self { of_column: (0..columns).collect(), labels: Arc::default() }
    }

    /// The group of each column.
    pub fn of_columns(&self) -> &[usize] {
        &self.of_column
    }

    /// The label of each group.
    pub fn labels(&self) -> &[String] {
        &self.labels
    }

    pub(crate) fn count(&self) -> usize {
        if self.labels.is_empty() { self.of_column.len() } else { self.labels.len() }
    }

    fn of_entries(&self) -> impl Iterator<Item = usize> {
        self.of_column.iter().copied().cycle()
    }

    /// The entries of each group, among so many.
    pub(crate) fn members(&self, entries: usize) -> Vec<Vec<usize>> {
        let mut members = vec![Vec::new(); self.count()];
        (0..entries).zip(self.of_entries()).for_each(|(entry, group)| members[group].push(entry));
        members
    }

    /// The ℓ2 norm of each group of x.
    pub fn norms(&self, x: &[f64]) -> Vec<f64> {
        let (mut norms, unit) = (vec![0.0; self.count()], unit_scale(peak(x)));
        for (entry, group) in x.iter().zip(self.of_entries()) {
            norms[group] += (entry * unit) * (entry * unit);
        }
        norms.iter_mut().for_each(|norm| *norm = norm.sqrt() / unit);
        norms
    }

    /// Gives the groups the norms that `change` makes of theirs, and keeps their directions.
    pub(crate) fn change_norms(&self, x: &mut [f64], change: impl FnOnce(&mut [f64])) {
        let before = self.norms(x);
        let mut factors = before.clone();
        change(&mut factors);
        for (factor, &before) in factors.iter_mut().zip(&before) {
            *factor = if before > 0.0 { *factor / before } else { 0.0 };
        }
        // Adding 0 turns −0 into 0.
        x.iter_mut().zip(self.of_entries()).for_each(|(x, group)| *x = *x * factors[group] + 0.0);
    }
}

/// h(‖x₁‖₂, ‖x₂‖₂, …) for the groups x₁, x₂, … of x. With ℓ1 it is the group lasso's penalty.
///
/// Among vectors with given norms, the nearest to x has x's directions. So the proximity operator
/// is that of h on the norms, and is exact and global wherever that one is.
///
/// ```
/// use ratioprox::penalty::{Grouped, Groups, H2, Penalty};
///
/// let h = Grouped::new(H2, Groups::new(["a", "a", "b", "b"]));
/// assert_eq!(h.value(&[3.0, 4.0, 0.0, 0.0]), 1.0);
/// ```
#[derive(Clone)]
pub struct Grouped {
    pub(crate) penalty: Arc<dyn Penalty>,
    pub(crate) groups: Groups,
}

impl Grouped {
    /// The penalty on the norms of these groups.
    pub fn new(penalty: impl Penalty + 'static, groups: Groups) -> Self {
        Self { penalty: Arc::new(penalty), groups }
    }
}

impl Penalty for Grouped {
    fn name(&self) -> String {
        self.penalty.name()
    }

    fn value(&self, x: &[f64]) -> f64 {
        self.penalty.value(&self.groups.norms(x))
    }

    fn prox(&self, x: &mut [f64], t: f64, scratch: &mut Vec<f64>) {
        self.groups.change_norms(x, |norms| self.penalty.prox(norms, t, scratch));
    }
}
