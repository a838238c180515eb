//! Denoises groups of similar patches, by making each group's matrix nearly low in rank.
//!
//! The rows of Y are the noisy patches of a group, and those of P the same patches in a pilot image.
//! With G = PPᵀ, the ridge regression of each patch on the others is Θ = G(G + τ)⁻¹ (Herbreteau and
//! Kervrann 2022). The answer is Θ²Y, which shrinks weak singular values harder than Θ does, and needs
//! no singular value decomposition.

use rayon::prelude::*;

use super::matching::{MARGIN, Matcher, Plane};
use crate::linalg::small::{Row, invert, product, scale_and_add_identity, transpose};
use crate::linalg::{Wide, WideKernel, run_wide};
use crate::transform::Extension;

/// The vectors that a group's patches fill, sixteen to each. The time grows as the cube of this.
const K: usize = 2;
const MEMBERS: usize = 16 * K;
/// The distance between neighbouring reference patches. The time falls as its square, and at 6 the
/// answer is only 0.03 dB better.
const STRIDE: usize = 8;
/// A filtered patch has the weight 1/(this + the share of the noise that it keeps). Less favours
/// smooth patches, which calms flat areas and wears away texture.
const EVENNESS: f32 = 0.19;
/// The weight of the image that is already there, beside that of a typical pixel's patches. It serves
/// the pixels that no group covers, and more of it dilutes the groups.
const FALLBACK: f32 = 0.02;
/// The rows of reference patches that one task takes.
const BAND: usize = 96;
/// τ is at least this share of G's trace, or single precision could not invert G + τ.
const CONDITION: f32 = 3e-6;

/// How the groups are filtered in one round.
#[derive(Clone, Copy)]
pub(crate) struct Grouping {
    pub(crate) round: usize,
    /// τ over the pixels of a patch.
    pub(crate) threshold: f32,
}

/// The images that a round reads, all of one shape.
pub(crate) struct Images<'a> {
    pub(crate) shape: (usize, usize),
    pub(crate) extension: Extension,
    pub(crate) noisy: &'a [f64],
    pub(crate) pilot: &'a [f64],
    /// A cleaner image with the same edges, which then chooses the groups and adds to G.
    pub(crate) guide: Option<&'a [f64]>,
    /// A factor on τ at each pixel.
    pub(crate) variance: Option<&'a [f64]>,
}

struct Planes {
    noisy: Plane,
    pilot: Plane,
    guide: Option<Plane>,
    variance: Option<Plane>,
}

/// The weighted sum of a band's filtered patches, and their weights at their top left pixels.
struct Sums {
    top: usize,
    pixels: Vec<f32>,
    weights: Vec<f32>,
}

/// Moves `clean` to the weighted mean of the filtered patches.
pub(crate) fn filter_groups(images: &Images, how: &Grouping, clean: &mut [f64]) {
    let (rows, columns) = images.shape;
    let plane = |pixels| Plane::new(pixels, images.shape, images.extension);
    let (noisy, pilot) = rayon::join(|| plane(images.noisy), || plane(images.pilot));
    let planes = Planes {
        noisy,
        pilot,
        guide: images.guide.map(plane),
        variance: images.variance.map(plane),
    };
    // Small patches follow fine detail, and large ones are told apart better in noise.
    let (pitch, side) = (planes.noisy.pitch, [6, 8][how.round % 2]);
    let band = |top: usize| {
        let zeros = vec![0.0; (BAND.min(rows - top) + 2 * MARGIN) * pitch];
        let mut sums = Sums { top, pixels: zeros.clone(), weights: zeros };
        let (planes, band) = (&planes, &mut sums);
        match side {
            6 => run_wide(Band::<6, 3> { planes, how, sums: band }),
            _ => run_wide(Band::<8, 4> { planes, how, sums: band }),
        }
        spread_weights(&mut sums.weights, pitch, side);
        sums
    };
    let bands: Vec<_> = (0..rows).into_par_iter().step_by(BAND).map(band).collect();

    let fallback = FALLBACK * (MEMBERS * side * side) as f32 / (STRIDE * STRIDE) as f32;
    // Bands overlap, so they are added in one order whatever the number of threads.
    clean.par_chunks_mut(columns).enumerate().for_each(|(i, row)| {
        let mut totals: Vec<_> =
            row.iter().map(|&pixel| (fallback * pixel as f32, fallback)).collect();
        for sums in bands.iter().filter(|sums| sums.top <= i + MARGIN) {
            let start = (i + MARGIN - sums.top) * pitch + MARGIN;
            let added = sums.pixels.iter().zip(&sums.weights).skip(start);
            for (total, (pixel, weight)) in totals.iter_mut().zip(added) {
                *total = (total.0 + pixel, total.1 + weight);
            }
        }
        row.iter_mut()
            .zip(totals)
            .for_each(|(pixel, (sum, weight))| *pixel = f64::from(sum / weight));
    });
}

/// Spreads each weight over the patch that starts there.
fn spread_weights(weights: &mut [f32], pitch: usize, side: usize) {
    for step in [1, pitch] {
        let corners = weights.to_vec();
        for shift in 1..side {
            weights[shift * step..]
                .iter_mut()
                .zip(&corners)
                .for_each(|(sum, weight)| *sum += weight);
        }
    }
}

