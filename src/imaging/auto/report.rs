//! Sums up what was found in the tiles of a picture.

use ndarray::Array2;

use super::estimate::noise::Source;
use super::linear::{Observation, Safeguard};
use super::tile::Diagnostics;
use crate::Status;
use crate::imaging::{ImageProblem, Restoration};

pub(super) fn sum_up(
    method: String,
    problem: &ImageProblem,
    image: Array2<f64>,
    tiles: &[Diagnostics],
    bad_pixels: usize,
) -> Restoration {
    let stopped = tiles.iter().any(|tile| tile.stopped);
    let status = if stopped { Status::Stopped } else { Status::Converged };
    let rounds = tiles.iter().map(|tile| tile.rounds).max().unwrap_or(0);
    let mut restoration = Restoration::new(method, image, status, rounds);

    let mean = |of: fn(&Diagnostics) -> f64| tiles.iter().map(of).sum::<f64>() / tiles.len() as f64;
    let mostly = |is: fn(&Diagnostics) -> bool| {
        2 * tiles.iter().filter(|tile| is(tile)).count() >= tiles.len()
    };
    let noise = mean(|tile| tile.noise * tile.noise).sqrt();
    if problem.noise().is_none() {
        restoration.record_noise(noise);
    }
    restoration.kernel_error =
        mostly(|tile| tile.kernel_error > 0.0).then(|| mean(|tile| tile.kernel_error));

    let mut note = |text: &str| restoration.notes.push(text.into());
    if problem.noise().is_some() && tiles.iter().any(|tile| tile.source == Source::Rounding) {
        note(&format!("Raised the noise level to {noise:.3e}, since the pixels are rounded."));
    }
    if Observation::refutes_boundary(problem) {
        note("The picture does not wrap round, so its boundary was taken as unknown.");
    }
    if mostly(|tile| tile.source == Source::Coloured) {
        note(Source::COLOURED_NOTE);
    }
    if mostly(|tile| tile.shot_noise) {
        note("The noise grows with the brightness, as photon noise does.");
    }
    if restoration.kernel_error.is_some() && problem.kernel_error() == 0.0 {
        note("The picture is compressed or the kernel is inexact, so both were trusted less.");
    }
    if let Some(share) = tiles.iter().filter_map(|tile| tile.damping).reduce(f64::min) {
        note(&Safeguard::note(share));
    }
    record_bad_pixels(&mut restoration, bad_pixels);
    restoration
}

pub(super) fn record_bad_pixels(restoration: &mut Restoration, count: usize) {
    restoration.bad_pixels = count;
    if count > 0 {
        let (noun, them) = if count == 1 { ("pixel", "it") } else { ("pixels", "them") };
        restoration
            .notes
            .push(format!("Found {count} hot or dead {noun}, and treated {them} as not measured."));
    }
}

/// What was found in the luminance, with the noise of the colour that has these `weights` in the components.
pub(super) fn of_channel(components: &[Vec<Diagnostics>], weights: [f64; 3]) -> Vec<Diagnostics> {
    let tile = |(index, luminance): (usize, &Diagnostics)| {
        let parts =
            components.iter().zip(weights).map(|(tiles, weight)| weight * tiles[index].noise);
        Diagnostics { noise: parts.fold(0.0, f64::hypot), ..*luminance }
    };
    components[0].iter().enumerate().map(tile).collect()
}
