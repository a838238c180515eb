//! From any list of columns to a support that no add, drop or swap improves.

use super::model::LinearModel;
use super::sweep::{Deletion, INDEPENDENT, Sweep};
use crate::linalg::{argmax, larger, peak, vectorised};
use crate::recovery::auto::criterion::{EXACT, ROUNDING};
use crate::recovery::auto::least_squares::scatter;

/// Adding columns stops once the score is this far above the best so far.
const HOPELESS: f64 = 60.0;
/// A move must lower the score by this much, so that rounding cannot make moves repeat.
const WORTHWHILE: f64 = 1e-3;
/// A sum of squares this small cannot be trusted until it is refined.
const LOST_IN_UPDATES: f64 = 1e-14;

/// A support with its least-squares fit.
#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub(super) chosen: Vec<usize>,
    pub(super) x: Vec<f64>,
    pub(super) rss: f64,
    pub(super) score: f64,
}

impl Candidate {
    /// Its x, with an entry for every column.
    pub(super) fn dense(&self, model: &LinearModel) -> Vec<f64> {
        let columns: Vec<usize> = self.chosen.iter().map(|&place| model.column_at(place)).collect();
        scatter(model.criterion.columns, &columns, &self.x)
    }

    /// Becomes the rival if that is better, and says whether it was.
    pub(super) fn replace_if_better(&mut self, rival: Self) -> bool {
        let better = rival.score < self.score - WORTHWHILE;
        if better {
            *self = rival;
        }
        better
    }

    pub(super) fn is_exact(&self) -> bool {
        self.rss <= EXACT * EXACT
    }
}

impl Sweep<'_> {
    fn score(&self) -> f64 {
        self.model.criterion.of(self.len(), self.rss)
    }

    pub(super) fn candidate(&self) -> Candidate {
        Candidate {
            chosen: self.chosen.clone(),
            x: self.x.clone(),
            rss: self.rss,
            score: self.score(),
        }
    }

    fn keep_if_better(&self, best: &mut Candidate) -> bool {
        let (score, allowed) = (self.score(), self.most_negative().is_none());
        let better = allowed && score < best.score - WORTHWHILE;
        if better {
            *best = self.candidate();
        }
        better
    }

    /// The best support that is met in fitting `columns` and then dropping them one by one. With
    /// `search`, columns are also added before that, and added, dropped and swapped after it.
    pub(super) fn stepwise(&mut self, columns: &[usize], search: bool) -> Candidate {
        let score = self.model.criterion.of(0, 1.0);
        let mut best = Candidate { chosen: Vec::new(), x: Vec::new(), rss: 1.0, score };
        self.load(columns, 0.0);
        self.settle();
        self.keep_if_better(&mut best);
        if search {
            self.grow(&mut best);
        }
        while let Some(place) = self.most_negative().or(self.weakest()) {
            self.remove(place);
            if self.rss < LOST_IN_UPDATES {
                self.refine();
            }
            self.keep_if_better(&mut best);
        }
        if search {
            self.load(&best.chosen, 0.0);
            self.settle();
            // The same support, refitted, must not lose to its own rounding.
            best.score += 1.0;
            while self.keep_if_better(&mut best) && self.best_move() {}
        }
        best
    }

    fn grow(&mut self, best: &mut Candidate) {
        let (mut gains, mut lowest) = (self.barred.clone(), self.score());
        for _ in self.len()..self.model.most {
            let (j, gain) = self.best_entrant(self.len(), &mut gains);
            if gain <= 0.0 || self.rss <= ROUNDING * ROUNDING || self.score() > lowest + HOPELESS {
                return;
            }
            self.add(j);
            self.settle();
            self.keep_if_better(best);
            lowest = lowest.min(self.score());
        }
    }

    /// Makes the move that promises the lowest score, if any promises a lower one.
    fn best_move(&mut self) -> bool {
        let (k, mut gains) = (self.len(), self.barred.clone());
        let mut best = (self.score() - WORTHWHILE, None, None);
        for place in 0..self.model.most.min(k + 1) {
            let (rss, leaving) =
                (self.rss + self.deletion(place).loss, (place < k).then_some(place));
            let (kept, (j, gain)) =
                (k - usize::from(place < k), self.best_entrant(place, &mut gains));
            let without = (self.model.criterion.of(kept, rss), leaving, None);
            let with = (self.model.criterion.of(kept + 1, (rss - gain).max(0.0)), leaving, Some(j));
            for option in [Some(without), (gain > 0.0).then_some(with)].into_iter().flatten() {
                if option.0 < best.0 {
                    best = option;
                }
            }
        }
        let (_, leaving, joining) = best;
        leaving.into_iter().for_each(|place| self.remove(place));
        joining.into_iter().for_each(|j| _ = self.add(j));
        self.settle();
        leaving.is_some() || joining.is_some()
    }

    /// Refines the fit, and drops the entries whose sign is not allowed.
    pub(super) fn settle(&mut self) {
        self.refine();
        while let Some(place) = self.most_negative() {
            self.remove(place);
            self.refine();
        }
    }

    pub(super) fn weakest(&self) -> Option<usize> {
        (self.len() > 0).then(|| argmax(self.losses().iter().map(|loss| -loss)))
    }

    fn most_negative(&self) -> Option<usize> {
        let any = self.model.nonnegative && self.x.iter().any(|&x| x < 0.0);
        any.then(|| argmax(self.x.iter().map(|x| -x)))
    }

    /// The free column that would do most in this place, and its gain. Every gain is written out.
    pub(super) fn best_entrant(&self, place: usize, gains: &mut [f64]) -> (usize, f64) {
        write_gains(self, self.deletion(place), gains);
        let best = peak(gains);
        (gains.iter().position(|&gain| gain == best).unwrap_or(0), best)
    }
}

vectorised! {
    fn write_gains(sweep: &Sweep, deletion: Deletion, gains: &mut [f64]) {
        let lowest = if sweep.model.nonnegative { 0.0 } else { f64::NEG_INFINITY };
        let columns = sweep.correlations.iter().zip(&sweep.outside).zip(&sweep.barred);
        for ((gain, w), ((c, d), barred)) in gains.iter_mut().zip(deletion.w).zip(columns) {
            let (c, d) = (larger(c + deletion.shift * w, lowest), d + deletion.spread * w * w);
            *gain = if d > INDEPENDENT { larger(c * c / d + barred, 0.0) } else { 0.0 };
        }
    }
}
