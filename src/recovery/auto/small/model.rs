//! The rows on which a search works: the data themselves, or fewer or better ones that say the same.

use std::borrow::Cow;

use crate::Result;
use crate::linalg::{Matrix, Qr, axpy, dot, norm, scale};
use crate::recovery::Problem;
use crate::recovery::auto::criterion::{Criterion, EXACT};
use crate::recovery::engines::gram::{Reduced, augmented_gram};
use crate::recovery::engines::rows::gather;

/// The multiplications that a search may spend on a matrix with the usual number of entries.
const BUDGET: f64 = 1.2e9;
const USUAL_ENTRIES: (f64, f64) = (64.0 * 1024.0, 320.0 * 512.0);

pub(crate) struct LinearModel<'a> {
    pub(super) a: Cow<'a, Matrix>,
    pub(super) b: Vec<f64>,
    /// The squared length of each column.
    pub(super) squares: Vec<f64>,
    /// The squared length of the part of b that no x reaches, and that these rows leave out.
    pub(super) unreachable: f64,
    /// The largest support that a search considers.
    pub(super) most: usize,
    pub(super) criterion: Criterion,
    pub(super) nonnegative: bool,
    /// For a working set, the columns of the problem that it holds, in order.
    subset: Option<Vec<usize>>,
}

impl<'a> LinearModel<'a> {
    /// The data, with as many rows as A has rank if `dependent` says that it has more.
    pub(super) fn plain(problem: &'a Problem, dependent: bool) -> Self {
        let (a, m) = (problem.dense(), problem.b.len());
        if !dependent {
            return Self::new(problem, a, problem.b.to_vec(), (0.0, m));
        }
        let q = Qr::new(a.as_ref().clone()).q;
        let (mut b, mut rest) = (vec![0.0; q.cols()], problem.b.to_vec());
        for (k, b) in b.iter_mut().enumerate() {
            *b = dot(q.column(k), &rest);
            axpy(-*b, q.column(k), &mut rest);
        }
        // Rows that agree with the others to the last digit are copies, not new measurements.
        let rest = if norm(&rest) > EXACT { (dot(&rest, &rest), m) } else { (0.0, b.len()) };
        Self::new(problem, Cow::Owned(q.transposed().times(&a)), b, rest)
    }

    /// Orthogonal rows of one length. Columns that a support lacks then look like white noise,
    /// while real noise no longer does.
    pub(super) fn whitened(problem: &'a Problem) -> Result<Self> {
        let space = problem.row_space()?;
        let (mut a, mut b) = (space.rows.clone(), space.coordinates(&problem.b));
        let (gain, rank) = ((a.cols() as f64 / a.rows() as f64).sqrt(), a.rows());
        (0..a.cols()).for_each(|j| scale(gain, a.column_mut(j)));
        scale(1.0 / norm(&b).max(f64::MIN_POSITIVE), &mut b);
        let model = Self::new(problem, Cow::Owned(a), b, (0.0, rank));
        Ok(Self { criterion: Criterion { given: None, ..model.criterion }, ..model })
    }

    /// These columns alone, which are in order, and if they are tall as a square matrix. Sums of squares
    /// are most accurate near the x of `near`, which also says what the problem's rows leave out.
    pub(crate) fn working_set(
        problem: &Problem,
        columns: Vec<usize>,
        near: (&[f64], f64),
        criterion: Criterion,
    ) -> Self {
        let (mut a, mut b, mut unreachable) =
            (problem.columns(&columns), problem.b.to_vec(), near.1);
        if a.rows() > 2 * a.cols() {
            let (x, mut fit) = (gather(near.0, &columns), b.clone());
            a.apply(&x, &mut fit);
            axpy(-1.0, &fit, &mut b);
            let reduced = Reduced::from_gram(augmented_gram(a, &b));
            (a, b, unreachable) = (reduced.a, x.clone(), unreachable + reduced.unreachable);
            a.apply(&x, &mut b);
            axpy(1.0, &reduced.b, &mut b);
        }
        let model = Self::with_criterion(problem, (Cow::Owned(a), b, unreachable), criterion);
        Self { subset: Some(columns), ..model }
    }

    pub(super) fn with_room_for(self, most: usize) -> Self {
        Self { most, ..self }
    }

    pub(crate) fn with_at_most(self, most: usize) -> Self {
        Self { most: self.most.min(most), ..self }
    }

    /// Where these columns of the problem are in the model, as far as it holds them.
    pub(super) fn places(&self, columns: &[usize]) -> Vec<usize> {
        let Some(subset) = &self.subset else { return columns.to_vec() };
        columns.iter().filter_map(|j| subset.binary_search(j).ok()).collect()
    }

    /// The column of the problem at this place of the model.
    pub(super) fn column_at(&self, place: usize) -> usize {
        self.subset.as_ref().map_or(place, |subset| subset[place])
    }

    /// The given noise level, or more if the rows contradict each other by more.
    pub(super) fn least_noise(&self) -> f64 {
        let shown = self.criterion.residual_variance(self.a.rows(), self.unreachable);
        shown.max(self.criterion.given.unwrap_or(0.0)).sqrt()
    }

    /// The multiplications that a search may spend. At unusual sizes it follows their root.
    pub(super) fn budget(&self) -> f64 {
        let entries = (self.a.rows() * self.a.cols()) as f64;
        BUDGET * (entries / entries.clamp(USUAL_ENTRIES.0, USUAL_ENTRIES.1)).sqrt()
    }

    fn new(problem: &Problem, a: Cow<'a, Matrix>, b: Vec<f64>, rest: (f64, usize)) -> Self {
        let (unreachable, count) = rest;
        Self::with_criterion(problem, (a, b, unreachable), Criterion::new(problem, count))
    }

    fn with_criterion(
        problem: &Problem,
        rows: (Cow<'a, Matrix>, Vec<f64>, f64),
        criterion: Criterion,
    ) -> Self {
        let ((a, b, unreachable), count) = (rows, criterion.count);
        let squares = (0..a.cols()).map(|j| dot(a.column(j), a.column(j))).collect();
        // A few measurements must be left over to tell a fit from chance.
        let most = if count > criterion.columns { count } else { (count * 3 / 4).max(1) };
        let (most, nonnegative) = (most.min(a.rows()).min(a.cols()), problem.is_nonnegative());
        Self { a, b, squares, unreachable, most, criterion, nonnegative, subset: None }
    }
}
