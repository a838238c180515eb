//! Takes lamps out of a picture: small lights so bright that their whole trail saturates.
//!
//! The least error in such a light would ring through the dim scene around it. So each is fitted by
//! itself, with the saturated pixels as lower bounds, and the pixels that it outshines count as not
//! measured (after Whyte, Sivic and Zisserman 2014).

use std::ops::Range;

use ndarray::{Array2, ArrayView2, Zip, s};
use rayon::prelude::*;

use crate::Result;
use crate::imaging::pixels::{find_defects, interpolate};
use crate::imaging::regions::{around, dilated, label};
use crate::operator::{Blur, Boundary, Kernel, Operator};

/// A saturated region that spans more kernels than this, and more pixels, is a sky or a wall.
const WIDEST: (usize, usize) = (8, 300);
/// The passes, each with a new guess of the scene behind the lamps, and the most rounds in each.
const PASSES: usize = 3;
const ROUNDS: usize = 40;
/// The rounds are cut so that they visit no more pixels than this, down to a quarter.
const WORK: usize = 60_000_000;

/// A pixel may be a lamp if this share of its light falls on saturated ones, out of at least so much.
const LAMP_SHARE: f64 = 0.15;
const LEAST_SEEN: f64 = 0.1;
/// In units of the saturation: the least light of a lamp, and the glare that hides the scene.
const BRIGHT: f64 = 2.5;
const GLARE: f64 = 0.01;
/// Slows the rounds at pixels of which little is measured.
const DAMPING: f64 = 0.05;

type Window = (Range<usize>, Range<usize>);

/// The light of the lamps at each of their pixels.
#[derive(Default)]
pub(super) struct Lamps(Vec<((usize, usize), f64)>);

