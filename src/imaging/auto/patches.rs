//! Shrinks the cosine coefficients of overlapping square patches, sixteen patches at a time.
//!
//! An empty `black_box` in a loop makes the compiler vectorise across the lanes inside it, and not
//! across its iterations, which would take gathers.

use std::array::from_fn;
use std::f32::consts::PI;
use std::hint::black_box;

use super::lanes::{LANES, Lanes, Line, Secants, secants};
use super::shrink::{Patch, Rule, Shrinkage};
use crate::linalg::vectorised;

/// How far a patch reaches from its centre.
pub(super) const REACH: usize = 8;
/// A patch is weighted toward its centre by this power of a sine.
const TAPER: f32 = 1.0;

/// The patches of one size, and how hard to shrink them.
pub(super) struct Layer {
    /// 4, 8 or 16.
    pub(super) size: usize,
    /// The distance between the centres of neighbouring patches.
    pub(super) stride: usize,
    /// Moves the lattice of centres, so that successive passes use different patches.
    pub(super) shift: usize,
    pub(super) weight: f32,
    pub(super) shrinkage: Shrinkage,
}

/// Sixteen cells of an image, one in each lane, each with a margin of [`REACH`] pixels.
#[derive(Default)]
pub(super) struct Cells {
    /// The rows and columns of a cell without its margin.
    pub(super) shape: (usize, usize),
    pub(super) pixels: Vec<Lanes>,
    /// A factor on the squared thresholds at each pixel, or nothing.
    pub(super) variance: Vec<Lanes>,
    /// The weighted sum of the shrunk patches.
    pub(super) sum: Vec<Lanes>,
    pub(super) weights: Vec<Lanes>,
}

vectorised! {
    fn add_4(cells: &mut Cells, layer: &Layer) { add::<4>(cells, layer) }
    fn add_8(cells: &mut Cells, layer: &Layer) { add::<8>(cells, layer) }
    fn add_16(cells: &mut Cells, layer: &Layer) { add::<16>(cells, layer) }
}

impl Cells {
    /// Adds a layer's shrunk patches to the sums.
    pub(super) fn add(&mut self, layer: &Layer) {
        match layer.size {
            4 => add_4(self, layer),
            8 => add_8(self, layer),
            _ => add_16(self, layer),
        }
    }
}

/// The patches in one row share the transforms of their columns, in both directions.
#[inline(always)]
fn add<const N: usize>(cells: &mut Cells, layer: &Layer)
where
    [f32; N]: Line,
{
    let (secants, mut rule) = (secants(), Rule::<N>::new(&layer.shrinkage));
    let pitch = cells.shape.1 + 2 * REACH;
    let (first, width) = (REACH - N / 2, cells.shape.1 + N);
    let window: [f32; N] = from_fn(|i| (PI * (i as f32 + 0.5) / N as f32).sin().powf(TAPER));
    let (stride, shift) = (layer.stride, layer.shift);

    let mut columns = vec![[Lanes::ZERO; N]; width];
    let mut sums = vec![[Lanes::ZERO; N]; width];
    let mut weights = vec![Lanes::ZERO; width];
    let mut patch = [[Lanes::ZERO; N]; N];
    for (row, y) in (shift % stride..cells.shape.0).step_by(stride).enumerate() {
        let corner = (first + y) * pitch + first;
        for (x, column) in columns.iter_mut().enumerate() {
            for (i, pixel) in column.iter_mut().enumerate() {
                *pixel = cells.pixels[corner + i * pitch + x];
            }
            for lane in 0..LANES {
                put(take(column, lane).dct(&secants), column, lane);
            }
        }
        let stagger = (shift / stride + shift + row * (stride / 2)) % stride;
        for x in (stagger..cells.shape.1).step_by(stride) {
            analyse(&columns[x..x + N], &mut patch, &secants);
            let centre = corner + N / 2 * pitch + x + N / 2;
            let variance = cells.variance.get(centre).copied().unwrap_or(Lanes::ONE);
            let weight = rule.shrink(&mut patch, variance) * layer.weight / variance;
            let mut tapered = [Lanes::ZERO; N];
            for j in 0..N {
                tapered[j] = weight * window[j];
                weights[x + j] = weights[x + j] + tapered[j];
                black_box(());
            }
            synthesise(&patch, &tapered, &mut sums[x..x + N], &secants);
        }
        for (x, (line, weight)) in sums.iter_mut().zip(&mut weights).enumerate() {
            for lane in 0..LANES {
                put(take(line, lane).transposed_dct(&secants), line, lane);
            }
            for i in 0..N {
                let at = corner + i * pitch + x;
                cells.sum[at] = cells.sum[at] + line[i] * window[i];
                cells.weights[at] = cells.weights[at] + *weight * window[i];
                black_box(());
            }
            (*line, *weight) = ([Lanes::ZERO; N], Lanes::ZERO);
        }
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

/// Undoes [`analyse`], and adds each column to its sum with a weight.
#[inline(always)]
fn synthesise<const N: usize>(
    patch: &Patch<N>,
    weights: &[Lanes; N],
    sums: &mut [[Lanes; N]],
    secants: &Secants,
) where
    [f32; N]: Line,
{
    for (i, row) in patch.iter().enumerate() {
        for lane in 0..LANES {
            let line = take(row, lane).transposed_dct(secants);
            for j in 0..N {
                sums[j][i].0[lane] += line[j] * weights[j].0[lane];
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
