//! Shrinks the cosine coefficients of small overlapping patches, which serve edges and spots.

use std::array::from_fn;
use std::hint::black_box;

use super::cells::Cells;
use super::shrink::Shrinkage;
use crate::transform::batch::dct::{Line, Secants, secants};
use crate::transform::batch::{LANES, Lanes};

/// The unnormalised coefficients of sixteen patches.
type Patch<const N: usize> = [[Lanes; N]; N];

/// The patches in one row share the transforms of their columns, in both directions.
#[inline(always)]
pub(crate) fn add<const N: usize>(cells: &mut Cells, how: &Shrinkage)
where
    [f32; N]: Line,
{
    let (secants, pitch, width) = (secants(), cells.pitch(), cells.shape.1 + N);
    let mut columns = vec![[Lanes::ZERO; N]; width];
    let mut sums = vec![[Lanes::ZERO; N]; width];
    let mut weights = vec![Lanes::ZERO; width];
    let (mut patch, mut work) = ([[Lanes::ZERO; N]; N], Work::new());
    for (corner, starts) in cells.lattice(N, how) {
        for (x, column) in columns.iter_mut().enumerate() {
            for (i, pixel) in column.iter_mut().enumerate() {
                *pixel = cells.pixels[corner + i * pitch + x];
            }
            for lane in 0..LANES {
                put(take(column, lane).dct(&secants), column, lane);
            }
        }
        for x in starts {
            analyse(&columns[x..x + N], &mut patch, &secants);
            let weight = work.shrink(&mut patch, cells.precision(corner + x, N), how);
            for total in &mut weights[x..x + N] {
                *total = *total + weight;
                black_box(());
            }
            synthesise(&patch, &mut sums[x..x + N], &secants);
        }
        for (x, (line, weight)) in sums.iter_mut().zip(&mut weights).enumerate() {
            for lane in 0..LANES {
                put(take(line, lane).transposed_dct(&secants), line, lane);
            }
            for (i, &value) in line.iter().enumerate() {
                let at = corner + i * pitch + x;
                cells.sum[at] = cells.sum[at] + value;
                cells.weights[at] = cells.weights[at] + *weight;
                black_box(());
            }
            (*line, *weight) = ([Lanes::ZERO; N], Lanes::ZERO);
        }
    }
}

struct Work<const N: usize> {
    /// The factors that make the transposed transform an inverse.
    norms: [[f32; N]; N],
    energy: Vec<[Lanes; N]>,
    gains: Patch<N>,
}

impl<const N: usize> Work<N> {
    fn new() -> Self {
        let norm = |k: usize| if k == 0 { 1.0 } else { 2.0 } / N as f32;
        let norms = from_fn(|i| from_fn(|j| norm(i) * norm(j)));
        Self { norms, energy: vec![[Lanes::ZERO; N]; N + 2], gains: [[Lanes::ZERO; N]; N] }
    }

    /// Shrinks the patch, scales it for the transposed transform, and applies and returns its weight.
    #[inline(always)]
    fn shrink(&mut self, patch: &mut Patch<N>, precision: Lanes, how: &Shrinkage) -> Lanes {
        let Self { norms, energy, gains } = self;
        let (values, norms) = (patch.as_flattened_mut(), norms.as_flattened());
        let scale = precision / how.threshold;
        let squares = energy[1..].as_flattened_mut();
        for ((square, &value), &norm) in squares.iter_mut().zip(&*values).zip(norms) {
            *square = value * value * norm * scale;
            black_box(());
        }
        // The mean says nothing of its neighbours.
        energy[1][0] = (energy[1][1] + energy[2][0]) * 0.5;
        (energy[0], energy[N + 1]) = (energy[2], energy[N - 1]);
        let weight = how.gains(energy, (1, N - 2), gains) * precision;
        gains[0][0] = Lanes::ONE;
        for ((value, &gain), &norm) in values.iter_mut().zip(gains.as_flattened()).zip(norms) {
            *value = *value * gain * norm * weight;
            black_box(());
        }
        weight
    }
}

/// Finishes a patch's transform from the transforms of its columns.
#[inline(always)]
fn analyse<const N: usize>(columns: &[[Lanes; N]], patch: &mut Patch<N>, secants: &Secants)
where
    [f32; N]: Line,
{
    for (i, row) in patch.iter_mut().enumerate() {
        for lane in 0..LANES {
            let mut line = [0.0; N];
            for j in 0..N {
                line[j] = columns[j][i].0[lane];
            }
            put(line.dct(secants), row, lane);
        }
        black_box(());
    }
}

/// Undoes [`analyse`], and adds each column to its sum.
#[inline(always)]
fn synthesise<const N: usize>(patch: &Patch<N>, sums: &mut [[Lanes; N]], secants: &Secants)
where
    [f32; N]: Line,
{
    for (i, row) in patch.iter().enumerate() {
        for lane in 0..LANES {
            let line = take(row, lane).transposed_dct(secants);
            for j in 0..N {
                sums[j][i].0[lane] += line[j];
            }
        }
        black_box(());
    }
}

#[inline(always)]
fn take<const N: usize>(line: &[Lanes; N], lane: usize) -> [f32; N] {
    let mut values = [0.0; N];
    for i in 0..N {
        values[i] = line[i].0[lane];
    }
    values
}

#[inline(always)]
fn put<const N: usize>(values: [f32; N], line: &mut [Lanes; N], lane: usize) {
    for i in 0..N {
        line[i].0[lane] = values[i];
    }
}
