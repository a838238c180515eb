//! A column-major matrix whose columns start on cache lines.

use std::sync::Once;

use super::LANES;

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
}

/// glibc hands freed blocks back to the kernel until it has once freed a larger one, and faulting
/// them in again costs more than a small solve. This block is never touched, so it costs nothing.
fn keep_freed_memory() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| drop(std::hint::black_box(Vec::<u8>::with_capacity(8 << 20))));
}
