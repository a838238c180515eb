//! A column-major matrix whose columns start on cache lines.

use std::sync::Once;

use super::LANES;

/// Each column is padded with zeros to a whole number of cache lines.
#[derive(Debug)]
pub(crate) struct Matrix {
    rows: usize,
    cols: usize,
    /// The entries begin at `start`, the first cache line. Asking the allocator for that alignment
    /// instead leaves holes that glibc before 2.38 never reuses: a gigabyte over a long study.
    store: Vec<f64>,
    start: usize,
}

impl Clone for Matrix {
    fn clone(&self) -> Self {
        self.copy_with_room(self.cols)
    }
}

impl Matrix {
    pub(crate) fn zeros(rows: usize, cols: usize) -> Self {
        let mut matrix = Self::with_room(rows, cols);
        matrix.resize_columns(cols);
        matrix
    }

    /// A matrix of no columns, which does not move as it grows to `cols`.
    fn with_room(rows: usize, cols: usize) -> Self {
        keep_freed_memory();
        let mut store = Vec::<f64>::with_capacity(rows.next_multiple_of(LANES) * cols + LANES);
        let start = store.as_ptr().addr().wrapping_neg() / size_of::<f64>() % LANES;
        store.resize(start, 0.0);
        Self { rows, cols: 0, store, start }
    }

    fn copy_with_room(&self, cols: usize) -> Self {
        let mut copy = Self { cols: self.cols, ..Self::with_room(self.rows, cols) };
        copy.store.extend_from_slice(self.padded());
        copy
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

    #[inline(always)]
    pub(super) fn padded(&self) -> &[f64] {
        &self.store[self.start..]
    }

    #[inline(always)]
    pub(super) fn padded_mut(&mut self) -> &mut [f64] {
        &mut self.store[self.start..]
    }

    #[inline(always)]
    pub(crate) fn column(&self, j: usize) -> &[f64] {
        &self.store[self.start + j * self.stride()..][..self.rows]
    }

    #[inline(always)]
    pub(crate) fn column_mut(&mut self, j: usize) -> &mut [f64] {
        let start = self.start + j * self.stride();
        &mut self.store[start..][..self.rows]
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
        if self.start + self.stride() * cols > self.store.capacity() {
            *self = self.copy_with_room(cols.max(2 * self.cols));
        }
        self.store.resize(self.start + self.stride() * cols, 0.0);
        self.cols = cols;
    }

    pub(crate) fn transposed(&self) -> Self {
        let mut out = Self::zeros(self.cols, self.rows);
        let (height, out_height) = (self.rows.div_ceil(LANES), self.cols.div_ceil(LANES));
        let lines = self.padded().as_chunks::<LANES>().0;
        let out_lines = out.padded_mut().as_chunks_mut::<LANES>().0;
        // Square blocks, so that whole cache lines are read and written.
        for (across, columns) in lines.chunks(LANES * height.max(1)).enumerate() {
            for down in 0..height {
                let mut block = [[0.0; LANES]; LANES];
                for (j, line) in columns[down..].iter().step_by(height).enumerate() {
                    block.iter_mut().zip(line).for_each(|(row, &entry)| row[j] = entry);
                }
                let targets = out_lines[down * LANES * out_height + across..].iter_mut();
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_keep_their_entries_and_alignment_through_growth_and_copies() {
        let (mut matrix, mut copies) = (Matrix::zeros(11, 0), Vec::new());
        for j in 0..40 {
            matrix.resize_columns(j + 1);
            assert_eq!(matrix.column(j), [0.0; 11]);
            matrix.column_mut(j).fill(j as f64 + 1.0);
            copies.push(matrix.clone());
        }
        for copy in copies.iter().chain([&matrix]) {
            for j in 0..copy.cols() {
                assert_eq!(copy.column(j), [j as f64 + 1.0; 11]);
                assert_eq!(copy.column(j).as_ptr().addr() % 64, 0);
            }
        }
    }
}
