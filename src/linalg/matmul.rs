//! Products of matrices. Each entry adds its terms in order, so blocking does not change the bits.

use super::{LANES, Level, Matrix, level, vectorised};

/// Columns of the product that one pass over A updates.
const WIDTH: usize = 4;
/// Terms added in one pass: a slab of A this wide stays in cache.
const DEPTH: usize = 128;

impl Matrix {
    /// AB.
    pub(crate) fn times(&self, other: &Matrix) -> Matrix {
        assert_eq!(self.cols(), other.rows(), "inner sizes must match");
        product(self, other, (1, other.stride()), other.cols(), false)
    }

    /// AAᵀ.
    pub(crate) fn row_gram(&self) -> Matrix {
        let mut gram = product(self, self, (self.stride(), 1), self.rows(), true);
        for j in 0..self.rows() {
            for i in 0..j {
                gram.column_mut(j)[i] = gram.column(i)[j];
            }
        }
        gram
    }
}

/// A times the matrix whose entry (k, j) lies at k·steps.0 + j·steps.1 in `b`.
fn product(a: &Matrix, b: &Matrix, steps: (usize, usize), cols: usize, lower_only: bool) -> Matrix {
    let mut out = Matrix::zeros(a.rows(), cols.next_multiple_of(WIDTH));
    let stride = a.stride();
    let mut factors = [[0.0; WIDTH]; DEPTH];
    for (slab_index, slab) in a.padded().chunks(DEPTH * stride.max(1)).enumerate() {
        let factors = &mut factors[..slab.len() / stride];
        for (strip_index, strip) in out.padded_mut().chunks_exact_mut(WIDTH * stride).enumerate() {
            let first = strip_index * WIDTH;
            for (k, row) in factors.iter_mut().enumerate() {
                let start = (slab_index * DEPTH + k) * steps.0;
                *row = std::array::from_fn(|j| {
                    b.padded()[start + (first + j).min(cols - 1) * steps.1]
                });
            }
            update_strip(slab, factors, if lower_only { first / LANES * LANES } else { 0 }, strip);
        }
    }
    out.resize_columns(cols);
    out
}

vectorised! {
    fn update_strip(slab: &[f64], factors: &[[f64; WIDTH]], first_row: usize, strip: &mut [f64]) {
        let (stride, mut row) = (strip.len() / WIDTH, first_row);
        // Only AVX-512 has the registers for the taller tile.
        while level() == Level::Avx512 && row + 2 * LANES <= stride {
            update_tile::<{ 2 * LANES }>(slab, factors, row, strip);
            row += 2 * LANES;
        }
        while row < stride {
            update_tile::<LANES>(slab, factors, row, strip);
            row += LANES;
        }
    }
}

#[inline(always)]
fn update_tile<const HEIGHT: usize>(
    slab: &[f64],
    factors: &[[f64; WIDTH]],
    row: usize,
    strip: &mut [f64],
) {
    let stride = strip.len() / WIDTH;
    let mut tile = [[0.0; HEIGHT]; WIDTH];
    for (j, sums) in tile.iter_mut().enumerate() {
        sums.copy_from_slice(&strip[j * stride + row..][..HEIGHT]);
    }
    for (column, factors) in slab.chunks_exact(stride).zip(factors) {
        let part = &column[row..][..HEIGHT];
        for (sums, factor) in tile.iter_mut().zip(factors) {
            for lane in 0..HEIGHT {
                sums[lane] += part[lane] * factor;
            }
        }
    }
    for (j, sums) in tile.iter().enumerate() {
        strip[j * stride + row..][..HEIGHT].copy_from_slice(sums);
    }
}
