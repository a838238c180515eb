//! Finds hot, dead and impulse pixels: those that differ from their neighbours as no blurred scene can.
//!
//! Pixels that stand out are suspected and interpolated, strongest first. A suspect is bad if its
//! value is far from the interpolated one, beside the roughness of the picture around it.

use std::collections::BTreeSet;

use ndarray::{Array2, ArrayView2, Axis, Zip, s};

use super::fill::{interpolate, predict, relax};
use super::lines::mark_columns;
use crate::metrics::median;
use crate::operator::Kernel;

type Place = (usize, usize);

/// Standard deviations by which a pixel must stand out to be suspected, and to be bad. Lower values
/// find fainter defects, and throw away more good pixels at corners and in the tails of the noise.
const SUSPECT: f64 = 4.0;
const BAD: f64 = 7.0;
/// It must also be off by this share of the picture's standard deviation, and by this many grey
/// levels, so that exact data and single photons pass.
const LEAST_SHARE: f64 = 0.03;
const LEAST_LEVELS: f64 = 4.0;
/// Each round uncovers the defects next to those of the last, so this bounds the clusters found.
const ROUNDS: usize = 5;
/// More bad pixels than this that touch each other are a thing in the scene.
const LARGEST_CLUSTER: usize = 6;
/// Under a kernel with more of its weight than this in one pixel, a point looks like a hot pixel.
const SHARPEST: f64 = 0.5;

/// Marks the hot, dead and impulse pixels and the dead rows and columns of a blurred picture.
///
/// The blur is taken to be at least a few pixels wide. [`Auto`](crate::imaging::Auto) calls this by
/// itself. For another method, give the opposite marks to
/// [`with_mask`](crate::imaging::ImageProblem::with_mask).
///
/// ```
/// use ratioprox::imaging::bad_pixels;
/// use ratioprox::ndarray::Array2;
///
/// let mut picture = Array2::from_shape_fn((40, 40), |(i, j)| (i + j) as f64);
/// picture[(7, 9)] = 255.0;
/// let bad = bad_pixels(picture.view());
/// assert!(bad[(7, 9)] && bad.iter().filter(|&&bad| bad).count() == 1);
/// ```
pub fn bad_pixels(picture: ArrayView2<f64>) -> Array2<bool> {
    find_defects(picture, None)
}

/// The same, but what `kernel` could have made of a point or a line is no defect.
pub(crate) fn find_defects(picture: ArrayView2<f64>, kernel: Option<&Kernel>) -> Array2<bool> {
    let mut bad = Array2::from_elem(picture.dim(), false);
    if picture.nrows().min(picture.ncols()) < 8 || !picture.iter().all(|pixel| pixel.is_finite()) {
        return bad;
    }
    let spread = picture.std(0.0);
    let least = (LEAST_SHARE * spread).max(LEAST_LEVELS * grey_level(picture.iter(), spread));
    let peak = |weights: &mut dyn Iterator<Item = &f64>| weights.fold(0.0, |most, w| w.max(most));
    let width =
        |axis: Axis| kernel.map_or(5.0, |k| 1.0 / peak(&mut k.weights().sum_axis(axis).iter()));
    mark_columns(picture, width(Axis(0)), least, bad.view_mut());
    mark_columns(picture.t(), width(Axis(1)), least, bad.view_mut().reversed_axes());

    let mut mended = picture.to_owned();
    interpolate(&mut mended, bad.view());
    let mut found = isolated(mended, least);
    if kernel.is_some_and(|kernel| peak(&mut kernel.weights().iter()) > SHARPEST) {
        keep_extremes(&mut found, picture);
    }
    found.into_iter().for_each(|at| bad[at] = true);
    bad
}

/// The smallest nonzero difference between neighbours, which is one grey level of a rounded picture.
pub(crate) fn grey_level<'a>(pixels: impl Iterator<Item = &'a f64> + Clone, spread: f64) -> f64 {
    let steps = pixels.clone().zip(pixels.skip(1)).map(|(a, b)| (a - b).abs());
    let least = steps.filter(|&step| step > 1e-12 * spread).fold(f64::INFINITY, f64::min);
    // A picture with few levels, such as a drawing, has large steps that are not rounding.
    if least < 0.5 * spread { least } else { 0.0 }
}

/// Keeps only pixels that share the picture's highest or lowest value, as points of a scene do not.
fn keep_extremes(found: &mut BTreeSet<Place>, picture: ArrayView2<f64>) {
    let extremes =
        [f64::min, f64::max].map(|pick| picture.fold(picture[(0, 0)], |a, &b| pick(a, b)));
    let is_shared = |value: &f64| found.iter().filter(|&&at| picture[at] == *value).count() >= 3;
    let shared: Vec<_> = extremes.into_iter().filter(is_shared).collect();
    found.retain(|&at| shared.contains(&picture[at]));
}

