//! Judges a given kernel by the picture, and mends one that is turned or slightly off.
//!
//! The margins are in nats a pixel. `benches/quality/blind.py` counts how often they mislead.

use ndarray::{Array2, ArrayView2, s};

use super::evidence::{Evidence, Gain};
use super::subject::{Grain, Subject};
use super::weights::{Warp, radius};
use crate::imaging::auto::Imprint;
use crate::operator::Kernel;

/// A picture with fewer pixels a side than this, or than three kernels, is too small to judge one.
const LEAST_SIDE: usize = 48;
/// The part of the picture that is looked at is this wide, unless the kernel needs more.
const WIDTH: usize = 256;
/// What a turned kernel, and a warped one, must gain over the given one.
const TURN: Gain = Gain { natural: 0.02, isotropic: 0.003 };
const WARP: Gain = Gain { natural: 0.04, isotropic: 0.012 };
/// A smaller kernel cannot be warped on its pixels.
const LEAST_RADIUS: f64 = 1.8;
/// The first steps of the search for a warp, in the logarithm of the size and in degrees, and the
/// most of them that it takes.
const STEP: (f64, f64) = (0.06, 4.0);
const MOST_STEPS: usize = 4;
const WORTH_A_STEP: f64 = 0.02;
/// A kernel whose imprint has this slope has the right size and direction. With this weight too it is
/// not wrong, however unlike a photograph the scene is. Lower values would spare more wrong kernels.
const IMPRINTED: Imprint = Imprint { slope: 0.8, weight: 200.0 };

/// How a given kernel suits the picture.
pub(in crate::imaging) enum Fit {
    Plausible,
    /// It fits when turned by 180°, as here.
    Turned(Array2<f64>),
    /// It fits far better with a slightly different size or direction, as here.
    Warped(Array2<f64>, Warp),
    /// With the share of a restoration's change that is still worth keeping.
    Wrong(f64),
}

impl Subject {
    pub(in crate::imaging) fn judge(&self, kernel: &Kernel) -> Fit {
        let weights = kernel.weights();
        let side = weights.nrows().max(weights.ncols());
        if side == 1 || self.shorter_side() < LEAST_SIDE.max(3 * side) {
            return Fit::Plausible;
        }
        let imprint = self.imprint(kernel, 2 * WIDTH);
        let may_warp = imprint.slope < IMPRINTED.slope;
        let may_be_wrong = may_warp || imprint.weight < IMPRINTED.weight;
        let opinion = |grain| Some(examine(self.evidence(side, WIDTH, grain)?, weights, may_warp));
        let given = match opinion(Grain::AsTaken) {
            Some((Some(mended), _)) => return mended,
            Some((None, given)) if may_be_wrong && is_wrong(given) => given,
            _ => return Fit::Plausible,
        };
        match opinion(Grain::Dithered) {
            Some((Some(mended), _)) => mended,
            Some((None, second)) if confirms_wrong(second) => {
                Fit::Wrong((0.7 + 6.0 * given.natural).clamp(0.1, 1.0))
            }
            _ => Fit::Plausible,
        }
    }
}

/// A mended kernel that fits clearly better, if there is one, and the gain of the given one.
fn examine(mut evidence: Evidence, kernel: ArrayView2<f64>, may_warp: bool) -> (Option<Fit>, Gain) {
    let (given, turned) = (evidence.gain(kernel), kernel.slice(s![..;-1, ..;-1]));
    let is_better =
        |gain: Gain, margin| gain.beats(given, margin) && gain.isotropic > 0.0 && !is_wrong(gain);
    let is_lopsided = kernel.iter().zip(turned).any(|(a, b)| (a - b).abs() > 1e-9);
    if is_lopsided && is_better(evidence.gain(turned), TURN) {
        return (Some(Fit::Turned(turned.to_owned())), given);
    }
    let warped = (may_warp && radius(kernel) >= LEAST_RADIUS)
        .then(|| best_warp(&mut evidence, kernel, given));
    let warped = warped.filter(|&(_, gain)| is_better(gain, WARP));
    (warped.map(|(warp, _)| Fit::Warped(warp.apply(kernel), warp)), given)
}

fn is_wrong(gain: Gain) -> bool {
    gain.natural < -0.15 || (gain.natural < 0.05 && gain.isotropic < -0.02)
}

/// Dither shrinks all gains, so the bar is lower.
fn confirms_wrong(gain: Gain) -> bool {
    gain.natural < -0.05 || (gain.natural < 0.04 && gain.isotropic < -0.005)
}

/// A compass search, which ends at once if the kernel is better than its four neighbours.
fn best_warp(evidence: &mut Evidence, kernel: ArrayView2<f64>, given: Gain) -> (Warp, Gain) {
    let mut best = (Warp { factor: 1.0, degrees: 0.0 }, given);
    for pace in [1.0, 0.5, 0.25] {
        // The direction comes first, since a kernel that points wrongly fits better when it is shorter.
        for (growth, turn) in [(0.0, STEP.1 * pace), (STEP.0 * pace, 0.0)] {
            for sign in [1.0, -1.0] {
                let mut steps = 0;
                while steps < MOST_STEPS {
                    let Warp { factor, degrees } = best.0;
                    let warp = Warp {
                        factor: factor * (sign * growth).exp(),
                        degrees: degrees + sign * turn,
                    };
                    let gain = evidence.gain(warp.apply(kernel).view());
                    // A smaller kernel can gain merely by taking less of the scene's softness for blur.
                    let is_only_milder = growth > 0.0 && gain.isotropic <= best.1.isotropic;
                    if is_only_milder
                        || gain.natural + gain.isotropic
                            < best.1.natural + best.1.isotropic + WORTH_A_STEP * pace
                    {
                        break;
                    }
                    (best, steps) = ((warp, gain), steps + 1);
                }
                if steps > 0 {
                    break;
                }
            }
        }
        if best.1.isotropic < given.isotropic + WARP.isotropic / 3.0 {
            break;
        }
    }
    best
}
