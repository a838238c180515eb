//! A column-major matrix whose columns start on cache lines, and its products with vectors.

use std::sync::Once;

use rayon::prelude::*;

use super::{LANES, fold, vectorised};

/// Entries beyond which a product is worth splitting among threads.
const PARALLEL_ENTRIES: usize = 1 << 21;

#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
struct CacheLine([f64; LANES]);

/// Each column is padded with zeros to a whole number of cache lines.
#[derive(Clone, Debug)]
pub(crate) struct Matrix {
    rows: usize,
    cols: usize,
    lines: Vec<CacheLine>,
}

impl Matrix {
    pub(crate) fn zeros(rows: usize, cols: usize) -> Self {
        keep_freed_memory();
        Self { rows, cols, lines: vec![CacheLine([0.0; LANES]); rows.div_ceil(LANES) * cols] }
    }

    /// The matrix whose column j is written by `fill(j, column)`.
    pub(crate) fn from_columns(
        rows: usize,
        cols: usize,
        mut fill: impl FnMut(usize, &mut [f64]),
    ) -> Self {
        let mut matrix = Self::zeros(rows, cols);
        for j in 0..cols {
            fill(j, matrix.column_mut(j));
        }
        matrix
    }

    pub(crate) fn identity(size: usize) -> Self {
        Self::from_columns(size, size, |j, column| column[j] = 1.0)
    }

    pub(crate) fn rows(&self) -> usize {
        self.rows
    }

    pub(crate) fn cols(&self) -> usize {
        self.cols
    }

    /// The distance between the starts of two columns.
    pub(super) fn stride(&self) -> usize {
        self.rows.next_multiple_of(LANES)
    }

    #[allow(unsafe_code)]
    pub(super) fn padded(&self) -> &[f64] {
        // SAFETY: a `CacheLine` is exactly `LANES` doubles, with no padding.
        unsafe { std::slice::from_raw_parts(self.lines.as_ptr().cast(), self.lines.len() * LANES) }
    }

    #[allow(unsafe_code)]
    pub(super) fn padded_mut(&mut self) -> &mut [f64] {
        let length = self.lines.len() * LANES;
        // SAFETY: as in `padded`, and the borrow is exclusive.
        unsafe { std::slice::from_raw_parts_mut(self.lines.as_mut_ptr().cast(), length) }
    }

    #[inline(always)]
    pub(crate) fn column(&self, j: usize) -> &[f64] {
        &self.padded()[j * self.stride()..][..self.rows]
    }

    #[inline(always)]
    pub(crate) fn column_mut(&mut self, j: usize) -> &mut [f64] {
        let (rows, start) = (self.rows, j * self.stride());
        &mut self.padded_mut()[start..][..rows]
    }

    /// Two different columns at once.
    pub(crate) fn two_columns_mut(&mut self, i: usize, j: usize) -> [&mut [f64]; 2] {
        let range = |k: usize| k * self.stride()..k * self.stride() + self.rows;
        let ranges = [range(i), range(j)];
        self.padded_mut().get_disjoint_mut(ranges).expect("two different columns")
    }

    pub(crate) fn swap_columns(&mut self, i: usize, j: usize) {
        if i != j {
            let [first, second] = self.two_columns_mut(i, j);
            first.swap_with_slice(second);
        }
    }

    /// Drops columns from the end, or adds zero ones.
    pub(crate) fn resize_columns(&mut self, cols: usize) {
        self.lines.resize(self.rows.div_ceil(LANES) * cols, CacheLine([0.0; LANES]));
        self.cols = cols;
    }

    pub(crate) fn transposed(&self) -> Self {
        let mut out = Self::zeros(self.cols, self.rows);
        let (height, out_height) = (self.rows.div_ceil(LANES), self.cols.div_ceil(LANES));
        // Square blocks, so that whole cache lines are read and written.
        for (across, columns) in self.lines.chunks(LANES * height.max(1)).enumerate() {
            for down in 0..height {
                let mut block = [CacheLine([0.0; LANES]); LANES];
                for (j, line) in columns[down..].iter().step_by(height).enumerate() {
                    block.iter_mut().zip(line.0).for_each(|(row, entry)| row.0[j] = entry);
                }
                let targets = out.lines[down * LANES * out_height + across..].iter_mut();
                targets.step_by(out_height).zip(block).for_each(|(target, row)| *target = row);
            }
        }
        out
    }

    /// out ← Ax, adding the columns in order and skipping those where x is 0.
    pub(crate) fn apply(&self, x: &[f64], out: &mut [f64]) {
        assert!(
            x.len() == self.cols && out.len() == self.rows,
            "vector sizes must match the matrix"
        );
        if self.rows * self.cols < PARALLEL_ENTRIES {
            return combine_columns(self, 0, x, out);
        }
        let share = self.rows.div_ceil(rayon::current_num_threads()).next_multiple_of(LANES);
        let parts = out.par_chunks_mut(share).enumerate();
        parts.for_each(|(part, out)| combine_columns(self, part * share, x, out));
    }

    /// out ← Aᵀy.
    pub(crate) fn adjoint(&self, y: &[f64], out: &mut [f64]) {
        assert!(
            y.len() == self.rows && out.len() == self.cols,
            "vector sizes must match the matrix"
        );
        if self.rows == 0 {
            return out.fill(0.0);
        }
        if self.rows * self.cols < PARALLEL_ENTRIES {
            return column_dots(self.padded(), y, out);
        }
        const SHARE: usize = 256;
        let parts = self.padded().par_chunks(SHARE * self.stride()).zip(out.par_chunks_mut(SHARE));
        parts.for_each(|(columns, out)| column_dots(columns, y, out));
    }
}

/// glibc hands freed blocks back to the kernel until it has once freed a larger one, and faulting
/// them in again costs more than a small solve. This block is never touched, so it costs nothing.
fn keep_freed_memory() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| drop(std::hint::black_box(Vec::<u8>::with_capacity(8 << 20))));
}

fn column_dots(columns: &[f64], y: &[f64], out: &mut [f64]) {
    #[cfg(target_arch = "x86_64")]
    let done = super::avx512::column_dots(columns, y, out);
    #[cfg(not(target_arch = "x86_64"))]
    let done = 0;
    portable_column_dots(&columns[done * y.len().next_multiple_of(LANES)..], y, &mut out[done..]);
}

/// The whole cache lines of y, and its last entries padded with zeros if any are left.
#[inline(always)]
pub(super) fn lines_of(y: &[f64]) -> (&[[f64; LANES]], [f64; LANES]) {
    let (lines, tail) = y.as_chunks::<LANES>();
    let mut last = [0.0; LANES];
    last[..tail.len()].copy_from_slice(tail);
    (lines, last)
}

vectorised! {
    /// Row i of each column goes to partial sum i mod 8.
    fn portable_column_dots(columns: &[f64], y: &[f64], out: &mut [f64]) {
        let (y_lines, y_last) = lines_of(y);
        let columns = columns.as_chunks::<LANES>().0.chunks_exact(y.len().div_ceil(LANES));
        for (out, column) in out.iter_mut().zip(columns) {
            let mut partials = [0.0; LANES];
            let mut add = |a: &[f64; LANES], y: &[f64; LANES]| {
                for lane in 0..LANES {
                    partials[lane] += a[lane] * y[lane];
                }
            };
            column.iter().zip(y_lines).for_each(|(a, y)| add(a, y));
            if let Some(a) = column.get(y_lines.len()) {
                add(a, &y_last);
            }
            *out = fold(std::hint::black_box(partials), |a, b| a + b);
        }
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
