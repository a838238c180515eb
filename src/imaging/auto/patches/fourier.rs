//! Shrinks the Fourier coefficients of large, windowed patches, which serve cloth and ridges.
//!
//! A cosine patch cannot tell a stripe from its mirror image, and its coefficients swing with the
//! stripe's phase. These have neither fault.

use std::array::from_fn;
use std::f32::consts::PI;
use std::hint::black_box;

use super::cells::Cells;
use super::shrink::Shrinkage;
use crate::transform::batch::Lanes;
use crate::transform::batch::fft::{COMPLEX_ZERO, ComplexLanes, Fft, N, slot};

/// The vertical frequencies of a real patch that are not the mirror images of others.
const HALF: usize = N / 2 + 1;

/// The patches in one row share the transforms of their columns, in both directions.
#[inline(always)]
pub(crate) fn add(cells: &mut Cells, how: &Shrinkage) {
    let (pitch, width) = (cells.pitch(), cells.shape.1 + N);
    let (mut work, mut line) = (Work::new(), [COMPLEX_ZERO; N]);
    let window = work.window;
    let (mut columns, mut sums) =
        (vec![[COMPLEX_ZERO; HALF]; width], vec![[COMPLEX_ZERO; HALF]; width]);
    let mut weights = vec![Lanes::ZERO; width];
    for (corner, starts) in cells.lattice(N, how) {
        for (x, column) in columns.iter_mut().enumerate() {
            for (i, &taper) in window.iter().enumerate() {
                line[slot(i)] = [cells.pixels[corner + i * pitch + x] * taper, Lanes::ZERO];
                black_box(());
            }
            work.fft.run(&mut line, -1.0);
            column.copy_from_slice(&line[..HALF]);
        }
        for x in starts {
            work.analyse(&columns[x..x + N]);
            let weight = work.weigh(cells.precision(corner + x, N), how);
            work.synthesise(weight, &mut sums[x..x + N]);
            for (total, taper) in weights[x..x + N].iter_mut().zip(window) {
                *total = *total + weight * (taper * taper);
                black_box(());
            }
        }
        for (x, (sum, weight)) in sums.iter_mut().zip(&mut weights).enumerate() {
            for i in 0..N {
                line[slot(i)] =
                    sum.get_mut(i).map_or(COMPLEX_ZERO, |sum| std::mem::replace(sum, COMPLEX_ZERO));
            }
            work.fft.run(&mut line, 1.0);
            for (i, &taper) in window.iter().enumerate() {
                let at = corner + i * pitch + x;
                cells.sum[at] = cells.sum[at] + line[i][0] * taper;
                cells.weights[at] = cells.weights[at] + *weight * (taper * taper);
                black_box(());
            }
            *weight = Lanes::ZERO;
        }
    }
}

struct Work {
    fft: Fft,
    /// Hann's window, with unit energy. It leaks a patch's mean only into the adjacent frequencies.
    window: [f32; N],
    patch: Vec<[ComplexLanes; N]>,
    mean: Lanes,
    energy: Vec<[Lanes; N]>,
    gains: Vec<[Lanes; N]>,
}

/// Those frequencies as (vertical, horizontal), and the share of the mean's coefficient in each.
const LEAKS: [(usize, usize, f32); 6] =
    [(0, 0, 1.0), (0, 1, -0.5), (0, N - 1, -0.5), (1, 0, -0.5), (1, 1, 0.25), (1, N - 1, 0.25)];

impl Work {
    fn new() -> Self {
        let norm = (3.0 * N as f32 / 8.0).sqrt();
        Self {
            fft: Fft::new(),
            window: from_fn(|i| (PI * i as f32 / N as f32).sin().powi(2) / norm),
            patch: vec![[COMPLEX_ZERO; N]; HALF],
            mean: Lanes::ZERO,
            energy: vec![[Lanes::ZERO; N]; HALF + 2],
            gains: vec![[Lanes::ZERO; N]; HALF],
        }
    }

    /// Finishes a patch's transform from the transforms of its columns, and sets its mean aside.
    #[inline(always)]
    fn analyse(&mut self, columns: &[[ComplexLanes; HALF]]) {
        for (i, row) in self.patch.iter_mut().take(HALF).enumerate() {
            for (j, (column, taper)) in columns.iter().zip(self.window).enumerate() {
                row[slot(j)] = [column[i][0] * taper, column[i][1] * taper];
                black_box(());
            }
            self.fft.run(row, -1.0);
        }
        self.mean = self.patch[0][0][0];
        for (i, j, share) in LEAKS {
            self.patch[i][j][0] = self.patch[i][j][0] - self.mean * share;
        }
    }

    /// Finds the gains, and returns the patch's weight.
    #[inline(always)]
    fn weigh(&mut self, precision: Lanes, how: &Shrinkage) -> Lanes {
        let (energy, scale) = (&mut self.energy, precision / how.threshold);
        let squares = energy[1..].as_flattened_mut();
        for (square, &[re, im]) in squares.iter_mut().zip(self.patch.as_flattened()) {
            *square = (re * re + im * im) * scale;
            black_box(());
        }
        for j in 0..N {
            let opposite = (N - j) % N;
            (energy[0][j], energy[HALF + 1][j]) = (energy[2][opposite], energy[HALF - 1][opposite]);
        }
        how.gains(energy, (N - 1, 0), &mut self.gains) * precision
    }

    /// Undoes [`Self::analyse`] on the shrunk patch, and adds each column to its sum.
    #[inline(always)]
    fn synthesise(&self, weight: Lanes, sums: &mut [[ComplexLanes; HALF]]) {
        let mut line = [COMPLEX_ZERO; N];
        for (i, (row, gains)) in self.patch.iter().zip(&self.gains).take(HALF).enumerate() {
            for (j, (&[re, im], &gain)) in row.iter().zip(gains).enumerate() {
                line[slot(j)] = [re * gain, im * gain];
                black_box(());
            }
            for (_, j, share) in LEAKS.into_iter().filter(|leak| leak.0 == i) {
                line[slot(j)][0] = line[slot(j)][0] + self.mean * share;
            }
            self.fft.run(&mut line, 1.0);
            // An inner row stands for its mirror image too.
            let copies = if i == 0 || i + 1 == HALF { 1.0 } else { 2.0 };
            let weight = weight * (copies / (N * N) as f32);
            for ((sum, &[re, im]), taper) in sums.iter_mut().zip(&line).zip(self.window) {
                let weight = weight * taper;
                sum[i] = [sum[i][0] + re * weight, sum[i][1] + im * weight];
                black_box(());
            }
        }
    }
}
