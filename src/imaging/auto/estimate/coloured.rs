//! Notices noise that is not white, as in a picture that was compressed, enlarged, smoothed or demosaiced.
//!
//! Such noise is weak at the highest frequencies, where white noise is measured, so the rest of it
//! passes for a scene that grows stronger as the kernel's gain falls. Real scenes grow weaker with the
//! frequency. So the power at lower frequencies is a ceiling, and what far exceeds it is noise.

use super::periodogram::{Bin, RINGS, weighted_quantile};
use super::spectrum::Spectrum;
use crate::imaging::auto::tuning::tuned;

/// Power that is this many times that in the ring's dips of the gain, or in a ring further in, has
/// passed through the kernel, and is believed too.
const MODULATED: f64 = 4.0;
const PEAKED: f64 = 2.0;
/// Below this gain a peak is an echo of resampling, since no scene would be strong enough.
const FAINTEST: f64 = 1e-3;
/// The white fit stands unless the noise is this many times what it allows for.
const EXCESS: f64 = 2.0;
/// Noise would fill the dips of the gain, so power this many times that in a deeper dip is the scene's.
const UNFILLED: f64 = 100.0;
/// Fewer independent samples than this say too little.
const FEWEST: f64 = 12.0;
/// A scene may be much stronger in some directions, so each of this many has a ceiling too.
const SECTORS: usize = 8;

#[derive(Clone, Copy)]
#[cfg_attr(feature = "tuning", derive(serde::Serialize, serde::Deserialize))]
struct Criteria {
    /// Where the kernel's squared gain is above this, little is amplified and any power is believed.
    clear: f64,
    /// Power beyond the first limit shows that the noise is coloured. The second is tighter, and then
    /// finds its level. Tighter limits notice milder colour, and take more of a texture for noise.
    limits: [Limit; 2],
    /// The noise is white after all if this share of the frequencies has its fitted level, to within
    /// the factor e^`flatness`. A lower share spares more textures, and misses more colour.
    white_area: f64,
    flatness: f64,
    /// How much of the kernel's fitted error may explain the power in a ring that is not believed.
    explained: f64,
    /// The noise is stronger where it overtakes the scene than where it is seen alone. A larger
    /// factor is safer, and less sharp.
    margin: f64,
}

const CRITERIA: Criteria = Criteria {
    clear: 0.1,
    limits: [Limit { decay: 0.0, factor: 4.0 }, Limit { decay: 2.0, factor: 3.0 }],
    white_area: 0.4,
    flatness: 0.3,
    explained: 0.3,
    margin: 1.2,
};

/// How far a scene's power may go.
#[derive(Clone, Copy)]
#[cfg_attr(feature = "tuning", derive(serde::Serialize, serde::Deserialize))]
struct Limit {
    /// The ceiling falls as this power of the frequency.
    decay: f64,
    /// Power is noise if it is this many times what a scene at the ceiling would give.
    factor: f64,
}

/// The frequencies of one ring that have about the same gain. Its values are medians over the
/// directions, which stripes do not move.
struct Band {
    count: f64,
    gain: f64,
    power: f64,
    ceiling: f64,
    /// The power over that of a scene at the ceiling.
    excess: f64,
}

/// A bin, and the most power that the scene is taken to have there.
#[derive(Clone, Copy)]
struct Bounded<'a> {
    bin: &'a Bin,
    ceiling: f64,
}

/// The variance of the white noise that is as strong as the picture's noise where that matters, and
/// the bins that show the scene above it. `None` if the `white` fit explains the picture.
pub(super) fn level(
    bins: &[Bin],
    white: &Spectrum,
    rounding: f64,
    kernel_energy: f64,
) -> Option<(f64, Vec<Bin>)> {
    let criteria = tuned("coloured", CRITERIA);
    let kernel_error = credible_error(white, kernel_energy);
    let is_flat = |band: &&Band| (band.power / white.variance()).ln().abs() < criteria.flatness;
    let survey = |limit: Limit| {
        let rings = ceilings(bins, limit.decay, criteria.clear);
        let (mut variance, mut flat) = (0.0_f64, 0.0);
        for (ring, is_believed) in &rings {
            let bands = bands(ring);
            flat += bands.iter().filter(is_flat).map(|band| band.count).sum::<f64>();
            let share = if *is_believed { 1.0 } else { criteria.explained };
            let deepest = bands.first().map_or(0.0, |band| band.power);
            let is_suspect =
                |band: &&Band| band.excess > limit.factor && band.power < UNFILLED * deepest;
            for band in bands.iter().filter(is_suspect) {
                let at_least = band.power * (1.0 - 2.0 / band.count.sqrt());
                if at_least > EXCESS * (white.variance() + share * kernel_error * band.ceiling) {
                    variance = variance.max(band.power);
                }
            }
        }
        (variance, flat, rings)
    };
    let (seen, flat, _) = survey(criteria.limits[0]);
    let total: f64 = bins.iter().map(|bin| bin.count).sum();
    if seen == 0.0 || (flat > criteria.white_area * total && white.variance() > 3.0 * rounding) {
        return None;
    }
    let (variance, _, rings) = survey(criteria.limits[1]);
    let variance = criteria.margin * variance.max(seen);
    let all = rings.iter().flat_map(|(ring, _)| ring);
    let clear: Vec<_> =
        all.filter(|at| at.bin.gain() * at.ceiling > variance).map(|at| *at.bin).collect();
    (!clear.is_empty()).then_some((variance, clear))
}

