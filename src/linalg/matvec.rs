//! Products of a matrix with a vector.

use rayon::prelude::*;

use super::{LANES, Matrix, fold, lines_of, vectorised};

/// Entries beyond which a product is worth splitting among threads.
const PARALLEL_ENTRIES: usize = 1 << 21;

impl Matrix {
    /// out ← Ax, adding the columns in order and skipping those where x is 0.
    pub(crate) fn apply(&self, x: &[f64], out: &mut [f64]) {
        assert!(
            x.len() == self.cols() && out.len() == self.rows(),
            "vector sizes must match the matrix"
        );
        if let Some(out) = out.as_mut_array() {
            return combine_64_rows(self, x, out);
        }
        if !self.is_shared_among_threads() {
            return combine_columns(self, 0, x, out);
        }
        let share = self.rows().div_ceil(rayon::current_num_threads()).next_multiple_of(LANES);
        let parts = out.par_chunks_mut(share).enumerate();
        parts.for_each(|(part, out)| combine_columns(self, part * share, x, out));
    }

    /// out ← Aᵀy.
    pub(crate) fn adjoint(&self, y: &[f64], out: &mut [f64]) {
        assert!(
            y.len() == self.rows() && out.len() == self.cols(),
            "vector sizes must match the matrix"
        );
        if self.rows() == 0 {
            return out.fill(0.0);
        }
        let every =
            |columns: &[f64], out: &mut [f64]| column_dots(columns, y, out.len(), |j| j, out);
        if !self.is_shared_among_threads() {
            return every(self.padded(), out);
        }
        const SHARE: usize = 256;
        let parts = self.padded().par_chunks(SHARE * self.stride()).zip(out.par_chunks_mut(SHARE));
        parts.for_each(|(columns, out)| every(columns, out));
    }

    /// Writes the chosen entries of Aᵀy, on one thread, and leaves the others as they are.
    pub(crate) fn adjoint_at(&self, chosen: &[usize], y: &[f64], out: &mut [f64]) {
        assert!(y.len() == self.rows(), "vector sizes must match the matrix");
        column_dots(self.padded(), y, chosen.len(), |k| chosen[k], out);
    }

    /// Whether the matrix is large enough for its products to be split among threads.
    pub(crate) fn is_shared_among_threads(&self) -> bool {
        self.rows() * self.cols() >= PARALLEL_ENTRIES
    }
}

/// Writes the product of y with column `index(k)` into that entry of `out`, for each k below
/// `count`. Row i of a column goes to partial sum i mod 8.
fn column_dots(
    columns: &[f64],
    y: &[f64],
    count: usize,
    index: impl Fn(usize) -> usize + Copy,
    out: &mut [f64],
) {
    #[cfg(target_arch = "x86_64")]
    let done = super::avx2::column_dots(columns, y, count, index, out);
    #[cfg(not(target_arch = "x86_64"))]
    let done = 0;
    let stride = y.len().next_multiple_of(LANES);
    for j in (done..count).map(index) {
        out[j] = column_dot(&columns[j * stride..][..stride], y);
    }
}

vectorised! {
    fn column_dot(column: &[f64], y: &[f64]) -> f64 {
        let (lines, (y_lines, y_last)) = (column.as_chunks::<LANES>().0, lines_of(y));
        let mut partials = [0.0; LANES];
        let mut add = |a: &[f64; LANES], y: &[f64; LANES]| {
            for lane in 0..LANES {
                partials[lane] += a[lane] * y[lane];
            }
        };
        lines.iter().zip(y_lines).for_each(|(a, y)| add(a, y));
        if let Some(a) = lines.get(y_lines.len()) {
            add(a, &y_last);
        }
        fold(std::hint::black_box(partials), |a, b| a + b)
    }

    /// At the paper's size the sum stays in registers. The bits are those of `combine_columns`.
    fn combine_64_rows(matrix: &Matrix, x: &[f64], out: &mut [f64; 64]) {
        let (columns, mut sum) = (matrix.padded().as_chunks::<64>().0, [0.0; 64]);
        for (block, values) in x.chunks(64).enumerate() {
            let mut nonzeros = nonzero_mask(values);
            while nonzeros != 0 {
                let j = 64 * block + nonzeros.trailing_zeros() as usize;
                nonzeros &= nonzeros - 1;
                let (weight, column) = (x[j], &columns[j]);
                for row in 0..64 {
                    sum[row] += weight * column[row];
                }
            }
        }
        *out = sum;
    }

    /// The rows of Ax from `first` on.
    fn combine_columns(matrix: &Matrix, first: usize, x: &[f64], out: &mut [f64]) {
        out.fill(0.0);
        let length = out.len();
        let column = |j: usize| &matrix.column(j)[first..][..length];
        // Four columns wait for one pass over `out`.
        let (mut waiting, mut count) = ([0; 4], 0);
        for (block, values) in x.chunks(64).enumerate() {
            let mut nonzeros = nonzero_mask(values);
            while nonzeros != 0 {
                waiting[count] = 64 * block + nonzeros.trailing_zeros() as usize;
                nonzeros &= nonzeros - 1;
                count = (count + 1) % 4;
                if count == 0 {
                    let [i, j, k, l] = waiting;
                    let (a, b, c, d) = (column(i), column(j), column(k), column(l));
                    let (p, q, r, s) = (x[i], x[j], x[k], x[l]);
                    for row in 0..length {
                        out[row] = out[row] + p * a[row] + q * b[row] + r * c[row] + s * d[row];
                    }
                }
            }
        }
        for &j in &waiting[..count] {
            for (out, a) in out.iter_mut().zip(column(j)) {
                *out += x[j] * a;
            }
        }
    }
}

/// Bit i says whether entry i, of at most 64, is not 0.
#[inline(always)]
fn nonzero_mask(values: &[f64]) -> u64 {
    let mut mask = 0;
    for (i, &value) in values.iter().enumerate() {
        mask |= u64::from(value != 0.0) << i;
    }
    mask
}
