//! Columns that would fit about as well as a chosen one.

use super::model::LinearModel;
use super::sweep::Sweep;
use crate::recovery::Problem;
use crate::recovery::auto::least_squares::by_size;
use crate::recovery::engines::rows::gather;

/// For each chosen column.
const MOST_LOOKALIKES: usize = 3;

/// The pairs whose swap, with all entries refitted, adds at most `allowance` to the sum of squares.
/// Also, for each chosen column, the summed odds of all its swaps under noise of this `variance`.
pub(crate) fn lookalikes(
    problem: &Problem,
    support: &[usize],
    (allowance, variance): (f64, f64),
) -> (Vec<(usize, usize)>, Vec<f64>) {
    let model = LinearModel::plain(problem, false).with_room_for(support.len());
    let mut odds = vec![0.0; model.criterion.columns];
    let (mut sweep, mut gains, mut pairs) = (Sweep::new(&model), model.squares.clone(), Vec::new());
    sweep.load(support, 0.0);
    sweep.refine();
    for (place, loss) in sweep.losses().into_iter().enumerate() {
        sweep.best_entrant(place, &mut gains);
        let evidence = gains.iter().map(|gain| (gain - loss) / (2.0 * variance));
        odds[sweep.chosen[place]] =
            evidence.filter(|&evidence| evidence > -20.0).map(libm::exp).sum();
        // A column must take over most of the chosen one's work, and not merely fit some noise.
        let needed = (loss - allowance - 1e-12 * loss).max(0.5 * loss);
        gains.iter_mut().filter(|gain| **gain < needed).for_each(|gain| *gain = 0.0);
        let others = by_size(&gains).into_iter().take(MOST_LOOKALIKES);
        pairs.extend(others.map(|other| (sweep.chosen[place], other)));
    }
    pairs.sort_unstable();
    (pairs, gather(&odds, support))
}
