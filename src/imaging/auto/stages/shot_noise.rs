//! Finds noise whose variance grows with the brightness, as it does where photons are counted.
//!
//! A straight line, variance = a + b·brightness, covers any gain, offset and read noise.

use ndarray::ArrayView2;

use crate::imaging::auto::linear::WienerFilter;

const LEVELS: usize = 24;
/// The brightest parts must have this many times the variance of the darkest.
const CONTRAST: f64 = 3.0;

/// The noise's variance at each pixel of the grid over its mean, unless it is about even.
pub(crate) fn relative_variances(
    filter: &mut WienerFilter,
    picture: ArrayView2<f64>,
) -> Option<Vec<f64>> {
    let WienerFilter { basis, response, signal, noise, data, .. } = filter;
    let noise_share = |i: usize| noise[i] / (response[i].norm_sqr() * signal[i] + noise[i]);
    let light = basis.inverse(|i| data[i] * (1.0 - noise_share(i)));
    // The high power keeps only those frequencies where next to nothing of the scene gets through.
    let residual = basis.inverse(|i| data[i] * noise_share(i).powi(8));

    let seen = filter.crop(&light);
    let darkest = seen.fold(f64::INFINITY, |least, &light| least.min(light));
    let range = seen.fold(0.0, |most, &light| (light - darkest).max(most));
    if range <= 0.0 || picture.len() < 1024 {
        return None;
    }
    let mut levels = [Level::default(); LEVELS];
    for (light, residual) in seen.iter().zip(filter.crop(&residual)) {
        let height = (light - darkest) / range;
        let level = &mut levels[((height.sqrt() * LEVELS as f64) as usize).min(LEVELS - 1)];
        *level = Level {
            count: level.count + 1.0,
            height: level.height + height,
            size: level.size + residual.abs(),
        };
    }
    let dark = darkest_share(&levels);
    if dark * CONTRAST > 1.0 {
        return None;
    }
    let variance = |light: f64| dark + (1.0 - dark) * ((light - darkest) / range).clamp(0.0, 1.0);
    let mean = seen.fold(0.0, |sum, &light| sum + variance(light)) / seen.len() as f64;
    Some(light.into_iter().map(|light| variance(light) / mean).collect())
}

/// Sums over the pixels of about one brightness.
#[derive(Clone, Copy, Default)]
struct Level {
    count: f64,
    /// The brightness, from 0 to 1.
    height: f64,
    /// The noise's absolute value.
    size: f64,
}

/// The likeliest ratio of the variance at height 0 to that at height 1, among powers of √2.
fn darkest_share(levels: &[Level]) -> f64 {
    let misfit = |dark: f64| {
        let (mut total, mut ratios, mut logs) = (0.0, 0.0, 0.0);
        for level in levels.iter().filter(|level| level.count > 0.0) {
            let model = dark + (1.0 - dark) * level.height / level.count;
            // Bounded weights keep a large clipped or flat area from deciding alone.
            let weight = level.count / (level.count + 500.0);
            total += weight;
            ratios += weight * (level.size / level.count).powi(2) / model;
            logs += weight * model.ln();
        }
        total * ratios.ln() + logs
    };
    let shares = (0..28).map(|step| 0.5_f64.powf(f64::from(step) / 2.0));
    shares.min_by(|&a, &b| misfit(a).total_cmp(&misfit(b))).unwrap_or(1.0)
}
