//! The search for a kernel from coarse to fine (after Cho and Lee 2009, and Xu, Zheng and Jia 2013).

use std::f64::consts::SQRT_2;

use ndarray::Array2;

use super::alternation::Alternation;
use super::prior::EdgePrior;
use super::subject::{Grain, Subject, WIDTHS};
use super::weights::{centred, enlarged, narrowed, point, radius, reach, trimmed, widened};
use crate::imaging::regions::white_noise;
use crate::solve::Observer;
use crate::{Error, Result};

/// Without a stated size the kernel may span this share of the shorter side, within these limits.
const SHARE: usize = 7;
const DEFAULT_SIZES: (usize, usize) = (21, 151);
/// The cost of a turn grows with the fourth power of the size.
const LARGEST: usize = 301;
const SMALLEST_PICTURE: usize = 32;
/// A frame up to this side is never narrowed to what the coarser scale found.
const ROOMY: usize = 35;
/// The frame's side at the coarsest scale, and the turns at each.
const COARSEST_SIDE: f64 = 7.0;
const TURNS: usize = 8;
/// The weight of the cartoon's penalty in the first turn and the last, and its least over the noise's variance.
const LAMBDA: (f64, f64) = (0.015, 4e-4);
const LAMBDA_PER_VARIANCE: f64 = 5.0;
/// Each coarse scale starts from a kernel blurred by this many pixels, since a narrow one stays narrow.
const WIDENING: f64 = 0.7;
/// A cartoon's edges are sharper than a photograph's by a Gaussian of this many pixels, which the
/// kernel takes up.
const SOFTNESS: f64 = 0.5;
/// The least radius of a kernel and the least evidence for it, in a soft picture and in a crisp one.
/// Any photograph is a little soft, and stripes or bricks can pass for the echoes of a shake.
const CONVINCING: [(f64, f64); 2] = [(1.05, 0.02), (1.5, 0.2)];
const CRISP: f64 = 0.31;

/// How to estimate an unknown kernel. The default finds the size too.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct KernelSearch {
    /// The most pixels that the kernel may span.
    pub size: Option<usize>,
    /// What makes the cartoon's gradients sparse.
    pub prior: EdgePrior,
}

pub(in crate::imaging) struct Estimate {
    pub(in crate::imaging) weights: Array2<f64>,
    /// Whether much of it lies at the edge of the frame that it was allowed.
    pub(in crate::imaging) is_cramped: bool,
}

impl KernelSearch {
    /// Limits the kernel to this many pixels a side.
    pub fn at_most(self, size: usize) -> Self {
        Self { size: Some(size), ..self }
    }

    /// Draws the cartoon with another penalty.
    pub fn with_prior(self, prior: EdgePrior) -> Self {
        Self { prior, ..self }
    }

    /// The search that `auto` or `auto:SIZE` names, or `None` for any other text.
    pub fn parse(text: &str) -> Result<Option<Self>> {
        let Some(size) = text.strip_prefix("auto:") else {
            return Ok((text == "auto").then(Self::default));
        };
        let wrong = |_| {
            Error::invalid(format!(
                "`{text}` must have the form auto:SIZE, but `{size}` is not a size"
            ))
        };
        Ok(Some(Self::default().at_most(size.trim().parse().map_err(wrong)?)))
    }

    /// The odd side of the kernel's frame.
    fn side(&self, picture: usize) -> Result<usize> {
        if picture < SMALLEST_PICTURE {
            return Err(Error::invalid(format!(
                "estimating a kernel needs an image of at least {SMALLEST_PICTURE} pixels a side, not {picture}"
            )));
        }
        let most = (picture / 2).min(LARGEST);
        let usual = (picture / SHARE).clamp(DEFAULT_SIZES.0, DEFAULT_SIZES.1).min(picture / 3);
        match self.size.unwrap_or(usual) {
            size if (3..=most).contains(&size) => Ok(size - 1 + size % 2),
            size => Err(Error::invalid(format!(
                "the size of an estimated kernel must be from 3 to {most} for this image, not {size}"
            ))),
        }
    }

    /// `None` if no blur explains the picture better than none.
    pub(in crate::imaging) fn run(
        &self,
        subject: &Subject,
        mut observer: Observer,
    ) -> Result<Option<Estimate>> {
        let side = self.side(subject.shorter_side())?;
        let weights = self.descend(subject, side, &mut observer)?;
        let rim =
            weights.indexed_iter().filter(|&((i, j), _)| i.min(j) == 0 || i.max(j) == side - 1);
        let is_cramped =
            rim.map(|(_, weight)| weight).sum::<f64>() > 0.03 && weights.nrows() == side;
        let weights = trimmed(&weights);
        let is_blurred = is_blur(subject, &weights);
        Ok(is_blurred.then_some(Estimate { weights, is_cramped }))
    }

    fn descend(
        &self,
        subject: &Subject,
        size: usize,
        observer: &mut Observer,
    ) -> Result<Array2<f64>> {
        let coarsest = ((size as f64 / COARSEST_SIDE).log2() * 2.0).ceil().max(0.0) as usize;
        let all_turns = (coarsest + 1) * TURNS;
        let mut weights = point(1);
        for scale in (0..=coarsest).rev() {
            let factor = SQRT_2.powi(scale as i32);
            let needed = (4 * reach(&weights) + 9).max(ROOMY);
            let side = ((size as f64 / factor).ceil() as usize).min(needed) | 1;
            weights =
                if scale == coarsest { point(side) } else { enlarged(&weights, SQRT_2, side) };
            let Some(view) = subject.view(factor, side) else { return Ok(point(1)) };
            let mut belief = view.belief(reach(&weights) + 2);
            if scale > 0 {
                weights = widened(&weights, WIDENING);
                belief *= &view.coherence();
            }
            let noise = white_noise(view.pixels.view());
            let mut alternation = Alternation::new(view.pixels.view(), belief.view(), weights);
            for turn in 0..TURNS {
                observer.cancellation().check()?;
                let done = ((coarsest - scale) * TURNS + turn) as f64 / (all_turns - 1) as f64;
                let lambda = LAMBDA.0 * (LAMBDA.1 / LAMBDA.0).powf(done);
                let lambda = lambda.max(LAMBDA_PER_VARIANCE * noise * noise);
                alternation.search(self.prior, lambda, turn + 1 == TURNS);
                observer.report(0.8 * done.powi(3));
            }
            weights = alternation.weights.clone();
            if scale == 0 {
                // The first lacks faint parts of the trail, and the second has some of the noise.
                weights = (weights + alternation.polished(noise)) / 2.0;
            }
        }
        Ok(narrowed(&centred(weights), SOFTNESS))
    }
}

/// Whether the kernel that was found is a blur, and not a trait of a sharp scene.
fn is_blur(subject: &Subject, weights: &Array2<f64>) -> bool {
    let side = weights.nrows();
    let is_crisp = subject.view(1.0, side).is_none_or(|view| view.crispness() > CRISP);
    let (least_radius, least_gain) = CONVINCING[usize::from(is_crisp)];
    let is_evident = |grain| {
        let evidence = subject.evidence(side, WIDTHS.0, grain);
        evidence.is_some_and(|mut evidence| evidence.gain(weights.view()).natural > least_gain)
    };
    radius(weights.view()) > least_radius
        && (is_evident(Grain::AsTaken) || (!is_crisp && is_evident(Grain::Dithered)))
}
