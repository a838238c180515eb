//! The tableau B⁻¹Q, and the one pass over it that pivots and prices.

use crate::linalg::{Matrix, larger, peak, vectorised};

/// Columns in a panel. Their sums fill the vector registers while the panel streams past.
const WIDTH: usize = 32;

/// What a unit of each variable costs when it is positive, and when it is negative.
pub(super) struct Costs {
    pub(super) positive: Vec<f64>,
    pub(super) negative: Vec<f64>,
}

impl Costs {
    /// The costs of ‖x‖₁.
    pub(super) fn unit(columns: usize) -> Self {
        let ones = vec![1.0; columns.next_multiple_of(WIDTH)];
        Self { positive: ones.clone(), negative: ones }
    }
}

/// One elimination: `column` becomes the unit vector of `row`.
#[derive(Clone, Copy)]
pub(super) struct Pivot<'a> {
    pub(super) row: usize,
    pub(super) column: &'a [f64],
}

pub(super) struct Tableau {
    /// Each column of this holds one panel, row after row.
    panels: Matrix,
    /// For each variable, what the basic ones save when it grows by 1.
    pub(super) savings: Vec<f64>,
    /// For each variable, the squared rate at which the objective falls along its edge.
    scores: Vec<f64>,
}

impl Tableau {
    pub(super) fn new(q: &Matrix) -> Self {
        let count = q.cols().div_ceil(WIDTH);
        let zeros = vec![0.0; count * WIDTH];
        let panels = Matrix::zeros(q.rows() * WIDTH, count);
        let mut tableau = Self { panels, savings: zeros.clone(), scores: zeros };
        tableau.reset(q);
        tableau
    }

    /// Returns to the basis of unit vectors.
    pub(super) fn reset(&mut self, q: &Matrix) {
        for j in 0..q.cols() {
            let rows = self.panels.column_mut(j / WIDTH).as_chunks_mut::<WIDTH>().0;
            rows.iter_mut().zip(q.column(j)).for_each(|(row, &entry)| row[j % WIDTH] = entry);
        }
    }

    pub(super) fn column(&self, j: usize, out: &mut [f64]) {
        let rows = self.panels.column(j / WIDTH).as_chunks::<WIDTH>().0;
        out.iter_mut().zip(rows).for_each(|(out, row)| *out = row[j % WIDTH]);
    }

    /// Pivots, and prices every variable against the basic ones' `slopes`, which hold afterwards.
    pub(super) fn update(&mut self, pivot: Pivot, slopes: &[f64], costs: &Costs) {
        sweep(self, pivot, slopes, costs);
    }

    /// The variable with the steepest edge, unless no slope is above `tolerance`.
    pub(super) fn steepest(&self, tolerance: f64) -> Option<usize> {
        let best = peak(&self.scores);
        (best > tolerance * tolerance)
            .then(|| self.scores.iter().position(|&score| score == best))?
    }
}

vectorised! {
    fn sweep(tableau: &mut Tableau, pivot: Pivot, slopes: &[f64], costs: &Costs) {
        let savings = tableau.savings.as_chunks_mut::<WIDTH>().0;
        let scores = tableau.scores.as_chunks_mut::<WIDTH>().0;
        let (positive, negative) = (costs.positive.as_chunks::<WIDTH>().0, costs.negative.as_chunks::<WIDTH>().0);
        let divisor = pivot.column[pivot.row];
        for panel in 0..savings.len() {
            let rows = tableau.panels.column_mut(panel).as_chunks_mut::<WIDTH>().0;
            let mut lead = rows[pivot.row];
            for lead in &mut lead {
                *lead /= divisor;
            }
            // Doubling makes the common update below leave the pivot row equal to `lead`.
            for lane in 0..WIDTH {
                rows[pivot.row][lane] = 2.0 * lead[lane];
            }
            let (mut saving, mut length) = ([0.0; WIDTH], [1.0; WIDTH]);
            for (i, ((row, &entry), &slope)) in rows.iter_mut().zip(pivot.column).zip(slopes).enumerate() {
                let factor = if i == pivot.row { 1.0 } else { entry };
                let mut new = *row;
                for lane in 0..WIDTH {
                    new[lane] -= factor * lead[lane];
                    saving[lane] += slope * new[lane];
                    length[lane] += new[lane] * new[lane];
                }
                *row = new;
            }
            let mut score = [0.0; WIDTH];
            for lane in 0..WIDTH {
                let gain = larger(saving[lane] - positive[panel][lane], -saving[lane] - negative[panel][lane]);
                score[lane] = larger(gain, 0.0) * larger(gain, 0.0) / length[lane];
            }
            (savings[panel], scores[panel]) = (saving, score);
        }
    }
}