impl Lamps {
    /// Subtracts the lamps' light from `pixels`, or makes them NaN where it outshines the rest.
    pub(super) fn remove(
        pixels: &mut Array2<f64>,
        kernel: &Kernel,
        saturation: f64,
    ) -> Result<Self> {
        let is_saturated = |pixel: &f64| *pixel >= saturation;
        if !pixels.iter().any(is_saturated) {
            return Ok(Self::default());
        }
        // Hot pixels saturate too. They stay in the picture, for the method to find and count.
        let (mut mended, missing) = (pixels.clone(), pixels.mapv(f64::is_nan));
        mended.mapv_inplace(|pixel| if pixel.is_nan() { 0.0 } else { pixel });
        interpolate(&mut mended, missing.view());
        let bad = find_defects(mended.view(), Some(kernel));
        interpolate(&mut mended, bad.view());
        mended.zip_mut_with(&missing, |pixel, &missing| {
            *pixel = if missing { f64::NAN } else { *pixel }
        });

        let windows = windows(mended.map(is_saturated), kernel);
        let area: usize = windows.iter().map(|(rows, columns)| rows.len() * columns.len()).sum();
        let rounds = (WORK / (PASSES * area.max(1))).clamp(ROUNDS / 4, ROUNDS);
        let fit = |(rows, columns): &Window| {
            let part =
                mended.slice(s![rows.clone(), columns.clone()]).mapv(|pixel| pixel / saturation);
            Fit::of(part, kernel, rounds)
        };
        let fits = windows.par_iter().map(fit).collect::<Result<Vec<_>>>()?;

        let mut lamps = Self::default();
        for ((rows, columns), fit) in windows.into_iter().zip(fits) {
            let Some(Fit { lamps: own, glare, outshone }) = fit else { continue };
            for ((i, j), light) in own.indexed_iter().filter(|&(_, &light)| light > 0.0) {
                lamps.0.push(((rows.start + i, columns.start + j), light * saturation));
            }
            Zip::from(pixels.slice_mut(s![rows, columns])).and(&glare).and(&outshone).for_each(
                |pixel, glare, &outshone| {
                    *pixel = if outshone { f64::NAN } else { *pixel - glare * saturation };
                },
            );
        }
        Ok(lamps)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn put_back(&self, image: &mut Array2<f64>) {
        self.0.iter().for_each(|&(at, light)| image[at] = image[at].max(light));
    }
}

/// A window round each group of saturated pixels whose trails may overlap.
fn windows(saturated: Array2<bool>, kernel: &Kernel) -> Vec<Window> {
    let side = kernel.shape().0.max(kernel.shape().1);
    if side < 3 || !saturated.iter().any(|&saturated| saturated) {
        return Vec::new();
    }
    let (labels, count) = label(dilated(saturated.view(), side / 2 + 1).view());
    let mut boxes: Vec<Option<Window>> = vec![None; count];
    for ((i, j), &label) in labels.indexed_iter().filter(|&(_, &label)| label > 0) {
        let (rows, columns) = boxes[label - 1].get_or_insert((i..i + 1, j..j + 1));
        (*rows, *columns) =
            (rows.start.min(i)..rows.end.max(i + 1), columns.start.min(j)..columns.end.max(j + 1));
    }
    let mut boxes: Vec<Window> = boxes.into_iter().flatten().collect();
    let widest = (WIDEST.0 * side).max(WIDEST.1);
    boxes.retain(|(rows, columns)| rows.len().max(columns.len()) <= widest);
    let widen = |span: &Range<usize>, length: usize| {
        span.start.saturating_sub(side / 2)..(span.end + side / 2).min(length)
    };
    boxes
        .iter()
        .map(|(rows, columns)| (widen(rows, labels.nrows()), widen(columns, labels.ncols())))
        .collect()
}

/// The lamps of one window, in units of the saturation.
struct Fit {
    lamps: Array2<f64>,
    /// Their blur.
    glare: Array2<f64>,
    outshone: Array2<bool>,
}

impl Fit {
    /// `None` if nothing in the window is much brighter than white.
    fn of(picture: Array2<f64>, kernel: &Kernel, rounds: usize) -> Result<Option<Self>> {
        let (rows, columns) = picture.dim();
        let shape = (rows + kernel.shape().0 - 1, columns + kernel.shape().1 - 1);
        let blur = Blur::new(kernel, shape, Boundary::Unknown)?;
        let saturated = picture.mapv(|pixel| pixel >= 1.0);

        // A lamp sends much of the light that it sends into the window onto saturated pixels.
        let onto_saturated = gathered(&blur, &saturated.mapv(f64::from), shape);
        if is_merely_white(&blur, &picture, &onto_saturated)? {
            return Ok(None);
        }
        let seen = gathered(&blur, &Array2::ones(picture.dim()), shape);
        let mut lamps = Zip::from(&onto_saturated).and(&seen).map_collect(|onto, seen| {
            let share = onto / seen.max(LEAST_SEEN);
            if share > LAMP_SHARE { share * share } else { 0.0 }
        });
        let mut glare = blur.picture(lamps.view())?;
        for pass in 0..PASSES {
            let outshone = Zip::from(&dilated(glare.mapv(|glare| glare > GLARE).view(), 1))
                .and(&saturated)
                .map_collect(|&a, &b| a || b);
            let Some(behind) = behind(&picture, outshone.view()) else { return Ok(None) };
            for _ in 0..rounds {
                step(&blur, &picture, &behind, &mut lamps)?;
            }
            if pass > 0 {
                lamps = without_spill(&lamps);
            }
            if lamps.iter().all(|&light| light < BRIGHT) {
                return Ok(None);
            }
            glare = blur.picture(lamps.view())?;
        }
        // Saturated pixels that the lamps do not reach belong to the scene.
        let outshone = dilated(glare.mapv(|glare| glare > GLARE).view(), 1);
        let (top, left) = blur.picture_origin();
        let lamps = lamps.slice(s![top..top + rows, left..left + columns]).to_owned();
        Ok(Some(Self { lamps, glare, outshone }))
    }
}

/// Whether a scene that is no brighter than white explains the saturated pixels, as paper does. It is
/// then white wherever it sheds light on them, and that must not light up their surroundings too much.
fn is_merely_white(
    blur: &Blur,
    picture: &Array2<f64>,
    onto_saturated: &Array2<f64>,
) -> Result<bool> {
    const SHEDS: f64 = 0.05;
    const TOO_DARK: f64 = 0.25;
    const FEW: f64 = 0.1;
    let least = blur.picture(onto_saturated.mapv(|share| f64::from(share > SHEDS)).view())?;
    let too_dark = least.iter().zip(picture).filter(|&(least, pixel)| least - pixel > TOO_DARK);
    let saturated = picture.iter().filter(|&&pixel| pixel >= 1.0);
    Ok(too_dark.count() as f64 <= FEW * saturated.count() as f64)
}

/// The adjoint of the blur.
fn gathered(blur: &Blur, picture: &Array2<f64>, shape: (usize, usize)) -> Array2<f64> {
    let mut scene = Array2::zeros(shape);
    blur.adjoint(
        picture.as_slice().expect("a new array"),
        scene.as_slice_mut().expect("a new array"),
    );
    scene
}

/// A guess of the picture without its lamps, unless they leave too little of it.
fn behind(picture: &Array2<f64>, outshone: ArrayView2<bool>) -> Option<Array2<f64>> {
    const DARKEST: f64 = 2e-3;
    let hidden =
        Zip::from(picture).and(outshone).map_collect(|pixel, &outshone| outshone || pixel.is_nan());
    if 10 * hidden.iter().filter(|&&hidden| hidden).count() > 9 * hidden.len() {
        return None;
    }
    let mut behind = picture.mapv(|pixel| pixel.max(0.0));
    interpolate(&mut behind, hidden.view());
    Some(Zip::from(&behind).and(picture).map_collect(|guess, pixel| guess.min(*pixel).max(DARKEST)))
}

/// A round of Richardson–Lucy, without the saturated pixels whose bound is met.
fn step(
    blur: &Blur,
    picture: &Array2<f64>,
    behind: &Array2<f64>,
    lamps: &mut Array2<f64>,
) -> Result<()> {
    let expected = blur.picture(lamps.view())?.mapv_into(|glare| glare.max(0.0)) + behind;
    let counts = |pixel: f64, expected: f64| !pixel.is_nan() && (pixel < 1.0 || expected < pixel);
    let weights = Zip::from(picture)
        .and(&expected)
        .map_collect(|&pixel, &expected| f64::from(counts(pixel, expected)));
    let excess = Zip::from(picture).and(&expected).map_collect(|&pixel, &expected| {
        if counts(pixel, expected) { pixel.max(0.0) / expected - 1.0 } else { 0.0 }
    });
    let (excess, weights) =
        (gathered(blur, &excess, lamps.dim()), gathered(blur, &weights, lamps.dim()));
    Zip::from(lamps).and(&excess).and(&weights).for_each(|light, excess, weight| {
        *light *= (1.0 + excess / (weight + DAMPING)).clamp(0.0, 2.0);
    });
    Ok(())
}

/// Without the light that is under white, or faint beside a neighbour's.
fn without_spill(lamps: &Array2<f64>) -> Array2<f64> {
    const BESIDE: f64 = 0.1;
    Array2::from_shape_fn(lamps.dim(), |at| {
        let is_lamp = lamps[at] > 1.0
            && around(at, 2, lamps.dim()).all(|near| lamps[at] > BESIDE * lamps[near]);
        if is_lamp { lamps[at] } else { 0.0 }
    })
}
