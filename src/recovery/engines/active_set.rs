//! The lasso, exactly, by an active-set method in the manner of Lawson and Hanson.
//!
//! On a support with signs s and columns QR, and with z = R⁻ᵀs, the answer is R⁻¹(Qᵀb − λz) and its
//! residual is b⊥ + λQz. Steps toward that answer drop an entry that reaches 0. Once it is met, the
//! column that most exceeds |⟨a, r⟩| ≤ λ joins.

use crate::linalg::{GrowingQr, Matrix, axpy, dot, norm, peak};
use crate::recovery::Problem;

/// ⟨a, r⟩ may exceed λ by this share of it.
const SLACK: f64 = 1e-10;
/// The support's columns may hold this many entries. Beyond it first-order methods are cheaper.
const MOST_ENTRIES: usize = 1 << 22;
/// A product with Aᵀ names this many columns, among which the next steps choose.
const SHORTLIST: usize = 64;
/// Along a path the list also names columns above this share of λ, which the next values will want.
const LOOK_AHEAD: f64 = 0.8;

/// Where a [`step`](ActiveSet::step) leaves the search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Moved,
    Optimal,
    /// The support has grown too large for this method, or rounding blocks it.
    GaveUp,
}

struct Entry {
    column: usize,
    sign: f64,
    value: f64,
}

pub(crate) struct ActiveSet<'a> {
    problem: &'a Problem,
    qr: GrowingQr,
    entries: Vec<Entry>,
    /// Qᵀb and b⊥, unless a column has left since they were computed.
    parts: Option<(Vec<f64>, Vec<f64>)>,
    /// b − Ax, ‖b⊥‖₂ and ‖z‖₂ at the support's own answer.
    residual: Vec<f64>,
    pub(crate) misfit_terms: (f64, f64),
    correlations: Vec<f64>,
    shortlist: (Vec<usize>, Matrix),
    /// The share of λ above which a column may be listed.
    listed_share: f64,
    /// The size of the rounding in a correlation.
    noise: f64,
    /// The least λ whose answer is 0.
    pub(crate) largest_lambda: f64,
}

impl<'a> ActiveSet<'a> {
    /// Starts from x = 0.
    pub(crate) fn new(problem: &'a Problem) -> Self {
        let (m, n) = problem.shape();
        let mut correlations = vec![0.0; n];
        problem.operator().adjoint(&problem.b, &mut correlations);
        let largest_lambda = peak(&correlations);
        Self {
            problem,
            qr: GrowingQr::new(m),
            entries: Vec::new(),
            parts: None,
            residual: problem.b.to_vec(),
            misfit_terms: (norm(&problem.b), 0.0),
            correlations,
            shortlist: (Vec::new(), Matrix::zeros(m, 0)),
            listed_share: 1.0,
            noise: 4e-16 * largest_lambda,
            largest_lambda,
        }
    }

