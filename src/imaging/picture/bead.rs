//! Mends a kernel that was cut from the picture of a bead or a star.

use std::f64::consts::PI;

use ndarray::{Array2, ArrayView2, s};

use crate::Result;
use crate::imaging::blind::centroid;
use crate::imaging::regions::{dilated, label, quantile};
use crate::linalg::argmax;
use crate::operator::Kernel;

/// A bead further than this many pixels from the centre is moved there. Half a pixel is usual for an even size.
const OFF_CENTRE: f64 = 0.75;
/// A bead turned by 180° has at least this correlation with itself. The trail of a shake has less.
const SYMMETRIC: f64 = 0.97;
/// A bead's variance in its widest direction is at most this many times that in its narrowest.
const ROUND: f64 = 3.0;

/// The kernel without the level that it sits on, and the share of its weight that this held.
pub(super) fn without_background(kernel: &Kernel) -> Result<Option<(Kernel, f64)>> {
    let Some(share) = kernel.background() else { return Ok(None) };
    let (rows, columns) = kernel.shape();
    let raised = kernel.weights().mapv(|weight| weight - share / (rows * columns) as f64);
    let is_rim = |(i, j): (usize, usize)| i == 0 || j == 0 || i == rows - 1 || j == columns - 1;
    let rim = raised.indexed_iter().filter(|&(at, _)| is_rim(at)).map(|(_, weight)| weight.abs());
    let noise = 1.5 * quantile(rim.collect(), 0.5);

    // Away from the bead there is only noise, which would outweigh it at high frequencies.
    let (labels, count) = label(raised.mapv(|weight| weight > 2.0 * noise).view());
    let mut masses = vec![0.0; count + 1];
    labels
        .iter()
        .zip(&raised)
        .filter(|&(&label, _)| label > 0)
        .for_each(|(&label, weight)| masses[label] += weight);
    let enough = 0.05 * masses[argmax(masses.iter().copied())];
    let kept = dilated(labels.mapv(|label| label > 0 && masses[label] >= enough).view(), 1);
    let weights = raised * kept.mapv(f64::from);
    Ok(if weights.sum() > 0.0 { Some((Kernel::new(weights)?, share)) } else { None })
}

/// A round, symmetric spot moved to the centre, and the rows and columns by which it lay off that.
pub(super) fn recentred(kernel: &Kernel) -> Result<Option<(Kernel, (f64, f64))>> {
    let (weights, centre) = (kernel.weights(), kernel.centre());
    let peak = weights.fold(0.0, |peak, &weight| weight.max(peak));
    // The core alone, since the frame may cut the wings unevenly.
    let core = weights.mapv(|weight| (weight - 0.1 * peak).max(0.0));
    let middle = centroid(core.view());
    let offset = (middle.0 - centre.0 as f64, middle.1 - centre.1 as f64);
    let is_spot =
        peak < 0.5 && kernel.shape().0.min(kernel.shape().1) >= 5 && is_round(core.view(), middle);
    if offset.0.abs().max(offset.1.abs()) <= OFF_CENTRE || !is_spot {
        return Ok(None);
    }
    let (down, across) = (shift(weights.nrows(), middle.0), shift(weights.ncols(), middle.1));
    let moved = down.dot(&weights).dot(&across.t());
    let likeness = (&moved * &moved.slice(s![..;-1, ..;-1])).sum();
    if likeness < SYMMETRIC * moved.pow2().sum() {
        return Ok(None);
    }
    Ok(Some((Kernel::new(moved)?, offset)))
}

fn is_round(weights: ArrayView2<f64>, middle: (f64, f64)) -> bool {
    let (mut down, mut mixed, mut across) = (0.0, 0.0, 0.0);
    for ((i, j), weight) in weights.indexed_iter() {
        let (y, x) = (i as f64 - middle.0, j as f64 - middle.1);
        (down, mixed, across) =
            (down + weight * y * y, mixed + weight * x * y, across + weight * x * x);
    }
    let gap = (down - across).hypot(2.0 * mixed);
    down + across + gap <= ROUND * (down + across - gap)
}

/// The matrix that takes the place `middle` of a line to the centre of one of odd length, by
/// Lanczos interpolation.
fn shift(length: usize, middle: f64) -> Array2<f64> {
    const LOBES: f64 = 4.0;
    let sinc = |x: f64| if x.abs() < 1e-9 { 1.0 } else { (PI * x).sin() / (PI * x) };
    let side = length - 1 + length % 2;
    Array2::from_shape_fn((side, length), |(new, old)| {
        let distance = new as f64 - (side / 2) as f64 + middle - old as f64;
        if distance.abs() < LOBES { sinc(distance) * sinc(distance / LOBES) } else { 0.0 }
    })
}
