//! Orthogonal matching pursuit (Pati, Rezaiifar, Krishnaprasad 1993): add the column that is most
//! correlated with the residual, and refit by least squares.

use rayon::prelude::*;

use crate::linalg::{GrowingQr, argmax, clamp_negative, dot, norm};
use crate::recovery::engines::folds::{Folds, Split, USUAL_FOLDS};
use crate::recovery::run::unless_zero;
use crate::recovery::{Control, Problem, Solution, Solver};
use crate::{Result, Status};

/// A residual below this share of ‖b‖₂ is rounding.
const EXACT: f64 = 1e-11;
/// The chosen columns may hold this many entries.
const MOST_ENTRIES: usize = 1 << 23;

/// Orthogonal matching pursuit, whatever the units of the columns. An iteration adds one column,
/// and in a nonnegative problem drops those whose entries turn negative.
///
/// It stops at the bound [`Problem::sigma`]. Without one it stops at an exact fit that is sparse, or
/// else at the size with the least error on held-out rows in ten folds.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Omp;

impl Solver for Omp {
    fn name(&self) -> String {
        "omp".into()
    }

    fn solve_with(&self, problem: &Problem, mut control: Control) -> Result<Solution> {
        problem.refuse_groups(&self.name())?;
        unless_zero(&self.name(), problem, &mut control, |_, _| {
            let ((m, n), lengths) = (problem.shape(), problem.column_lengths());
            let bound = problem.sigma().unwrap_or(0.0).max(EXACT * norm(&problem.b));
            let validate = problem.sigma().is_none() && m >= 4;
            let most = if validate { 3 * m / 4 } else { m }.min(n).min(MOST_ENTRIES / m);
            let mut pursuit = Pursuit::new(problem, &lengths);
            while norm(&pursuit.residual) > bound && pursuit.steps < most && pursuit.add() {}
            let fits = norm(&pursuit.residual) <= bound;
            if validate && !fits {
                let size = best_size(problem, &lengths, pursuit.steps)?;
                pursuit = Pursuit::new(problem, &lengths);
                while pursuit.steps < size && pursuit.add() {}
            }
            let status = if fits || validate { Status::Converged } else { Status::Limit };
            Ok(Solution::new(self.name(), problem, pursuit.x(), status, pursuit.steps))
        })
    }
}

fn best_size(problem: &Problem, lengths: &[f64], most: usize) -> Result<usize> {
    let m = problem.b.len();
    let sums_of_squares = |split: &Split| -> Vec<f64> {
        let mut pursuit = Pursuit::new(&split.training, lengths);
        let next = |_| {
            let residuals = split.held_out_residuals(&pursuit.x());
            pursuit.add();
            dot(&residuals, &residuals)
        };
        (0..=most).map(next).collect()
    };
    let splits = Folds::new(m, USUAL_FOLDS.min(m))?.split(problem, false)?;
    let folds: Vec<_> = splits.par_iter().map(sums_of_squares).collect();
    Ok(argmax((0..=most).map(|size| -folds.iter().map(|sums| sums[size]).sum::<f64>())))
}

struct Pursuit<'a> {
    problem: &'a Problem,
    lengths: &'a [f64],
    chosen: Vec<usize>,
    steps: usize,
    qr: GrowingQr,
    entries: Vec<f64>,
    residual: Vec<f64>,
}

impl<'a> Pursuit<'a> {
    fn new(problem: &'a Problem, lengths: &'a [f64]) -> Self {
        let (qr, residual) = (GrowingQr::new(problem.b.len()), problem.b.to_vec());
        Self { problem, lengths, chosen: Vec::new(), steps: 0, qr, entries: Vec::new(), residual }
    }

    /// Adds the best column, unless it depends on those chosen. Says whether it did.
    fn add(&mut self) -> bool {
        let mut correlations = vec![0.0; self.lengths.len()];
        self.problem.operator().adjoint(&self.residual, &mut correlations);
        if self.problem.is_nonnegative() {
            clamp_negative(&mut correlations);
        }
        // A column of zeros gives NaN, which is never the largest.
        let best =
            argmax(correlations.iter().zip(self.lengths).map(|(c, length)| c.abs() / length));
        if self.problem.is_cancelled()
            || correlations[best] == 0.0
            || !self.qr.push(self.problem.columns(&[best]).column(0))
        {
            return false;
        }
        self.chosen.push(best);
        self.steps += 1;
        loop {
            (self.entries, self.residual) = self.qr.split(&self.problem.b);
            self.qr.solve(&mut self.entries);
            let lowest = argmax(self.entries.iter().map(|entry| -entry));
            if !self.problem.is_nonnegative()
                || self.entries.get(lowest).is_none_or(|&entry| entry >= 0.0)
            {
                return true;
            }
            self.chosen.remove(lowest);
            self.qr.remove(lowest);
        }
    }

    fn x(&self) -> Vec<f64> {
        let mut x = vec![0.0; self.lengths.len()];
        self.chosen.iter().zip(&self.entries).for_each(|(&j, &entry)| x[j] = entry);
        x
    }
}
