//! One method's values, or its paired differences from another, held against a bound.

use super::bound::Bound;
use super::verdict::Verdict;
use crate::metrics::table::SUCCESS;
use crate::metrics::{Interval, Metric, mean};
use crate::report::query::Rows;
use crate::report::query::statistics::{FEWEST_FOR_BOOTSTRAP, cautious_interval};

pub(crate) struct Contrast {
    /// For example `h2-apg minus l1`.
    pub(super) name: String,
    pub(super) metric: Metric,
    /// One for each trial.
    pub(super) values: Vec<f64>,
    pub(super) bound: Bound,
    pub(super) is_paired: bool,
    seed: u64,
}

impl Contrast {
    /// None if the rows lack either method.
    pub(crate) fn new(
        rows: &Rows,
        method: &str,
        over: Option<&str>,
        metric: &Metric,
        bound: Bound,
    ) -> Option<Self> {
        let (own, mut name) = (rows.method(method), rows.design.method_name(method));
        let (values, bound) = match over {
            None => (own.values(metric), bound),
            Some(over) => {
                name += &format!(" minus {}", rows.design.method_name(over));
                let pairs = own.pairs(&rows.method(over), metric);
                let theirs: Vec<f64> = pairs.iter().map(|pair| pair.1).collect();
                // Two infinite scores, as of two exact answers, are level.
                let difference =
                    |&(ours, theirs): &(f64, f64)| if ours == theirs { 0.0 } else { ours - theirs };
                (pairs.iter().map(difference).collect(), bound.beside(mean(&theirs)))
            }
        };
        let (metric, is_paired, seed) = (metric.clone(), over.is_some(), rows.design.seed());
        (!values.is_empty()).then_some(Self { name, metric, values, bound, is_paired, seed })
    }

    /// Whether the mean itself is within the bound.
    pub(crate) fn is_met(&self) -> bool {
        self.bound.admits(mean(&self.values))
    }

    pub(super) fn margin(&self) -> f64 {
        self.bound.margin(mean(&self.values))
    }

    pub(super) fn interval(&self) -> Interval {
        match self.metric == SUCCESS && !self.is_paired {
            true => Interval::wilson(self.values.iter().sum::<f64>() as usize, self.values.len()),
            false => cautious_interval(&self.values, self.seed),
        }
    }

    /// Whether there are trials enough for an interval. A few equal values say nothing of the spread.
    pub(super) fn has_interval(&self) -> bool {
        let is_rate = self.metric == SUCCESS && !self.is_paired;
        let varies = self.values.iter().any(|&value| value != self.values[0]);
        is_rate || varies || self.values.len() >= FEWEST_FOR_BOOTSTRAP
    }

    /// It holds if the whole interval is within the bound, and does not if none of it is.
    pub(crate) fn verdict(&self) -> Verdict {
        let Interval { low, high, .. } = self.interval();
        let ends = [low, high].map(|end| self.bound.admits(end));
        match self.has_interval() && !low.is_nan() {
            true => Verdict::between(ends == [true; 2], ends == [false; 2]),
            false => Verdict::TooClose,
        }
    }

    /// How many times the trials would shrink the interval until it just clears the limit.
    pub(super) fn growth_needed(&self) -> f64 {
        let Interval { estimate, low, high } = self.interval();
        let reach = if estimate > self.bound.limit() { estimate - low } else { high - estimate };
        match self.has_interval() {
            true => (reach / self.margin()).powi(2),
            false => FEWEST_FOR_BOOTSTRAP as f64 / self.values.len() as f64,
        }
    }
}
