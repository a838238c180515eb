//! Projection and backprojection, spread over threads.

use ndarray::{ArrayView2, ArrayViewMut2, Axis};
use rayon::prelude::*;

use super::geometry::Geometry;
use super::sweep::Sweep;
use crate::linalg::Polyline;

/// Sweeps that share each line's running sum, and lines that share each sweep's. Both fit the cache.
const SWEEPS_AT_A_TIME: usize = 48;
const LINES_AT_A_TIME: usize = 8;

pub(super) struct Projector {
    shape: (usize, usize),
    /// Those that cross the rows, and those that cross the columns.
    sweeps: [Vec<Sweep>; 2],
    /// 0, 1, 2, …: the edges of the pixels in a line.
    edges: Vec<f64>,
}

impl Projector {
    pub(super) fn new(geometry: &Geometry, cells: usize) -> Self {
        let all = (0..geometry.angles.len()).flat_map(|view| Sweep::of_view(geometry, view, cells));
        let (by_columns, by_rows) = all.partition(|sweep| sweep.by_columns);
        let shape = geometry.shape;
        let edges = (0..=shape.0.max(shape.1)).map(|edge| edge as f64).collect();
        Self { shape, sweeps: [by_rows, by_columns], edges }
    }

    pub(super) fn project(&self, image: &[f64], sinogram: &mut [f64]) {
        let image = ArrayView2::from_shape(self.shape, image).expect("the image's shape");
        for (sweeps, lines) in self.sweeps.iter().zip([image, image.t()]) {
            if sweeps.is_empty() {
                continue;
            }
            let lines = lines.as_standard_layout();
            let tasks = sweeps
                .len()
                .div_ceil(SWEEPS_AT_A_TIME)
                .next_multiple_of(rayon::current_num_threads());
            let groups = sweeps.par_chunks(sweeps.len().div_ceil(tasks));
            let sums: Vec<_> =
                groups.flat_map_iter(|group| self.sums_of(group, lines.view())).collect();
            for (sweep, sums) in sweeps.iter().zip(sums) {
                sweep.finish(&sums, &mut sinogram[sweep.entries.clone()]);
            }
        }
    }

    fn sums_of(&self, sweeps: &[Sweep], lines: ArrayView2<f64>) -> Vec<Vec<f64>> {
        let mut sums: Vec<_> =
            sweeps.iter().map(|sweep| vec![0.0; sweep.entries.len() + 1]).collect();
        let mut integral = Polyline::new(lines.ncols());
        for (index, line) in lines.rows().into_iter().enumerate() {
            let pixels = line.to_slice().expect("contiguous lines");
            integral.integrate(&self.edges[..=pixels.len()], pixels.iter().copied());
            for (sweep, sums) in sweeps.iter().zip(&mut sums) {
                sweep.project_line(index, &integral, sums);
            }
        }
        sums
    }

    pub(super) fn backproject(&self, sinogram: &[f64], image: &mut [f64]) {
        image.fill(0.0);
        let mut lines = ArrayViewMut2::from_shape(self.shape, image).expect("the image's shape");
        for sweeps in &self.sweeps {
            if !sweeps.is_empty() {
                self.add_backprojection(sweeps, sinogram, lines.view_mut());
            }
            lines = lines.reversed_axes();
        }
    }

    fn add_backprojection(
        &self,
        sweeps: &[Sweep],
        sinogram: &[f64],
        mut lines: ArrayViewMut2<f64>,
    ) {
        let integrals: Vec<_> = sweeps.par_iter().map(|sweep| sweep.integral(sinogram)).collect();
        let edges = &self.edges[..=lines.ncols()];
        let blocks = lines.axis_chunks_iter_mut(Axis(0), LINES_AT_A_TIME).into_par_iter();
        blocks.enumerate().for_each(|(block, mut lines)| {
            let mut sums = vec![0.0; lines.nrows() * edges.len()];
            for (sweep, integral) in sweeps.iter().zip(&integrals) {
                for (line, sums) in (block * LINES_AT_A_TIME..).zip(sums.chunks_mut(edges.len())) {
                    sweep.backproject_line(line, integral, edges, sums);
                }
            }
            for (line, sums) in lines.rows_mut().into_iter().zip(sums.chunks(edges.len())) {
                for (pixel, ends) in line.into_iter().zip(sums.windows(2)) {
                    *pixel += ends[1] - ends[0];
                }
            }
        });
    }
}