/// The kernel's fitted error, or 0 if it is so large that it more likely stands for coloured noise.
/// Believing it gains about a decibel on a compressed picture, and can lose ten on an enlarged one.
fn credible_error(white: &Spectrum, kernel_energy: f64) -> f64 {
    /// No sensor's noise has so small a share of the picture's variance, so it has been smoothed away.
    const SMOOTHED: f64 = 1e-6;
    let largest_share = if white.variance() < SMOOTHED { 0.2 } else { 0.5 };
    if white.kernel_error() <= largest_share * kernel_energy { white.kernel_error() } else { 0.0 }
}

/// The bins of each ring with their ceilings, and whether the ring's own power set them.
fn ceilings(bins: &[Bin], decay: f64, clear: f64) -> Vec<(Vec<Bounded<'_>>, bool)> {
    let sector = |bin: &Bin| bin.sector(SECTORS);
    let (mut overall, mut by_sector, mut weakest) =
        (f64::INFINITY, [f64::INFINITY; SECTORS], f64::INFINITY);
    let ring = |index: usize| {
        let unbounded = |bin| Bounded { bin, ceiling: f64::INFINITY };
        let mut ring: Vec<_> =
            bins.iter().filter(|bin| bin.ring() == index).map(unbounded).collect();
        let total =
            |of: &dyn Fn(&Bin) -> f64| ring.iter().map(|at| at.bin.count * of(at.bin)).sum::<f64>();
        let (count, power, gain) = (total(&|_| 1.0), total(&|bin| bin.power), total(&Bin::gain));
        if count < FEWEST {
            return (ring, true);
        }
        // A dip is one only if the gain recovers further out. Noise can fall as steeply as a Gaussian.
        let beyond =
            bins.iter().filter(|bin| bin.ring() == index + 1).map(Bin::gain).fold(0.0, f64::max);
        let is_modulated = bands(&ring).split_last().is_some_and(|(top, dips)| {
            dips.iter()
                .any(|dip| top.power > MODULATED * dip.power && beyond > MODULATED * dip.gain)
        });
        let is_believed = gain / count > clear
            || is_modulated
            || (power / count > PEAKED * weakest && gain / count > FAINTEST);
        // The frequency grows as the square of a ring's number.
        let fall = ((index as f64 - 0.5) / (index as f64 + 0.5)).abs().powf(2.0 * decay);
        let next = |old: f64, own: f64| if is_believed { own } else { own.min(fall * old) };
        weakest = if is_believed { power / count } else { weakest.min(power / count) };
        overall = next(overall, power / gain);
        for (own, ceiling) in by_sector.iter_mut().enumerate() {
            let within =
                |of: fn(&Bin) -> f64| total(&|bin| if sector(bin) == own { of(bin) } else { 0.0 });
            *ceiling = next(*ceiling, within(|bin| bin.power) / within(Bin::gain));
        }
        ring.iter_mut().for_each(|at| at.ceiling = overall.max(by_sector[sector(at.bin)]));
        (ring, is_believed)
    };
    (0..RINGS).map(ring).collect()
}

/// Pools a ring's bins by factors of 4 in the gain, from the lowest up.
fn bands(ring: &[Bounded]) -> Vec<Band> {
    let level = |at: &Bounded| (at.bin.gain().max(1e-30).log2() / 2.0).floor() as i32;
    let mut sorted = ring.to_vec();
    sorted.sort_by_cached_key(level);
    let band = |members: &[Bounded]| {
        let count: f64 = members.iter().map(|at| at.bin.count).sum();
        let median = |of: fn(&Bounded) -> f64| {
            weighted_quantile(members.iter().map(|at| (of(at), at.bin.count)), 0.5)
        };
        let gain = median(|at| at.bin.gain())?;
        let (power, ceiling) = (median(|at| at.bin.power)?, median(|at| at.ceiling)?);
        let excess = median(|at| at.bin.power / (at.bin.gain() * at.ceiling))?;
        (count >= FEWEST).then_some(Band { count, gain, power, ceiling, excess })
    };
    sorted.chunk_by(|a, b| level(a) == level(b)).filter_map(band).collect()
}
