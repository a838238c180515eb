//! The support of a given size with the least sum of squares, as far as swaps can find it.

use super::model::LinearModel;
use super::stepwise::Candidate;
use super::sweep::Sweep;

/// A swap must take this share off the sum of squares, so that rounding cannot make swaps repeat.
const WORTHWHILE: f64 = 1e-9;
/// Some columns help only together, so the forward search also goes this far past its size and back.
const OVERSHOOT: usize = 4;
/// Up to this size, every step of the forward search is followed by swaps.
const MOST_SWAPPED: usize = 20;

/// The best x of at most `size` columns, from a backward search that starts at `start` and a forward one.
pub(crate) fn best_subset(model: &LinearModel, start: &[usize], size: usize) -> Subset {
    let mut sweep = Sweep::new(model);
    sweep.load(&model.places(start), 0.0);
    let backward = sweep.resized(size);
    sweep.load(&[], 0.0);
    (1..size.min(MOST_SWAPPED)).for_each(|smaller| _ = sweep.resized(smaller));
    let forward = sweep.resized(size);
    sweep.resized(size + OVERSHOOT);
    let candidates = [backward, forward, sweep.resized(size)];
    let best =
        candidates.into_iter().min_by(|a, b| a.rss.total_cmp(&b.rss)).expect("three candidates");
    sweep.load(&best.chosen, 0.0);
    let least_loss = sweep.losses().into_iter().fold(f64::INFINITY, f64::min);
    Subset { x: best.dense(model), rss: best.rss, least_loss }
}

pub(crate) struct Subset {
    pub(crate) x: Vec<f64>,
    pub(crate) rss: f64,
    /// What dropping its weakest column would add to the sum of squares.
    pub(crate) least_loss: f64,
}

impl Sweep<'_> {
    /// Drops the weakest columns or adds the best, and then swaps while that helps.
    fn resized(&mut self, size: usize) -> Candidate {
        let mut gains = self.barred.clone();
        while let Some(place) = self.weakest().filter(|_| self.len() > size) {
            self.remove(place);
        }
        self.settle();
        for _ in self.len()..size {
            let (j, gain) = self.best_entrant(self.len(), &mut gains);
            if gain <= WORTHWHILE * self.rss || !self.add(j) {
                break;
            }
            self.settle();
        }
        let mut best = self.candidate();
        loop {
            let swap = |place: usize| {
                let (j, gain) = self.best_entrant(place, &mut gains);
                (gain - self.deletion(place).loss, place, j)
            };
            let swaps = (0..self.len()).map(swap).filter(|swap| swap.0 > WORTHWHILE * best.rss);
            let Some((_, place, j)) = swaps.max_by(|a, b| a.0.total_cmp(&b.0)) else { return best };
            self.remove(place);
            self.add(j);
            self.settle();
            if self.rss >= best.rss * (1.0 - WORTHWHILE) {
                return best;
            }
            best = self.candidate();
        }
    }
}
