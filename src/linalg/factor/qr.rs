//! A rank-revealing QR factorisation, by modified Gram–Schmidt with column pivoting.

use crate::linalg::{Matrix, argmax, axpy, dot, norm, scale};

/// A column that keeps less than this share of its length outside the span of the others is dependent.
pub(super) const RANK_TOLERANCE: f64 = 1e-12;

#[derive(Clone, Debug)]
pub(crate) struct Qr {
    /// Orthonormal columns, as many as the rank.
    pub(crate) q: Matrix,
    /// Column k holds the coordinates of the unit-length column `order[k]`.
    r: Matrix,
    order: Vec<usize>,
    lengths: Vec<f64>,
}

impl Qr {
    /// The rank does not depend on the columns' units.
    pub(crate) fn new(mut a: Matrix) -> Self {
        let (cols, most) = (a.cols(), a.rows().min(a.cols()));
        let lengths: Vec<f64> = (0..cols).map(|j| normalise(a.column_mut(j))).collect();
        let mut order: Vec<usize> = (0..cols).collect();
        // The squared length left in each column, and its value when it was last measured.
        let mut left: Vec<[f64; 2]> = lengths.iter().map(|&l| [f64::from(l > 0.0); 2]).collect();
        let mut r = Matrix::zeros(most, cols);
        let mut rank = 0;
        while rank < most {
            let best = rank + argmax(left[rank..].iter().map(|squares| squares[0]));
            a.swap_columns(rank, best);
            r.swap_columns(rank, best);
            order.swap(rank, best);
            left.swap(rank, best);
            if left[rank][0] < 1e-6 {
                // After so much cancellation, a second pass restores orthogonality.
                (0..rank).for_each(|k| r.column_mut(rank)[k] += project_out(&mut a, k, rank));
            }
            let length = normalise(a.column_mut(rank));
            if length <= RANK_TOLERANCE {
                break;
            }
            r.column_mut(rank)[rank] = length;
            for (j, [squares, measured]) in left.iter_mut().enumerate().skip(rank + 1) {
                let coordinate = project_out(&mut a, rank, j);
                r.column_mut(j)[rank] = coordinate;
                *squares -= coordinate * coordinate;
                if *squares < 1e-8 * *measured {
                    *squares = dot(a.column(j), a.column(j));
                    *measured = *squares;
                }
            }
            rank += 1;
        }
        a.resize_columns(rank);
        Self { q: a, r, order, lengths }
    }

    pub(crate) fn rank(&self) -> usize {
        self.q.cols()
    }

    /// The norm of each column as it was given.
    pub(crate) fn lengths(&self) -> &[f64] {
        &self.lengths
    }

    /// An x that minimises ‖Ax − b‖₂, with 0 for each dependent column.
    pub(crate) fn least_squares(&self, b: &[f64]) -> Vec<f64> {
        let mut residual = b.to_vec();
        let mut coordinates = vec![0.0; self.rank()];
        for (k, coordinate) in coordinates.iter_mut().enumerate() {
            *coordinate = dot(self.q.column(k), &residual);
            axpy(-*coordinate, self.q.column(k), &mut residual);
        }
        back_substitute(|k| self.r.column(k), &mut coordinates);
        let mut x = vec![0.0; self.order.len()];
        for (&j, coordinate) in self.order.iter().zip(coordinates) {
            x[j] = coordinate / self.lengths[j];
        }
        x
    }

    /// The c for which Qᵀx = c says the same as the independent equations of Aᵀx = b.
    pub(crate) fn transposed_coordinates(&self, b: &[f64]) -> Vec<f64> {
        let mut c: Vec<f64> =
            self.order[..self.rank()].iter().map(|&j| b[j] / self.lengths[j]).collect();
        forward_substitute(|k| self.r.column(k), &mut c);
        c
    }
}

/// Scales a column to length 1 unless it is 0, and returns its former length.
fn normalise(column: &mut [f64]) -> f64 {
    let length = norm(column);
    if length < f64::MIN_POSITIVE {
        return 0.0;
    }
    scale(1.0 / length, column);
    length
}

/// Removes from column `target` its part along the unit column `unit`, and returns that coordinate.
fn project_out(a: &mut Matrix, unit: usize, target: usize) -> f64 {
    let [unit, target] = a.two_columns_mut(unit, target);
    let coordinate = dot(unit, target);
    axpy(-coordinate, unit, target);
    coordinate
}

/// x ← R⁻¹x, for the upper-triangular R with the given columns.
pub(super) fn back_substitute<'a>(column: impl Fn(usize) -> &'a [f64], x: &mut [f64]) {
    for k in (0..x.len()).rev() {
        x[k] /= column(k)[k];
        axpy(-x[k], &column(k)[..k], &mut x[..k]);
    }
}

/// x ← R⁻ᵀx, for the upper-triangular R with the given columns.
pub(super) fn forward_substitute<'a>(column: impl Fn(usize) -> &'a [f64], x: &mut [f64]) {
    for k in 0..x.len() {
        x[k] = (x[k] - dot(&column(k)[..k], &x[..k])) / column(k)[k];
    }
}
