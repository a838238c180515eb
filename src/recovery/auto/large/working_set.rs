//! Among coherent columns, batches and conjugate gradients stop short of the best support. The
//! stepwise search then takes over, on as many columns as it can afford.

use super::pursuit::Pursuit;
use super::support::Support;
use crate::Result;
use crate::linalg::peak;
use crate::recovery::auto::least_squares::{by_size, scatter};
use crate::recovery::auto::small::{LinearModel, search_working_set};
use crate::recovery::auto::stages::Stages;
use crate::recovery::auto::standardised::Standardised;
use crate::recovery::auto::steps::Steps;

/// Columns are coherent if a chosen one has a cosine above this with another. So many are looked at.
const COHERENT: f64 = 0.6;
const SAMPLES: usize = 6;
/// The working set has about the first number of entries, and never more than the second.
const ENTRIES: (usize, usize) = (1 << 23, 1 << 25);
/// The multiplications of one pass of the search over the support, about k·w·(m + 4k).
const MOST_WORK: f64 = 2e10;
const MOST_ROUNDS: usize = 8;
/// Sums of squares are accurate to a share of the one before, so a fall this steep calls for another round.
const STEEP: f64 = 1e-6;

pub(super) fn improve(
    pursuit: &Pursuit,
    mut incumbent: Support,
    steps: Steps,
    stages: &mut Stages,
) -> Result<Support> {
    let (problem, (m, n)) = (&pursuit.data.problem, pursuit.data.problem.shape());
    if !steps.search || !is_coherent(pursuit.data, &incumbent.chosen) {
        return Ok(incumbent);
    }
    for _ in 0..MOST_ROUNDS {
        let k = incumbent.chosen.len();
        let affordable = if pursuit.data.has_columns { ENTRIES.0 / m } else { 0 };
        let width = affordable.max(4 * k + 256).min(ENTRIES.1 / m).min(n);
        let work = k as f64 * width as f64 * (m.min(2 * width) + 4 * k) as f64;
        if incumbent.is_exact()
            || width < (2 * k).min(n)
            || work > MOST_WORK
            || !stages.allows_more()
        {
            break;
        }
        let x = scatter(n, &incumbent.chosen, &incumbent.x);
        let mut required = incumbent.chosen.clone();
        if width < n {
            required.extend(neighbours(pursuit.data, &incumbent.chosen, (width - k) / (2 * k)));
        }
        let columns = problem.most_promising(&x, &required, width);
        let model = LinearModel::working_set(problem, columns, (&x, 0.0), pursuit.criterion);
        let rival = pursuit.refitted(search_working_set(&model, &by_size(&x), steps, stages))?;
        let is_done =
            rival.chosen == incumbent.chosen || (width == n && rival.rss > STEEP * incumbent.rss);
        // The same support comes back with exact losses, and must not lose to rounding.
        if rival.score > incumbent.score + 1e-3 {
            break;
        }
        incumbent = rival;
        if is_done {
            break;
        }
    }
    Ok(incumbent)
}

/// The cosine of column j with each of the others.
fn cosines(data: &Standardised, j: usize) -> Vec<f64> {
    let mut cosines = vec![0.0; data.scales.len()];
    data.problem.operator().adjoint(data.problem.columns(&[j]).column(0), &mut cosines);
    cosines[j] = 0.0;
    cosines
}

fn is_coherent(data: &Standardised, chosen: &[usize]) -> bool {
    let mut samples = chosen.iter().step_by(chosen.len().div_ceil(SAMPLES).max(1));
    samples.any(|&j| peak(&cosines(data, j)) > COHERENT)
}

/// For each chosen column, so many of those most like it.
fn neighbours(data: &Standardised, chosen: &[usize], count: usize) -> Vec<usize> {
    chosen.iter().flat_map(|&j| by_size(&cosines(data, j)).into_iter().take(count)).collect()
}
