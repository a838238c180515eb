//! Cuts an image into [`Cells`], and puts their sums together again.

use rayon::prelude::*;

use super::cells::{Cells, REACH};
use super::shrink::{Shrinkage, Transform};
use super::{cosine, fourier};
use crate::linalg::vectorised;
use crate::transform::Extension;
use crate::transform::batch::{LANES, Lanes};

/// The longest side of a cell: sixteen such cells and their sums about fill a core's cache.
const CELL: usize = 80;

/// Sixteen cells, four by four, with the image's row and column for each of their own.
struct Block {
    rows: Vec<[usize; 4]>,
    columns: Vec<[usize; 4]>,
    cells: Cells,
}

impl Block {
    /// Visits each pixel of the cells in order, with the offset in the image of each of its lanes.
    #[inline(always)]
    fn each_pixel(
        rows: &[[usize; 4]],
        columns: &[[usize; 4]],
        mut visit: impl FnMut(&[usize; LANES]),
    ) {
        let mut offsets = [0; LANES];
        for rows in rows {
            for columns in columns {
                for (lane, offset) in offsets.iter_mut().enumerate() {
                    *offset = rows[lane / 4] + columns[lane % 4];
                }
                visit(&offsets);
            }
        }
    }
}

vectorised! {
    fn add_cosine_4(cells: &mut Cells, how: &Shrinkage) { cosine::add::<4>(cells, how) }
    fn add_cosine_8(cells: &mut Cells, how: &Shrinkage) { cosine::add::<8>(cells, how) }
    fn add_fourier(cells: &mut Cells, how: &Shrinkage) { fourier::add(cells, how) }
}

/// The buffers for denoising images of one shape.
pub(crate) struct Denoiser {
    blocks: Vec<Block>,
    totals: Vec<[f32; 2]>,
}

impl Denoiser {
    pub(crate) fn new(shape: (usize, usize), extension: Extension) -> Self {
        let mut blocks = Vec::new();
        for rows in cut(shape.0, extension) {
            for columns in cut(shape.1, extension) {
                let rows: Vec<_> = rows.iter().map(|rows| rows.map(|row| row * shape.1)).collect();
                let shape = (rows.len() - 2 * REACH, columns.len() - 2 * REACH);
                blocks.push(Block { rows, columns, cells: Cells { shape, ..Cells::default() } });
            }
        }
        Self { blocks, totals: vec![[0.0; 2]; shape.0 * shape.1] }
    }

    fn load(&mut self, image: &[f64], plane: fn(&mut Cells) -> &mut Vec<Lanes>) {
        self.blocks.par_iter_mut().for_each(|Block { rows, columns, cells }| {
            let plane = plane(cells);
            plane.clear();
            Block::each_pixel(rows, columns, |offsets| {
                let mut pixel = Lanes::ZERO;
                pixel.0.iter_mut().zip(offsets).for_each(|(lane, &at)| *lane = image[at] as f32);
                plane.push(pixel);
            });
        });
    }

    /// From now on, scales the squared thresholds around each pixel by `variance`.
    pub(crate) fn set_variance(&mut self, variance: &[f64]) {
        self.load(variance, |cells| &mut cells.variance);
    }

    /// Writes the weighted mean of the shrunk patches of `noisy` to `clean`.
    pub(crate) fn apply(&mut self, noisy: &[f64], layers: &[Shrinkage], clean: &mut [f64]) {
        self.load(noisy, |cells| &mut cells.pixels);
        self.blocks.par_iter_mut().for_each(|Block { cells, .. }| {
            for plane in [&mut cells.sum, &mut cells.weights] {
                plane.clear();
                plane.resize(cells.pixels.len(), Lanes::ZERO);
            }
            for how in layers {
                match how.layer.transform {
                    Transform::Cosine4 => add_cosine_4(cells, how),
                    Transform::Cosine8 => add_cosine_8(cells, how),
                    Transform::Fourier32 => add_fourier(cells, how),
                }
            }
        });
        // Blocks overlap, so they are added in one order whatever the number of threads.
        self.totals.fill([0.0; 2]);
        for Block { rows, columns, cells } in &self.blocks {
            let mut index = 0;
            Block::each_pixel(rows, columns, |offsets| {
                let (sum, weights) = (&cells.sum[index], &cells.weights[index]);
                index += 1;
                for (lane, &at) in offsets.iter().enumerate() {
                    let total = &mut self.totals[at];
                    *total = [total[0] + sum.0[lane], total[1] + weights.0[lane]];
                }
            });
        }
        for (pixel, [sum, weight]) in clean.iter_mut().zip(&self.totals) {
            *pixel = f64::from(sum / weight);
        }
    }
}

/// Cuts one axis into groups of four cells, and lists the indices that each group covers.
fn cut(length: usize, extension: Extension) -> Vec<Vec<[usize; 4]>> {
    let groups = length.div_ceil(4 * CELL);
    let cell = length.div_ceil(4 * groups).max(8);
    let fold = |index: usize| extension.source(index as isize - REACH as isize, length);
    let line = |start: usize| std::array::from_fn(|lane| fold(start + lane * cell));
    (0..groups)
        .map(|group| (0..cell + 2 * REACH).map(|i| line(4 * group * cell + i)).collect())
        .collect()
}
