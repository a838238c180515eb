//! Parallel passes over the rows and the columns of an image, each task with its own workspace.

use ndarray::{ArrayViewMut2, Axis};
use rayon::prelude::*;

/// Columns copied out at a time: whole cache lines of each row, yet few enough to stay in cache.
const STRIP: usize = 32;

/// Fewer pixels than this are not worth waking a thread for.
const PIXELS_PER_TASK: usize = 1 << 15;

/// One workspace for each task that an image of this shape can keep busy.
pub(super) fn workspaces<W>(shape: (usize, usize), make: impl Fn() -> W) -> Vec<W> {
    let tasks = (shape.0 * shape.1 / PIXELS_PER_TASK).clamp(1, rayon::current_num_threads());
    (0..tasks).map(|_| make()).collect()
}

/// The rows or columns of each task. Whole strips keep results the same for any number of threads.
pub(super) fn band(lines: usize, tasks: usize) -> usize {
    lines.div_ceil(tasks).next_multiple_of(STRIP)
}

/// The rows of an image, with their numbers, to be filled in parallel.
pub(crate) fn rows_of(
    image: &mut [f64],
    columns: usize,
) -> impl IndexedParallelIterator<Item = (usize, &mut [f64])> {
    image.par_chunks_mut(columns).enumerate().with_min_len(PIXELS_PER_TASK.div_ceil(columns))
}

/// Room for a few columns, each laid out as a row.
pub(super) struct Strip<T>(Vec<T>);

impl<T: Copy + Default> Strip<T> {
    pub(super) fn new((rows, columns): (usize, usize)) -> Self {
        // The gap keeps columns of a power-of-two length from sharing the same cache sets.
        Self(vec![T::default(); STRIP * (rows + 8).max(columns.div_ceil(STRIP))])
    }

    /// A row of zeros, as a partner for the last of an odd number.
    pub(super) fn zeros(&mut self, columns: usize) -> &mut [T] {
        self.0[..columns].fill(T::default());
        &mut self.0[..columns]
    }
}

/// Calls `change` with the number of every second column, that column, and the next one. After the
/// last of an odd number, the next one is a column of zeros.
pub(super) fn change_columns<T: Copy + Default + Send + Sync, W: Send>(
    image: &mut [T],
    (rows, columns): (usize, usize),
    workspaces: &mut [(Strip<T>, W)],
    change: impl Fn(usize, &mut [T], &mut [T], &mut W) + Sync,
) {
    let mut image = ArrayViewMut2::from_shape((rows, columns), image).expect("the image's shape");
    let band = band(columns, workspaces.len());
    let bands = image.axis_chunks_iter_mut(Axis(1), band).into_par_iter();
    bands.zip(workspaces).enumerate().for_each(|(task, (mut part, (Strip(strip), workspace)))| {
        let stride = strip.len() / STRIP;
        for (index, mut block) in part.axis_chunks_iter_mut(Axis(1), STRIP).enumerate() {
            let width = block.ncols();
            strip[width * stride..].fill(T::default());
            exchange(&mut block, strip, |pixel, copy| *copy = *pixel);
            let pairs = strip.chunks_exact_mut(2 * stride).take(width.div_ceil(2));
            for (column, pair) in (task * band + index * STRIP..).step_by(2).zip(pairs) {
                let (first, second) = pair.split_at_mut(stride);
                change(column, &mut first[..rows], &mut second[..rows], workspace);
            }
            exchange(&mut block, strip, |pixel, copy| *pixel = *copy);
        }
    });
}

/// Calls `visit` with each pixel of `block` and its place in `strip`.
#[inline(always)]
fn exchange<T>(block: &mut ArrayViewMut2<T>, strip: &mut [T], visit: impl Fn(&mut T, &mut T)) {
    let (stride, rows) = (strip.len() / STRIP, block.nrows());
    let mut lines = strip.chunks_exact_mut(stride);
    let mut lines: [&mut [T]; STRIP] =
        std::array::from_fn(|_| &mut lines.next().expect("a line for each column")[..rows]);
    for (i, row) in block.outer_iter_mut().enumerate() {
        let row = row.into_slice().expect("contiguous rows");
        // A length known at compile time lets the usual case be unrolled.
        match row.as_mut_array::<STRIP>() {
            Some(row) => (0..STRIP).for_each(|j| visit(&mut row[j], &mut lines[j][i])),
            None => (0..row.len()).for_each(|j| visit(&mut row[j], &mut lines[j][i])),
        }
    }
}
