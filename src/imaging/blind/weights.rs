//! The weights of a kernel while it is estimated: a square of odd side, not negative, summing to 1.

use ndarray::{Array2, ArrayView2, s};

use super::pyramid::catmull_rom;
use crate::imaging::regions::label;

/// The kernel that does not blur.
pub(super) fn point(side: usize) -> Array2<f64> {
    Array2::from_shape_fn((side, side), |at| f64::from(at == (side / 2, side / 2)))
}

/// Scales the weights to sum to 1. If nothing is left of them, there is no blur.
pub(super) fn normalised(weights: Array2<f64>) -> Array2<f64> {
    let sum = weights.sum();
    if sum > 0.0 && sum.is_finite() { weights / sum } else { point(weights.nrows()) }
}

/// Drops weights below `faint` of the largest, and then specks that hold less than `speck` of all.
pub(super) fn pruned(mut weights: Array2<f64>, faint: f64, speck: f64) -> Array2<f64> {
    let least = faint * weights.fold(0.0, |peak, &weight| weight.max(peak));
    let (labels, count) = label(weights.mapv(|weight| weight > least).view());
    let mut masses = vec![0.0; count + 1];
    labels.iter().zip(&weights).for_each(|(&label, weight)| masses[label] += weight);
    masses[0] = 0.0;
    let heaviest = masses.iter().fold(0.0, |most, &mass| mass.max(most));
    let enough = (speck * masses.iter().sum::<f64>()).min(heaviest);
    weights.zip_mut_with(&labels, |weight, &label| {
        *weight *= f64::from(label > 0 && masses[label] >= enough);
    });
    normalised(weights)
}

/// The centre of mass, as (row, column).
pub(in crate::imaging) fn centroid(weights: ArrayView2<f64>) -> (f64, f64) {
    let moment = |place: fn((usize, usize)) -> usize| -> f64 {
        weights.indexed_iter().map(|(at, weight)| weight * place(at) as f64).sum()
    };
    (moment(|at| at.0) / weights.sum(), moment(|at| at.1) / weights.sum())
}

/// The root mean square distance from the centre of mass.
pub(super) fn radius(weights: ArrayView2<f64>) -> f64 {
    let (row, column) = centroid(weights);
    let square = |(i, j): (usize, usize)| (i as f64 - row).powi(2) + (j as f64 - column).powi(2);
    weights.indexed_iter().map(|(at, weight)| weight * square(at)).sum::<f64>().max(0.0).sqrt()
}

/// The weights in a frame of this shape, whose centre is their entry `middle`.
fn framed(weights: ArrayView2<f64>, middle: (usize, usize), shape: (usize, usize)) -> Array2<f64> {
    Array2::from_shape_fn(shape, |(i, j)| {
        let source =
            (i + middle.0).checked_sub(shape.0 / 2).zip((j + middle.1).checked_sub(shape.1 / 2));
        source.and_then(|at| weights.get(at)).copied().unwrap_or(0.0)
    })
}

/// Moves the centre of mass to the middle pixel, since a shift of the kernel only shifts the scene.
pub(super) fn centred(weights: Array2<f64>) -> Array2<f64> {
    let (row, column) = centroid(weights.view());
    let middle = (row.round() as usize, column.round() as usize);
    normalised(framed(weights.view(), middle, weights.dim()))
}

/// The farthest that a weight lies from the middle, along either axis.
pub(super) fn reach(weights: &Array2<f64>) -> usize {
    let middle = weights.nrows() / 2;
    let used = weights.indexed_iter().filter(|&(_, &weight)| weight > 0.0);
    used.map(|((i, j), _)| i.abs_diff(middle).max(j.abs_diff(middle))).max().unwrap_or(0)
}

/// Without the empty margin.
pub(super) fn trimmed(weights: &Array2<f64>) -> Array2<f64> {
    let (middle, reach) = (weights.nrows() / 2, reach(weights));
    weights.slice(s![middle - reach..=middle + reach, middle - reach..=middle + reach]).to_owned()
}

/// Magnified by `factor` about the middle, with bilinear interpolation.
pub(super) fn enlarged(weights: &Array2<f64>, factor: f64, side: usize) -> Array2<f64> {
    let interpolation = Array2::from_shape_fn((side, weights.nrows()), |(new, old)| {
        let place = (new as f64 - (side / 2) as f64) / factor + (weights.nrows() / 2) as f64;
        (1.0 - (place - old as f64).abs()).max(0.0)
    });
    normalised(interpolation.dot(weights).dot(&interpolation.t()))
}

/// A change of a kernel's size and direction, about its centre of mass.
#[derive(Clone, Copy, Debug)]
pub(in crate::imaging) struct Warp {
    pub(in crate::imaging) factor: f64,
    /// Anticlockwise.
    pub(in crate::imaging) degrees: f64,
}

impl Warp {
    /// By cubic interpolation, in a frame that grows alike on all sides.
    pub(super) fn apply(self, weights: ArrayView2<f64>) -> Array2<f64> {
        let ((rows, columns), middle) = (weights.dim(), centroid(weights));
        let (sin, cos) = self.degrees.to_radians().sin_cos();
        let growth = (self.factor * (cos.abs() + sin.abs()) - 1.0).max(0.0);
        let margin = (growth * rows.max(columns) as f64 / 2.0).ceil() as usize;
        let taps = |place: f64, length: usize| {
            let near = (place - 1.0) as usize..((place + 3.0) as usize).min(length);
            near.map(move |index| (index, catmull_rom(index as f64 - place)))
        };
        let warped = Array2::from_shape_fn((rows + 2 * margin, columns + 2 * margin), |(i, j)| {
            let y = (i as f64 - margin as f64 - middle.0) / self.factor;
            let x = (j as f64 - margin as f64 - middle.1) / self.factor;
            let (row, column) = (middle.0 + cos * y + sin * x, middle.1 + cos * x - sin * y);
            let along =
                |i| taps(column, columns).map(|(j, tap)| tap * weights[(i, j)]).sum::<f64>();
            taps(row, rows).map(|(i, tap)| tap * along(i)).sum::<f64>().max(0.0)
        });
        normalised(warped)
    }
}

/// The matrix that blurs a line by a Gaussian.
fn gaussian(side: usize, sd: f64) -> Array2<f64> {
    let bell = |distance: usize| (-0.5 * (distance as f64 / sd).powi(2)).exp();
    let total = bell(0) + 2.0 * (1..=(4.0 * sd) as usize + 1).map(bell).sum::<f64>();
    Array2::from_shape_fn((side, side), |(i, j)| match i.abs_diff(j) {
        distance if distance as f64 > 4.0 * sd + 1.0 => 0.0,
        distance => bell(distance) / total,
    })
}

/// Blurred by a Gaussian.
pub(super) fn widened(weights: &Array2<f64>, sd: f64) -> Array2<f64> {
    let blur = gaussian(weights.nrows(), sd);
    normalised(blur.dot(weights).dot(&blur))
}

/// With the blur of a Gaussian undone, by rounds of Richardson–Lucy.
pub(super) fn narrowed(weights: &Array2<f64>, sd: f64) -> Array2<f64> {
    const ROUNDS: usize = 8;
    let line = gaussian(weights.nrows(), sd);
    let blur = |image: &Array2<f64>| line.dot(image).dot(&line);
    let mut narrow = weights.clone();
    for _ in 0..ROUNDS {
        narrow *= &blur(&(weights / &(blur(&narrow) + 1e-12)));
    }
    normalised(narrow)
}
