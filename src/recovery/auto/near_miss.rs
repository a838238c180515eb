//! A few terms and a small systematic error, as in an equation fitted to differenced samples.
//!
//! Such an error is no noise: many more columns each explain a part of it, and would all be chosen.
//! The few terms show as a cliff in the sum of squares of the best subset of each size.

use super::estimate::{Estimate, Kind};
use super::least_squares::by_size;
use super::small::{LinearModel, Subset, best_subset};
use crate::linalg::{argmax, axpy, dot};
use crate::recovery::Problem;
use crate::recovery::engines::rows::centre;

const MOST_TERMS: usize = 12;
const MOST_COLUMNS: usize = 400;
const FEWEST_ROWS: usize = 30;
/// A term that explains less than this share of b's variance is taken for part of the error.
const SMALLEST_TERM: f64 = 3e-4;
/// The terms leave less than this share of b's variance, and less than the second unless that is
/// within the factor `LITTLE_MORE` of what all columns leave.
const MOST_LEFT: (f64, f64) = (2e-2, 5e-3);
const LITTLE_MORE: f64 = 1.2;
/// The weakest term is worth this many times what the other columns would add. It takes the second
/// number if all columns together leave nothing, or what may be independent noise.
const CLIFFS: (f64, f64) = (3.0, 10.0);
/// In that case the small entries must also be this many, and mostly cancel each other: their
/// squares sum to `CANCELLING` times the square of what they fit. Real traces do not.
const MANY_MORE: usize = 3;
const CANCELLING: f64 = 3.0;
/// Values are smooth if neighbouring rows have this correlation.
const SMOOTH: f64 = 0.7;
/// Differences of noisy samples have the correlation −0.5 with the next or the next but one.
const DIFFERENCED: f64 = -0.35;
/// So many rows seek their nearest neighbour, in so many columns.
const SAMPLES: usize = 128;
const COORDINATES: usize = 16;

/// The few terms, if the `estimate` has them and small ones besides, and the noise was not given.
pub(super) fn few_terms(problem: &Problem, estimate: &Estimate) -> Option<Estimate> {
    let ((m, n), support) = (problem.shape(), by_size(&estimate.x));
    let may_apply = problem.noise().is_none()
        && m > n
        && m >= FEWEST_ROWS
        && (2..=MOST_COLUMNS).contains(&support.len());
    // An exact fit is a near miss only if it takes much of the library.
    let is_exact = estimate.kind == Kind::Exact;
    if !may_apply || (is_exact && 4 * support.len() <= n) {
        return None;
    }
    let (mut centred, residual) = (problem.b.to_vec(), problem.residuals_of(&estimate.x));
    centre(&mut centred);
    let (variance, rss) = (dot(&centred, &centred), dot(&residual, &residual));
    if rss > MOST_LEFT.0 * variance {
        return None;
    }
    let is_systematic =
        !is_exact && (is_differenced_noise(&residual) || is_smooth(problem, &support, &residual));
    let is_near_miss = |subset: &Subset, terms: usize| {
        let cliff = if is_systematic { CLIFFS.0 } else { CLIFFS.1 };
        let stands_out = subset.rss
            < (LITTLE_MORE * rss).clamp(MOST_LEFT.1 * variance, MOST_LEFT.0 * variance)
            && subset.least_loss > (cliff * (subset.rss - rss)).max(SMALLEST_TERM * variance);
        let has_many_more = support.len() >= terms + MANY_MORE;
        stands_out
            && (is_systematic || has_many_more && cancels_to_a_curve(problem, estimate, subset))
    };
    let columns = problem.most_promising(&estimate.x, &support, MOST_COLUMNS);
    let model = LinearModel::working_set(problem, columns, (&estimate.x, 0.0), estimate.criterion);
    let mut found = None;
    for terms in 1..support.len().min(MOST_TERMS + 1) {
        let subset = best_subset(&model, &support, terms);
        let is_last = subset.rss - rss < SMALLEST_TERM * variance;
        if is_near_miss(&subset, terms) {
            found = Some(subset.x);
        }
        if is_last {
            break;
        }
    }
    let x = found?;
    let kind = Kind::NearMiss { left_out: support.len() - by_size(&x).len() };
    Some(Estimate::new(x, kind, estimate.criterion, estimate.rank))
}

/// Whether what the estimate adds to the subset is a smooth function, made of terms that mostly cancel.
fn cancels_to_a_curve(problem: &Problem, estimate: &Estimate, subset: &Subset) -> bool {
    let (mut extra, mut fit) = (estimate.x.clone(), problem.b.to_vec());
    axpy(-1.0, &subset.x, &mut extra);
    problem.operator().apply(&extra, &mut fit);
    dot(&extra, &extra) > CANCELLING * dot(&fit, &fit)
        && is_smooth(problem, &by_size(&estimate.x), &fit)
}

fn correlation(a: &[f64], b: &[f64]) -> f64 {
    dot(a, b) / (dot(a, a) * dot(b, b)).sqrt()
}

fn autocorrelation(values: &[f64], lag: usize) -> f64 {
    correlation(&values[lag..], &values[..values.len() - lag])
}

fn is_differenced_noise(residual: &[f64]) -> bool {
    let by_chance = -4.0 / (residual.len() as f64).sqrt();
    [1, 2].into_iter().any(|lag| autocorrelation(residual, lag) < DIFFERENCED.min(by_chance))
}

/// Whether the values are much the same in the next row, or in the row whose entries are nearest.
fn is_smooth(problem: &Problem, support: &[usize], values: &[f64]) -> bool {
    if autocorrelation(values, 1) > SMOOTH {
        return true;
    }
    let (m, columns) = (values.len(), problem.columns(&support[..support.len().min(COORDINATES)]));
    let coordinates = || (0..columns.cols()).map(|place| columns.column(place));
    let squares: Vec<f64> =
        (0..m).map(|row| coordinates().map(|column| column[row] * column[row]).sum()).collect();
    let with_neighbour = |row: usize| {
        // Squared distances, but for a constant.
        let mut distances = squares.clone();
        coordinates().for_each(|column| axpy(-2.0 * column[row], column, &mut distances));
        distances[row] = f64::INFINITY;
        (values[row], values[argmax(distances.iter().map(|distance| -distance))])
    };
    let (own, nearest): (Vec<f64>, Vec<f64>) =
        (0..m).step_by(m.div_ceil(SAMPLES)).map(with_neighbour).unzip();
    correlation(&own, &nearest) > SMOOTH
}
