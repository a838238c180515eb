//! The best support and the posterior mean, among the columns that a lasso finds promising.

use crate::recovery::auto::criterion::Criterion;
use crate::recovery::auto::least_squares::by_size;
use crate::recovery::auto::small::{Effort, LinearModel, Posterior, best_support};
use crate::recovery::engines::folds::Split;

/// The sampler sees this many columns, or four times as many as the lasso has, up to the second number.
const SCREENED: (usize, usize) = (256, 1024);
/// Their entries may be this many.
const MOST_ENTRIES: usize = 1 << 24;
/// The sampler has twice as many places as the lasso has columns, up to this many, and some spare.
const MOST_PLACES: usize = 300;
const SPARE_PLACES: usize = 12;
/// The multiplications of one pass beyond which the folds do without the sampler.
const CHEAP_PASS: f64 = 6e7;
/// Of the error on held-out rows, at least this share is taken to be noise.
const LEAST_NOISE: f64 = 0.55;

const IN_A_FOLD: Effort = Effort { passes: (10, 100), work: 4e7 };
const ON_ALL_ROWS: Effort = Effort { passes: (20, 1000), work: 3e8 };

pub(super) fn is_cheap(whole: &Split, pilot: &[f64], chosen: usize) -> bool {
    let (rows, count) = (whole.training.b.len(), by_size(pilot).len());
    let (width, places) = (width(whole, count), places(count, chosen));
    let places = places.min(width).min(rows);
    0.5 * (places * (rows.min(2 * width) + 4 * places) * width) as f64 <= CHEAP_PASS
}

/// The best support near the `clear` columns, and the posterior mean.
pub(super) fn in_fold(
    fold: &Split,
    criterion: Criterion,
    pilot: &[f64],
    clear: &[usize],
) -> Vec<Vec<f64>> {
    let model = screen(fold, criterion, pilot, clear);
    vec![
        best_support(&model, clear),
        Posterior::sparse(&model, &leading(fold, pilot), IN_A_FOLD).mean,
    ]
}

/// The posterior on all rows. A chain that fits the noise calls the noise small and then stays where
/// it is, so the mean squared error on held-out rows sets a floor under its variance.
pub(super) fn posterior(
    whole: &Split,
    criterion: Criterion,
    (pilot, chosen): (&[f64], &[usize]),
    held_out_error: f64,
) -> Posterior {
    let given = criterion.given.or(Some(LEAST_NOISE * held_out_error));
    let model = screen(whole, Criterion { given, ..criterion }, pilot, chosen);
    Posterior::sparse(&model, &[chosen, &leading(whole, pilot)].concat(), ON_ALL_ROWS)
}

/// The columns of the pilot's largest entries, too few to fit much of the noise.
fn leading(split: &Split, pilot: &[f64]) -> Vec<usize> {
    by_size(pilot).into_iter().take(split.rows / 5).collect()
}

fn width(split: &Split, count: usize) -> usize {
    let (m, n) = split.training.shape();
    (4 * count).clamp(SCREENED.0, SCREENED.1).min(n).min(MOST_ENTRIES / m)
}

fn places(count: usize, chosen: usize) -> usize {
    (2 * count).min(MOST_PLACES).max(2 * chosen) + SPARE_PLACES
}

/// The `required` columns, and those most correlated with the residual of the `pilot`.
fn screen(
    split: &Split,
    criterion: Criterion,
    pilot: &[f64],
    required: &[usize],
) -> LinearModel<'static> {
    let (problem, count) = (&split.training, by_size(pilot).len());
    let columns = problem.most_promising(pilot, required, width(split, count));
    let criterion = Criterion { count: split.rows, ..criterion };
    let model = LinearModel::working_set(problem, columns, (pilot, split.unreachable), criterion);
    model.with_at_most(places(count, required.len()))
}
