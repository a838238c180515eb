//! Whether the values of an exact fit look generic, as the certificate assumes.
//!
//! Among whole numbers, different sets of columns often give the same sum. Scaling the rows, the
//! columns or b hides that the numbers are whole, but it leaves the ratio of two terms aᵢⱼxⱼ of one
//! row as it was: a fraction with a small numerator and denominator.

use crate::linalg::{Matrix, peak};
use crate::recovery::auto::least_squares::by_size;
use crate::recovery::auto::standardised::Standardised;

/// The columns and the ratios that are looked at.
const MOST_COLUMNS: usize = 24;
const MOST_RATIOS: usize = 48;
/// A ratio counts as the fraction p/q if its relative error is below this, and below
/// `COINCIDENCE`/(p·q). About one generic number in a thousand passes.
const LOOSEST: f64 = 1e-8;
const COINCIDENCE: f64 = 1e-4;
const LARGEST_PRODUCT: f64 = 1e10;
/// Sizes that differ by less than this share are the same.
const SAME: f64 = 1e-9;
const LARGEST_MULTIPLE: u32 = 4;
/// Among more entries than this, two generic ones could be related by chance.
const MOST_RELATED: usize = 200;

/// Whether quite other columns than those of `support` may give the same sum, by a coincidence.
pub(super) fn is_special(data: &Standardised, support: &[usize], x: &[f64]) -> bool {
    let support = &support[..support.len().min(MOST_COLUMNS)];
    let columns = data.problem.columns(support);
    let terms = |i: usize| -> Vec<f64> {
        support.iter().enumerate().map(|(place, &j)| columns.column(place)[i] * x[j]).collect()
    };
    let mut ratios = ratios_within((0..columns.rows()).map(terms));
    if ratios.is_empty() {
        // No two chosen columns share a row, so x tells nothing, and A itself must be generic.
        ratios = support.first().map_or(Vec::new(), |&j| cross_ratios(data, j));
    }
    // An intercept shifts each column by an irrational amount, which a difference of rows undoes.
    let steps = ratios_within((1..columns.rows()).map(|i| differences(&terms(i), &terms(i - 1))));
    let first_columns = || (0..support.len().min(3)).map(|place| columns.column(place));
    let columns_repeat = first_columns().all(mostly_repeats);
    // A column with one entry shows neither few values nor many.
    let has_few_values = |column: &[f64]| mostly_repeats(column) || sorted_sizes(column).len() == 1;
    ratios.is_empty()
        || are_mostly_fractions(&ratios)
        || are_mostly_fractions(&steps)
        || (columns_repeat && steps.is_empty())
        || (first_columns().all(has_few_values) && has_related_sizes(&data.restore(x)))
}

/// Entries that agree but for rounding give 0.
fn differences(first: &[f64], second: &[f64]) -> Vec<f64> {
    let difference =
        |(a, b): (&f64, &f64)| if (a - b).abs() > 1e-9 * a.abs() { a - b } else { 0.0 };
    first.iter().zip(second).map(difference).collect()
}

/// The ratios of neighbouring nonzero entries in each of the lists.
fn ratios_within(lists: impl Iterator<Item = Vec<f64>>) -> Vec<f64> {
    let ratios = lists.flat_map(|mut list| {
        list.retain(|&entry| entry != 0.0);
        (1..list.len()).map(move |place| list[place] / list[place - 1])
    });
    ratios.take(MOST_RATIOS).collect()
}

/// Values of aᵢₗ·aₖⱼ/(aᵢⱼ·aₖₗ) for the columns l most like column j, which no scaling changes. They
/// are taken between differences of rows if that shows fractions.
fn cross_ratios(data: &Standardised, j: usize) -> Vec<f64> {
    let (problem, mut overlaps) = (&data.problem, vec![0.0; data.scales.len()]);
    let own = problem.columns(&[j]);
    let own = own.column(0);
    problem.operator().adjoint(own, &mut overlaps);
    overlaps[j] = 0.0;
    let others: Matrix =
        problem.columns(&by_size(&overlaps).into_iter().take(8).collect::<Vec<_>>());
    let ratios_after = |view: &dyn Fn(&[f64]) -> Vec<f64>| {
        let own = view(own);
        let quotient = |(other, own): (f64, &f64)| if *own == 0.0 { 0.0 } else { other / own };
        let quotients =
            |l: usize| view(others.column(l)).into_iter().zip(&own).map(quotient).collect();
        ratios_within((0..others.cols()).map(quotients))
    };
    let steps = ratios_after(&|column| differences(&column[1..], column));
    if are_mostly_fractions(&steps) { steps } else { ratios_after(&<[f64]>::to_vec) }
}

fn are_mostly_fractions(ratios: &[f64]) -> bool {
    let fractions = ratios.iter().filter(|ratio| is_fraction(ratio.abs())).count();
    fractions > 0 && 2 * fractions >= ratios.len()
}

/// Tries the convergents of the continued fraction, which are the best fractions of their size.
fn is_fraction(value: f64) -> bool {
    let (mut rest, mut before, mut latest) = (value, (0.0, 1.0), (1.0, 0.0));
    loop {
        let whole = rest.floor();
        let (p, q) = (whole * latest.0 + before.0, whole * latest.1 + before.1);
        if peak(&[p * q, q]) > LARGEST_PRODUCT || !p.is_finite() {
            return false;
        }
        if (p / q - value).abs() <= value * LOOSEST.min(COINCIDENCE / (p * q)) {
            return true;
        }
        (rest, before, latest) = (1.0 / (rest - whole), latest, (p, q));
    }
}

/// Whether one nonzero entry is a small whole multiple of another, or equal to it. Two such entries
/// can be traded for others, however generic the rest are.
fn has_related_sizes(x: &[f64]) -> bool {
    let sizes = sorted_sizes(x);
    if sizes.len() > MOST_RELATED {
        return mostly_repeats(x);
    }
    let has_near = |size: f64, from: usize| {
        let later = &sizes[from..];
        let place = later.partition_point(|&other| other < size * (1.0 - SAME));
        later.get(place).is_some_and(|&other| other <= size * (1.0 + SAME))
    };
    let has_multiple = |(place, size): (usize, &f64)| {
        (1..=LARGEST_MULTIPLE).any(|multiple| has_near(f64::from(multiple) * size, place + 1))
    };
    sizes.iter().enumerate().any(has_multiple)
}

/// Whether there are at most half as many different sizes as nonzero values.
fn mostly_repeats(values: &[f64]) -> bool {
    let sizes = sorted_sizes(values);
    2 * sizes.chunk_by(|a, b| b - a <= SAME * b).count() <= sizes.len()
}

fn sorted_sizes(values: &[f64]) -> Vec<f64> {
    let mut sizes: Vec<f64> =
        values.iter().map(|value| value.abs()).filter(|&size| size > 0.0).collect();
    sizes.sort_by(f64::total_cmp);
    sizes
}