    /// Expects λ to fall in small steps.
    pub(super) fn along_a_path(self) -> Self {
        Self { listed_share: LOOK_AHEAD, ..self }
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    /// Writes least squares on the support into its entries of x.
    pub(super) fn write_least_squares(&self, x: &mut [f64]) {
        let mut values = match &self.parts {
            Some((inside, _)) => inside.clone(),
            None => self.qr.split(&self.problem.b).0,
        };
        self.qr.solve(&mut values);
        self.entries.iter().zip(values).for_each(|(entry, value)| x[entry.column] = value);
    }

    /// Whether a support of this size is within the method's reach.
    pub(crate) fn can_hold(&self, count: usize) -> bool {
        self.problem.is_small() || count * self.residual.len() <= MOST_ENTRIES
    }

    /// Moves to x, as far as its largest entries have independent columns.
    pub(crate) fn start_at(&mut self, x: &[f64], most: usize) {
        let mut order: Vec<usize> = (0..x.len()).filter(|&j| x[j] != 0.0).collect();
        order.sort_by(|&i, &j| x[j].abs().total_cmp(&x[i].abs()));
        for column in order.into_iter().take(most) {
            self.join(Entry { column, sign: x[column].signum(), value: x[column] });
        }
    }

    pub(crate) fn write(&self, x: &mut [f64]) {
        x.fill(0.0);
        self.entries.iter().for_each(|entry| x[entry.column] = entry.value);
    }

    /// Solves on the support, then adds a column if one is wanted.
    pub(crate) fn step(&mut self, lambda: f64) -> Step {
        self.settle(lambda);
        let Some((column, sign)) = self.most_wanted(lambda) else { return Step::Optimal };
        if !self.can_hold(self.entries.len() + 1) {
            return Step::GaveUp;
        }
        if self.join(Entry { column, sign, value: 0.0 }) || self.exchange(column, sign) {
            return Step::Moved;
        }
        Step::GaveUp
    }

    fn join(&mut self, entry: Entry) -> bool {
        let independent = self.qr.push(self.problem.columns(&[entry.column]).column(0));
        if let Some((inside, outside)) = self.parts.as_mut().filter(|_| independent) {
            let newest = self.qr.q().column(inside.len());
            let coordinate = dot(newest, outside);
            axpy(-coordinate, newest, outside);
            inside.push(coordinate);
        }
        self.entries.extend(independent.then_some(entry));
        independent
    }

    /// Reaches the answer on the support, or on what is left of it.
    fn settle(&mut self, lambda: f64) {
        loop {
            let (mut change, outside) =
                self.parts.get_or_insert_with(|| self.qr.split(&self.problem.b)).clone();
            let mut z: Vec<f64> = self.entries.iter().map(|entry| entry.sign).collect();
            self.qr.solve_transposed(&mut z);
            axpy(-lambda, &z, &mut change);
            self.qr.solve(&mut change);
            change.iter_mut().zip(&self.entries).for_each(|(change, entry)| *change -= entry.value);
            if self.advance(&change, 1.0).is_none() {
                self.qr.q().apply(&z, &mut self.residual);
                self.residual
                    .iter_mut()
                    .zip(&outside)
                    .for_each(|(r, outside)| *r = outside + lambda * *r);
                self.misfit_terms = (norm(&outside), norm(&z));
                return;
            }
        }
    }

    /// Adds up to `most` times `change` to the entries. If one reaches 0 first, it leaves the
    /// support, and the multiple that was added comes back.
    fn advance(&mut self, change: &[f64], most: f64) -> Option<f64> {
        let falling = self
            .entries
            .iter()
            .zip(change)
            .enumerate()
            .filter(|(_, (entry, change))| entry.sign * **change < 0.0);
        let reach =
            falling.map(|(place, (entry, change))| ((-entry.value / change).max(0.0), place));
        let blocked = reach.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|&(length, _)| length < most);
        let length = blocked.map_or(most, |(length, _)| length);
        if length.is_finite() {
            self.entries
                .iter_mut()
                .zip(change)
                .for_each(|(entry, change)| entry.value += length * change);
        }
        let (_, place) = blocked?;
        self.entries.remove(place);
        self.qr.remove(place);
        self.parts = None;
        Some(length)
    }

    /// Lets a dependent column take the place of another, along the line on which Ax stays the same.
    fn exchange(&mut self, column: usize, sign: f64) -> bool {
        let mut change = self.qr.split(self.problem.columns(&[column]).column(0)).0;
        self.qr.solve(&mut change);
        change.iter_mut().for_each(|change| *change *= -sign);
        let length = self.advance(&change, f64::INFINITY);
        length.is_some_and(|length| self.join(Entry { column, sign, value: sign * length }))
    }

    /// The column, with its sign, whose correlation with the residual is furthest above λ.
    fn most_wanted(&mut self, lambda: f64) -> Option<(usize, f64)> {
        let bar = lambda * (1.0 + SLACK) + self.noise;
        let nonnegative = self.problem.is_nonnegative();
        let size = |correlation: f64| if nonnegative { correlation } else { correlation.abs() };
        let (listed, columns) = &self.shortlist;
        let is_new = |j: usize| self.entries.iter().all(|entry| entry.column != j);
        let priced =
            listed.iter().enumerate().map(|(k, &j)| (j, dot(columns.column(k), &self.residual)));
        let wanted = priced.filter(|&(j, correlation)| size(correlation) > bar && is_new(j));
        if let Some((j, correlation)) = wanted.max_by(|a, b| size(a.1).total_cmp(&size(b.1))) {
            return Some((j, correlation.signum()));
        }
        self.problem.operator().adjoint(&self.residual, &mut self.correlations);
        self.entries.iter().for_each(|entry| self.correlations[entry.column] = 0.0);
        let correlations = &self.correlations;
        let listed_bar = self.listed_share * bar;
        let mut wanted: Vec<usize> =
            (0..correlations.len()).filter(|&j| size(correlations[j]) > listed_bar).collect();
        let by_size = |&i: &usize, &j: &usize| {
            size(correlations[j]).total_cmp(&size(correlations[i])).then(i.cmp(&j))
        };
        let best = wanted.iter().copied().min_by(by_size)?;
        // Where a product is cheap, the best of all columns saves more steps than a list saves time.
        if correlations.len() * self.residual.len() > MOST_ENTRIES / 64 {
            if wanted.len() > SHORTLIST {
                wanted.select_nth_unstable_by(SHORTLIST, by_size);
                wanted.truncate(SHORTLIST);
            }
            wanted.sort_unstable();
            self.shortlist = (wanted.clone(), self.problem.columns(&wanted));
        }
        (size(correlations[best]) > bar).then(|| (best, correlations[best].signum()))
    }
}
