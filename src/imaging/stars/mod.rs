//! Star fields: points on a smooth sky. Only points that stand out of the noise are kept, and their
//! light is fitted by least squares, so none is invented and none is dimmed.

mod detect;
mod fit;
mod sky;

use ndarray::{Array2, ArrayView2, s};

use self::detect::Detector;
use super::ImageProblem;
use super::pixels::Reading;
use super::regions::{dilated, label, white_noise};
use crate::Result;
use crate::solve::Cancel;

const ROUNDS: usize = 7;
/// At least this share of a star field is empty sky.
const EMPTY: f64 = 0.5;
/// Points closer than about this many widths of the kernel form a group.
const LINK: f64 = 1.3;
/// A group with more points than this is an extended object, such as a galaxy or a filament.
const CROWD: usize = 6;
/// Leaving the largest group aside, this share of the points must stand alone, and this many.
const ALONE: (f64, usize) = (0.5, 3);

pub(super) struct StarField {
    /// The sky, and the stars on it.
    pub(super) image: Array2<f64>,
    /// Where points are no model of the scene, if anywhere.
    pub(super) extended: Option<Array2<bool>>,
    pub(super) stars: usize,
    pub(super) noise: f64,
    pub(super) rounds: usize,
}

/// The stars of a picture, or `None` if it is no star field.
pub(super) fn find(problem: &ImageProblem, cancel: &Cancel) -> Result<Option<StarField>> {
    let (picture, kernel) = (problem.blurred(), problem.kernel());
    let noise = problem.noise().unwrap_or_else(|| white_noise(picture));
    let is_large_enough = picture.nrows().min(picture.ncols()) >= 32;
    if !is_large_enough || noise <= 1e-6 * picture.std(0.0) || kernel.weights().pow2().sum() > 0.5 {
        return Ok(None);
    }
    let mut sky = sky::background(picture, noise);
    if !is_mostly_sky(picture, sky.view(), noise) {
        return Ok(None);
    }

    let ((rows, columns), margin) = (picture.dim(), kernel.shape().0.max(kernel.shape().1) + 2);
    let inside = s![margin..margin + rows, margin..margin + columns];
    let mut measured = Array2::zeros((rows + 2 * margin, columns + 2 * margin));
    measured.slice_mut(inside).fill(1.0);
    if let Some(readings) = problem.readings() {
        measured
            .slice_mut(inside)
            .assign(&readings.mapv(|reading| f64::from(reading == Reading::Measured)));
    }
    let mut detector = Detector::new(kernel, measured, noise)?;
    let mut rounds = 0;
    while rounds < ROUNDS {
        cancel.check()?;
        rounds += 1;
        detector.fit.excess.slice_mut(inside).assign(&(&picture - &sky));
        let added = detector.add_stars();
        (0..3).for_each(|_| detector.refit());
        if !Groups::of(&detector).are_stars() || has_structure(&detector, noise) {
            return Ok(None);
        }
        if added == 0 {
            break;
        }
        sky = sky::background((&picture - &detector.fit.model.slice(inside)).view(), noise);
    }

    if is_faint_specimen(&detector, noise) || is_resolved(&detector) {
        return Ok(None);
    }

    let mut points = Array2::<f64>::zeros(detector.fit.model.dim());
    for star in &detector.stars {
        star.light.iter().enumerate().for_each(|(index, light)| points[star.pixel(index)] += light);
    }
    let groups = Groups::of(&detector);
    Ok(Some(StarField {
        image: sky + points.slice(inside),
        extended: groups.crowds().map(|crowds| crowds.slice(inside).to_owned()),
        stars: groups.sizes.iter().filter(|&&size| size <= CROWD).sum(),
        noise: detector.noise(),
        rounds,
    }))
}

/// Whether most pixels are at the level of the sky, and next to none lie far below it.
fn is_mostly_sky(picture: ArrayView2<f64>, sky: ArrayView2<f64>, noise: f64) -> bool {
    let share = |chosen: &dyn Fn(f64) -> bool| {
        let heights = picture.iter().zip(sky).map(|(pixel, sky)| (pixel - sky) / noise);
        heights.filter(|&height| chosen(height)).count() as f64 / picture.len() as f64
    };
    share(&|height| height.abs() < 3.0) >= EMPTY && share(&|height| height < -6.0) < 0.05
}

/// Whether what passes for the sky is a scene of its own. The matched filter feels that as far more
/// noise than single pixels show, and a smooth sky would lose more than the noise had hidden.
fn has_structure(detector: &Detector, noise: f64) -> bool {
    const MOST: f64 = 8.0;
    (detector.noise() / noise).powi(2) > 1.0 + (0.5 * detector.area).min(MOST)
}

/// Whether the sky has some structure, and no point is bright enough to outweigh its loss. So it is
/// with beads among filaments that are too faint to be found.
fn is_faint_specimen(detector: &Detector, noise: f64) -> bool {
    /// The matched filter's noise over that of single pixels, and a bright star's signal over the first.
    const UNEVEN: f64 = 1.07;
    const BRIGHT: f64 = 50.0;
    let brightest = detector.stars.iter().map(|star| star.light.iter().sum()).fold(0.0, f64::max);
    detector.noise() > UNEVEN * noise
        && brightest < BRIGHT * detector.noise() * detector.area.sqrt()
}

/// Whether the sources are wider than points. Faint ones show that only when they are pooled.
fn is_resolved(detector: &Detector) -> bool {
    /// In square pixels. A lower value takes more stars for beads when their kernel is a little too narrow.
    const WIDER: f64 = 0.15;
    let (widening, standard_error) = detector.fit.widening(detector.noise());
    widening > WIDER + standard_error
}

/// The points, gathered by their distance.
struct Groups {
    labels: Array2<usize>,
    /// The number of points under each label.
    sizes: Vec<usize>,
    reach: usize,
}

impl Groups {
    fn of(detector: &Detector) -> Self {
        // A Gaussian's full width at half its height is two thirds of the root of that area.
        let width = detector.area.sqrt() / 1.5;
        let reach = ((LINK * width / 2.0) as usize).max(1);
        let mut points = Array2::from_elem(detector.fit.model.dim(), false);
        detector.stars.iter().for_each(|star| points[star.at] = true);
        let (labels, count) = label(dilated(points.view(), reach).view());
        let mut sizes = vec![0; count + 1];
        detector.stars.iter().for_each(|star| sizes[labels[star.at]] += 1);
        Self { labels, sizes, reach }
    }

    fn are_stars(&self) -> bool {
        let alone = self.sizes.iter().filter(|&&size| size == 1).count();
        let others = self.sizes.iter().sum::<usize>() - self.sizes.iter().max().unwrap_or(&0);
        alone >= ALONE.1 && alone as f64 >= ALONE.0 * others as f64
    }

    fn crowds(&self) -> Option<Array2<bool>> {
        let is_crowded = self.labels.mapv(|label| self.sizes[label] > CROWD);
        self.sizes
            .iter()
            .any(|&size| size > CROWD)
            .then(|| dilated(is_crowded.view(), 2 * self.reach))
    }
}
