//! What `deblur` says and draws.

use ndarray::{Array3, Axis};
use serde_json::{Value, json};

use super::Outcome;
use super::reference::Scores;
use super::rounding::Loss;
use crate::cli::console::{say, warn};
use crate::cli::summary::{count, ending, warn_if_unfinished};
use crate::imaging::Restoration;
use crate::io::Image;
use crate::operator::Kernel;
use crate::plot::{Figure, Gallery};

/// Planes that get a line of their own.
const MOST_LISTED: usize = 12;

fn values(run: &Restoration) -> [(&str, Option<f64>); 3] {
    [("lambda", run.lambda), ("rho", run.rho), ("estimated noise", run.noise)]
}

pub(super) fn summary(outcome: &Outcome, blurred: &Image, scores: Option<Scores>) {
    let runs = &outcome.result.channels;
    let (first, seconds) = (&runs[0], outcome.time.as_secs_f64());
    let is_single = runs.len() == 1;
    let own = if is_single { &values(first)[..] } else { &[] };
    say(format_args!(
        "{}: {} ({seconds:.2} s)",
        first.method,
        ending(outcome.result.status(), outcome.result.iterations(), own)
    ));
    let is_common = |note: &&String| runs.iter().all(|run| run.notes.contains(note));
    first.remarks().filter(is_common).for_each(|note| say(format_args!("  note: {note}")));
    for (index, run) in runs.iter().enumerate().take(MOST_LISTED) {
        if !is_single {
            say(format_args!(
                "  plane {}: {}",
                index + 1,
                ending(run.status, run.iterations, &values(run))
            ));
        }
        for note in run.remarks().filter(|note| !is_common(note)) {
            say(format_args!("    note: {note}"));
        }
    }
    if runs.len() > MOST_LISTED {
        say(format_args!("  and {} more; --json lists them all", runs.len() - MOST_LISTED));
    }
    if let Some(Scores { psnr, ssim, white }) = scores {
        say(format_args!(
            "against the reference: PSNR {psnr:.2} dB, SSIM {ssim:.4} (white is {white})"
        ));
    }
    outcome.result.psf.warnings.iter().for_each(warn);
    warn_if_unfinished(outcome.result.status());
    if let Some((index, Loss { error, shift, spread })) = outcome.rounded {
        let plane = if is_single { "the answer".into() } else { format!("plane {}", index + 1) };
        warn(format_args!(
            "rounding to integers changes {plane} by {error:.2} a pixel and its mean by \
             {shift:+.2}, while its standard deviation is only {spread:.2}; --float avoids that"
        ));
    }
    if outcome.clipped > 0 {
        let total: usize = blurred.shapes().iter().map(|(rows, columns)| rows * columns).sum();
        let (clipped, percent) =
            (count(outcome.clipped, "pixel value"), 100.0 * outcome.clipped as f64 / total as f64);
        warn(format_args!(
            "clipped {clipped} ({percent:.2}%) to the range of the depth; --float keeps them"
        ));
    }
}

pub(super) fn json(outcome: &Outcome, scores: Option<Scores>) -> Value {
    let mut object = outcome.result.to_json();
    object["seconds"] = json!(outcome.time.as_secs_f64());
    object["clipped"] = json!(outcome.clipped);
    if let Some(scores) = scores {
        (object["psnr"], object["ssim"]) = (json!(scores.psnr), json!(scores.ssim));
    }
    object
}

/// The first page before and after, on one scale of grey, and the kernel.
pub(super) fn figure(blurred: &Image, restored: &Image, scale: f64, kernel: &Kernel) -> Figure {
    let page = |image: &Image, scale: f64| {
        let (rows, columns) = image.shapes()[0];
        let mut pixels = Array3::zeros((rows, columns, if image.colours() == 3 { 3 } else { 1 }));
        for (index, mut channel) in pixels.axis_iter_mut(Axis(2)).enumerate() {
            channel.assign(
                &image.plane(index).mapv_into(|v| if v.is_nan() { 0.0 } else { v / scale }),
            );
        }
        pixels
    };
    let gallery = Gallery::new().image("Blurred", &page(blurred, 1.0));
    let label = format!("Kernel, {}×{}", kernel.shape().0, kernel.shape().1);
    gallery
        .image("Restored", &page(restored, scale))
        .aside(&label, kernel.weights())
        .zoom()
        .figure()
}
