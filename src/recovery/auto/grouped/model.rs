//! Least squares on a set of groups that changes one group at a time.

use super::data::Data;
use crate::linalg::{GrowingQr, axpy, dot};
use crate::recovery::auto::criterion::EXACT;

/// Up to this many columns, a model spends one product with Aᵀ on each to rank outsiders better.
const MOST_TO_PROJECT: usize = 16;

#[derive(Clone)]
pub(super) struct Model<'a> {
    pub(super) data: &'a Data,
    pub(super) groups: Vec<usize>,
    qr: GrowingQr,
    /// The group and the column of A behind each column of `qr`. Dependent columns are left out.
    pub(super) columns: Vec<(usize, usize)>,
    pub(super) residuals: Vec<Vec<f64>>,
}

impl<'a> Model<'a> {
    /// As many of the groups, in their order, as fit into `most_columns`.
    pub(super) fn of(data: &'a Data, groups: &[usize], most_columns: usize) -> Self {
        let (qr, residuals) = (GrowingQr::new(data.rows()), data.vectors.clone());
        let mut model = Self { data, groups: Vec::new(), qr, columns: Vec::new(), residuals };
        for &group in groups {
            if model.columns.len() >= most_columns || data.first.is_cancelled() {
                break;
            }
            model.add(group, most_columns);
        }
        model
    }

    /// Adds a group, unless it adds nothing or too many columns. Says whether it did.
    pub(super) fn add(&mut self, group: usize, most_columns: usize) -> bool {
        let (before, members) = (self.columns.len(), &self.data.members[group]);
        let mut column = vec![0.0; self.data.rows()];
        for &j in members {
            self.data.column(j, &mut column);
            if self.qr.push(&column) {
                self.columns.push((group, j));
            }
            if self.columns.len() > most_columns.min(self.data.most_columns) {
                (before..self.columns.len()).rev().for_each(|place| self.qr.remove(place));
                self.columns.truncate(before);
                return false;
            }
        }
        for place in before..self.columns.len() {
            let direction = self.qr.q().column(place);
            for residual in &mut self.residuals {
                axpy(-dot(direction, residual), direction, residual);
            }
        }
        self.groups.extend((self.columns.len() > before).then_some(group));
        self.columns.len() > before
    }

    pub(super) fn remove(&mut self, groups: &[usize]) {
        for place in (0..self.columns.len()).rev() {
            if groups.contains(&self.columns[place].0) {
                self.qr.remove(place);
                self.columns.remove(place);
            }
        }
        self.groups.retain(|group| !groups.contains(group));
        self.residuals = self.data.vectors.iter().map(|b| self.qr.split(b).1).collect();
    }

    /// The part of v that the model's columns cannot fit.
    pub(super) fn outside(&self, v: &[f64]) -> Vec<f64> {
        self.qr.split(v).1
    }

    pub(super) fn rss(&self) -> f64 {
        self.residuals.iter().map(|residual| dot(residual, residual)).sum()
    }

    pub(super) fn is_exact(&self) -> bool {
        self.rss() <= EXACT * EXACT
    }

    pub(super) fn variance(&self) -> f64 {
        self.data.leftover(self.columns.len(), self.rss())
    }

    pub(super) fn score(&self) -> f64 {
        self.data.score(self.groups.len(), self.columns.len(), self.rss())
    }

    /// Takes the other's place if that scores clearly better, and says whether it did.
    pub(super) fn yield_to(&mut self, other: Self) -> bool {
        let is_better = other.score() < self.score() - 1e-3;
        if is_better {
            *self = other;
        }
        is_better
    }

    /// R⁻ᵀe for the column at this place. Its norm is the standard error of that entry under noise
    /// of level 1.
    pub(super) fn dual(&self, place: usize) -> Vec<f64> {
        let mut dual = vec![0.0; self.columns.len()];
        dual[place] = 1.0;
        self.qr.solve_transposed(&mut dual);
        dual
    }

    /// Each group, with the score that the model would have without it. The least needed come first.
    pub(super) fn scores_without(&self) -> Vec<(usize, f64)> {
        let (k, rss) = (self.columns.len(), self.rss());
        let fits: Vec<Vec<f64>> = self.data.vectors.iter().map(|b| self.qr.split(b).0).collect();
        let (mut scores, mut place) = (Vec::new(), 0);
        for own in self.columns.chunk_by(|a, b| a.0 == b.0) {
            // The duals of a group span what only that group can fit.
            let mut span = GrowingQr::new(k);
            (place..place + own.len()).for_each(|place| _ = span.push(&self.dual(place)));
            place += own.len();
            let lost = fits.iter().map(|fit| span.split(fit).0);
            let loss: f64 = lost.map(|lost| dot(&lost, &lost)).sum();
            scores.push((
                own[0].0,
                self.data.score(self.groups.len() - 1, k - own.len(), rss + loss),
            ));
        }
        scores.sort_by(|a, b| a.1.total_cmp(&b.1));
        scores
    }

    /// The groups outside the model that correlate most with its residuals.
    pub(super) fn promising(&self, count: usize) -> Vec<usize> {
        let mut correlations = self.data.correlations(&self.residuals);
        if self.columns.len() <= MOST_TO_PROJECT {
            // Only a column's part outside the model can help, and a near twin of a chosen one has little.
            let span: Vec<_> =
                (0..self.columns.len()).map(|place| self.qr.q().column(place).to_vec()).collect();
            for (square, inside) in correlations.iter_mut().zip(self.data.correlations(&span)) {
                *square /= (1.0 - inside).max(1e-10);
            }
        }
        self.groups.iter().for_each(|&group| correlations[group] = 0.0);
        let mut ranked = ranking(&correlations);
        ranked.retain(|&group| correlations[group] > 0.0);
        ranked.truncate(count);
        ranked
    }
}

/// The places of the values, from the largest value down.
pub(super) fn ranking(values: &[f64]) -> Vec<usize> {
    let mut places: Vec<usize> = (0..values.len()).collect();
    places.sort_by(|&i, &j| values[j].total_cmp(&values[i]));
    places
}