/// The work on one band. A patch takes `P` vectors.
struct Band<'a, const SIDE: usize, const P: usize> {
    planes: &'a Planes,
    how: &'a Grouping,
    sums: &'a mut Sums,
}

impl<const SIDE: usize, const P: usize> WideKernel for Band<'_, SIDE, P> {
    #[inline(always)]
    fn run<W: Wide>(self) {
        let Self { planes, how, sums } = self;
        let (pitch, (rows, columns)) = (planes.noisy.pitch, planes.noisy.shape);
        let (mut matcher, mut corners, mut means) = (Matcher::new(), [0; MEMBERS], [0.0; MEMBERS]);
        let [mut patches, mut filtered] = [[Row::<P>::ZERO; MEMBERS]; 2];
        let [mut gram, mut theta] = [[Row::<K>::ZERO; MEMBERS]; 2];
        let mut turned = vec![Row::<K>::ZERO; SIDE * SIDE];
        // Successive rounds use different reference patches.
        let shift = how.round * (STRIDE / 2 + 1);
        for y in
            (sums.top..rows.min(sums.top + BAND)).filter(|y| (y + shift).is_multiple_of(STRIDE))
        {
            for x in ((y / STRIDE * (STRIDE / 2) + how.round) % STRIDE..columns).step_by(STRIDE) {
                let centre = (y + MARGIN) * pitch + x + MARGIN;
                let matched = planes.guide.as_ref().unwrap_or(&planes.pilot);
                matcher.find::<W, SIDE>(matched, centre - SIDE / 2 * (pitch + 1), &mut corners);
                for (index, plane) in
                    std::iter::once(&planes.pilot).chain(&planes.guide).enumerate()
                {
                    gather::<W, SIDE, P>(plane, &corners, &mut patches, &mut means);
                    transpose(&patches, &mut turned);
                    product::<W, P, K>(&patches, &turned, index > 0, &mut gram);
                }
                let variance = planes.variance.as_ref().map_or(1.0, |plane| plane.pixels[centre]);
                ridge::<W>(&mut gram, how.threshold * variance * (SIDE * SIDE) as f32);
                product::<W, K, K>(&gram, &gram, false, &mut theta);
                gather::<W, SIDE, P>(&planes.noisy, &corners, &mut patches, &mut means);
                product::<W, K, P>(&theta, &patches, false, &mut filtered);

                for (k, patch) in filtered.iter_mut().enumerate() {
                    let mut kept = W::splat(0.0);
                    for part in &theta[k].0 {
                        kept = kept.add(W::load(part).mul(W::load(part)));
                    }
                    let weight = EVENNESS / (EVENNESS + kept.sum());
                    for part in &mut patch.0 {
                        *part = W::load(part).add(W::splat(means[k])).mul(W::splat(weight)).store();
                    }
                    sums.weights[corners[k] - sums.top * pitch] += weight;
                }
                for (patch, corner) in filtered.iter().zip(&corners) {
                    scatter::<SIDE>(
                        patch.entries(),
                        &mut sums.pixels[corner - sums.top * pitch..],
                        pitch,
                    );
                }
            }
        }
    }
}

/// Copies the patches with these top left pixels, and sets their means aside.
#[inline(always)]
fn gather<W: Wide, const SIDE: usize, const P: usize>(
    plane: &Plane,
    corners: &[usize],
    patches: &mut [Row<P>],
    means: &mut [f32],
) {
    for (&corner, patch) in corners.iter().zip(&mut *patches) {
        patch.0[P - 1] = [0.0; 16];
        for i in 0..SIDE {
            patch.entries_mut()[i * SIDE..][..SIDE]
                .copy_from_slice(&plane.pixels[corner + i * plane.pitch..][..SIDE]);
        }
    }
    for (patch, mean) in patches.iter_mut().zip(means) {
        let mut sum = W::splat(0.0);
        for part in &patch.0 {
            sum = sum.add(W::load(part));
        }
        *mean = sum.sum() / (SIDE * SIDE) as f32;
        for part in &mut patch.0 {
            *part = W::load(part).sub(W::splat(*mean)).store();
        }
    }
}

/// Adds a patch to the top left of `image`.
#[inline(always)]
fn scatter<const SIDE: usize>(patch: &[f32], image: &mut [f32], pitch: usize) {
    for i in 0..SIDE {
        let row: &mut [f32; SIDE] = image[i * pitch..].first_chunk_mut().expect("a margin");
        let mut sum = *row;
        for j in 0..SIDE {
            sum[j] += patch[i * SIDE + j];
        }
        *row = sum;
    }
}

/// Replaces G by G(G + τ)⁻¹, which is I − (I + G/τ)⁻¹.
#[inline(always)]
fn ridge<W: Wide>(gram: &mut [Row<K>], tau: f32) {
    let trace: f32 = gram.iter().enumerate().map(|(k, row)| row.entries()[k]).sum();
    scale_and_add_identity::<W, K>(gram, 1.0 / tau.max(CONDITION * trace));
    invert::<W, K>(gram);
    scale_and_add_identity::<W, K>(gram, -1.0);
}
