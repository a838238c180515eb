//! Turns three colours into a luminance, which holds nearly all the detail, and two chrominances.
//!
//! The axes are the principal components of the picture's differences. They are orthonormal, so even
//! noise stays even, and the blur is the same along each.

use ndarray::{Array2, Zip};

use crate::imaging::ImageProblem;
use crate::imaging::pixels::Reading;

type Vector = [f64; 3];

/// The differences span this many pixels, so that the scene outweighs the noise in them.
const LAG: usize = 4;
/// Unless two channels' differences correlate by this much, they show different things, as stains do,
/// and each is sparser by itself than in any mixture.
const RELATED: f64 = 0.5;
/// A pixel that lacks one colour is lost to all three. Beyond this share of such pixels, that costs
/// more than the joint restoration gains.
const MOST_LOST: f64 = 0.2;
/// The same for pixels that are saturated in some colours only, which come in whole regions.
const MOST_CLIPPED: f64 = 0.01;

pub(super) struct Components<'a> {
    channels: &'a [ImageProblem; 3],
    /// The weights of the channels in each component, the luminance first.
    pub(super) axes: [Vector; 3],
    /// The least that any channel says at each pixel.
    readings: Option<Array2<Reading>>,
}

impl<'a> Components<'a> {
    /// `None` if the channels are better restored one by one.
    pub(super) fn of(channels: &'a [ImageProblem]) -> Option<Self> {
        let channels: &[ImageProblem; 3] = channels.try_into().ok()?;
        let blur = |of: &'a ImageProblem| (of.shape(), of.kernel(), of.boundary(), of.noise());
        if channels.iter().any(|channel| blur(channel) != blur(&channels[0])) {
            return None;
        }
        let moments = moments(channels);
        let are_related = |(a, b): (usize, usize)| {
            moments[a][b].abs() > RELATED * (moments[a][a] * moments[b][b]).sqrt()
        };
        if ![(0, 1), (0, 2), (1, 2)].into_iter().any(are_related) {
            return None;
        }
        let mut readings: Option<Array2<Reading>> = None;
        for own in channels.iter().filter_map(ImageProblem::readings) {
            readings
                .get_or_insert_with(|| own.to_owned())
                .zip_mut_with(&own, |all, &own| *all = own.max(*all));
        }
        if let Some(all) = &readings {
            let share = |of: Option<ndarray::ArrayView2<Reading>>, kind: Reading| {
                of.into_iter().flatten().filter(|&&reading| reading == kind).count() as f64
                    / all.len() as f64
            };
            for (kind, most) in [(Reading::Missing, MOST_LOST), (Reading::AtLeast, MOST_CLIPPED)] {
                let lost = |channel: &ImageProblem| {
                    share(Some(all.view()), kind) - share(channel.readings(), kind)
                };
                if channels.iter().any(|channel| lost(channel) > most) {
                    return None;
                }
            }
        }
        Some(Self { channels, axes: principal_axes(moments), readings })
    }

    /// The problem of one component.
    pub(super) fn problem(&self, index: usize) -> ImageProblem {
        let ([a, b, c], axis) =
            (self.channels.each_ref().map(ImageProblem::blurred), self.axes[index]);
        let pixels = Zip::from(a).and(b).and(c).map_collect(|&a, &b, &c| dot(axis, [a, b, c]));
        // Only a sum of lower bounds is a lower bound.
        let keeps_bounds = axis.iter().all(|&weight| weight >= 0.0);
        let reading = |&reading| {
            if reading == Reading::AtLeast && !keeps_bounds { Reading::Missing } else { reading }
        };
        self.channels[0].with_pixels(pixels, self.readings.as_ref().map(|all| all.map(reading)))
    }
}

/// The second moments of the differences down and across, in a sample of the rows, with trace 1.
fn moments(channels: &[ImageProblem; 3]) -> [Vector; 3] {
    let (planes, (rows, columns)) =
        (channels.each_ref().map(ImageProblem::blurred), channels[0].shape());
    let mut moments = [[0.0; 3]; 3];
    for i in (LAG..rows).step_by(rows.div_ceil(256)) {
        for (j, other) in (LAG..columns).flat_map(|j| [(j, (i - LAG, j)), (j, (i, j - LAG))]) {
            let step = planes.map(|plane| plane[(i, j)] - plane[other]);
            moments =
                std::array::from_fn(|a| std::array::from_fn(|b| moments[a][b] + step[a] * step[b]));
        }
    }
    let trace = (moments[0][0] + moments[1][1] + moments[2][2]).max(f64::MIN_POSITIVE);
    moments.map(|row| row.map(|moment| moment / trace))
}

/// The eigenvectors by falling eigenvalue, from Jacobi's rotations.
fn principal_axes(moments: [Vector; 3]) -> [Vector; 3] {
    let form = |u: Vector, v: Vector| dot(u, moments.map(|row| dot(row, v)));
    let mut axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    for (a, b) in [(0, 1), (0, 2), (1, 2)].repeat(6) {
        let (u, v) = (axes[a], axes[b]);
        let (sin, cos) = (0.5 * f64::atan2(2.0 * form(u, v), form(u, u) - form(v, v))).sin_cos();
        axes[a] = std::array::from_fn(|i| cos * u[i] + sin * v[i]);
        axes[b] = std::array::from_fn(|i| cos * v[i] - sin * u[i]);
    }
    axes.map(|axis| if axis.iter().sum::<f64>() < 0.0 { axis.map(|weight| -weight) } else { axis })
}

fn dot(u: Vector, v: Vector) -> f64 {
    u[0] * v[0] + u[1] * v[1] + u[2] * v[2]
}