/// The picture with its suspects interpolated, and each pixel's distance from its prediction.
struct Search {
    mended: Array2<f64>,
    residual: Array2<f32>,
    /// The standard deviation of the residual in the whole picture.
    noise: f64,
    /// The residual is in this unit, which keeps it within single precision.
    unit: f64,
}

fn isolated(picture: Array2<f64>, least: f64) -> BTreeSet<Place> {
    if least <= 0.0 {
        return BTreeSet::new();
    }
    let mut search = Search::new(picture, least);
    let mut suspects: Vec<(Place, f64)> = Vec::new();
    for _ in 0..ROUNDS {
        let known: BTreeSet<_> = suspects.iter().map(|suspect| suspect.0).collect();
        let new: Vec<_> = search.peaks().filter(|at| !known.contains(at)).collect();
        if new.is_empty() {
            break;
        }
        suspects.extend(new.into_iter().map(|at| (at, search.mended[at])));
        search.mend(&suspects, &[]);
    }
    // A pixel that is cleared makes its surroundings rougher again, which may clear others.
    for _ in 0..ROUNDS {
        let (kept, cleared): (Vec<_>, Vec<_>) =
            suspects.iter().partition(|&&(at, value)| search.is_bad(at, value));
        suspects = kept;
        if cleared.is_empty() {
            break;
        }
        search.mend(&suspects, &cleared);
    }
    without_clusters(suspects.into_iter().map(|suspect| suspect.0).collect())
}

impl Search {
    fn new(mended: Array2<f64>, unit: f64) -> Self {
        let distance =
            |at: Place, pixel: &f64| ((pixel - predict(&mended, at)).abs() / unit) as f32;
        let residual = Zip::indexed(&mended).par_map_collect(distance);
        let mut search = Self { mended, residual, noise: 0.0, unit };
        search.measure_noise();
        search
    }

    fn measure_noise(&mut self) {
        let stride = (self.residual.len() / 20_000) | 1;
        self.noise = deviation(self.residual.iter().step_by(stride));
    }

    fn around(&self, (i, j): Place, reach: usize) -> ArrayView2<'_, f32> {
        let (rows, columns) = self.residual.dim();
        let span = |at: usize, length: usize| at.saturating_sub(reach)..length.min(at + reach + 1);
        self.residual.slice(s![span(i, rows), span(j, columns)])
    }

    /// The pixels whose residual is large, and larger than their neighbours'.
    fn peaks(&self) -> impl Iterator<Item = Place> {
        let least = (SUSPECT * self.noise).max(0.5) as f32;
        let is_peak = move |&(at, &size): &(Place, &f32)| {
            size > least
                && self.around(at, 1).iter().all(|&other| other <= size)
                && f64::from(size) > SUSPECT * deviation(self.around(at, 3).iter())
        };
        self.residual.indexed_iter().filter(is_peak).map(|peak| peak.0)
    }

    /// Puts back the `cleared` pixels' values, and interpolates the suspects.
    fn mend(&mut self, suspects: &[(Place, f64)], cleared: &[(Place, f64)]) {
        cleared.iter().for_each(|&(at, value)| self.mended[at] = value);
        relax(&mut self.mended, &suspects.iter().map(|suspect| suspect.0).collect::<Vec<_>>());
        for &(place, _) in suspects.iter().chain(cleared) {
            for at in square(place, 2) {
                if let Some(pixel) = self.mended.get(at) {
                    self.residual[at] =
                        ((pixel - predict(&self.mended, at)).abs() / self.unit) as f32;
                }
            }
        }
        self.measure_noise();
    }

    fn is_bad(&self, at: Place, value: f64) -> bool {
        let around = self.around(at, 2);
        let squares: f64 = around.iter().map(|&size| f64::from(size).powi(2)).sum();
        let roughness = (squares / (around.len() - 1) as f64).sqrt().max(self.noise);
        (value - self.mended[at]).abs() / self.unit > (BAD * roughness).max(1.0)
    }
}

/// The standard deviation of normal numbers with these absolute values, from their median.
fn deviation<'a>(sizes: impl Iterator<Item = &'a f32>) -> f64 {
    1.4826 * median(&sizes.map(|&size| f64::from(size)).collect::<Vec<_>>())
}

/// The places within `reach` of one. Those below or right of the picture are among them.
fn square((i, j): Place, reach: usize) -> impl Iterator<Item = Place> {
    let span = move |at: usize| at.saturating_sub(reach)..=at + reach;
    span(i).flat_map(move |row| span(j).map(move |column| (row, column)))
}

fn without_clusters(mut left: BTreeSet<Place>) -> BTreeSet<Place> {
    let mut kept = BTreeSet::new();
    while let Some(first) = left.pop_first() {
        let (mut cluster, mut visited) = (vec![first], 0);
        while let Some(&at) = cluster.get(visited) {
            cluster.extend(square(at, 1).filter(|other| left.remove(other)));
            visited += 1;
        }
        if cluster.len() <= LARGEST_CLUSTER {
            kept.extend(cluster);
        }
    }
    kept
}
