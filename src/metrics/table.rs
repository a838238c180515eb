//! The built-in metrics. A new one is an entry here and a name in `BUILT_IN`.

use super::aligned::psnr_aligned;
use super::format::Format::{Decimals, Digits, Exponent};
use super::image::{matthews, psnr, ssim, ssim_paper};
use super::metric::Better::{Higher, Lower};
use super::metric::Metric;
use super::metric::Score::{Image, Reported, Signal};
use super::signal::{distance, output_snr_db, relative_error, support_errors, support_f1};
use super::sources::{flux_error, invented_sources};

/// 1 for a run whose relative error is within the experiment's threshold, and otherwise 0.
pub(crate) static SUCCESS: Metric =
    Metric::new("success", "success rate", Decimals(2), Higher, Reported);
pub(crate) static RELATIVE_ERROR: Metric =
    Metric::new("relative_error", "relative error", Exponent(2), Lower, Signal(relative_error))
        .logarithmic();
pub(crate) static MISSING: Metric = Metric::new(
    "missing",
    "missing entries",
    Decimals(2),
    Lower,
    Signal(|x, truth| support_errors(x, truth).missing as f64),
);
pub(crate) static MISIDENTIFIED: Metric = Metric::new(
    "misidentified",
    "misidentified entries",
    Decimals(2),
    Lower,
    Signal(|x, truth| support_errors(x, truth).misidentified as f64),
);
pub(crate) static DISTANCE: Metric =
    Metric::new("distance", "error ‖x* − x‖₂", Decimals(3), Lower, Signal(distance));
static OUTPUT_SNR: Metric = Metric::new(
    "output_snr_db",
    "SNR of the answer (dB)",
    Decimals(2),
    Higher,
    Signal(output_snr_db),
);
static SUPPORT_F1: Metric =
    Metric::new("support_f1", "F1 of the support", Decimals(3), Higher, Signal(support_f1));
static TEST_ERROR: Metric =
    Metric::new("test_error", "relative test error", Decimals(3), Lower, Reported);
/// The distance, but the expected squared error for least squares on the true support.
static MSE: Metric =
    Metric::new("mse", "error ‖x* − x‖₂ (squared for the oracle)", Decimals(3), Lower, Reported);
static RESIDUAL: Metric =
    Metric::new("residual", "residual", Digits(3), Lower, Reported).logarithmic();
pub(crate) static OBJECTIVE: Metric =
    Metric::new("objective", "objective", Exponent(2), Lower, Reported).logarithmic();

pub(crate) static PSNR: Metric = Metric::new("psnr", "PSNR (dB)", Decimals(2), Higher, Image(psnr));
pub(crate) static SSIM: Metric = Metric::new("ssim", "SSIM", Decimals(3), Higher, Image(ssim));
static SSIM_PAPER: Metric = Metric::new(
    "ssim_paper",
    "SSIM with range 1",
    Decimals(3),
    Higher,
    Image(|image, truth, _| ssim_paper(image, truth)),
);
static PSNR_ALIGNED: Metric = Metric::new(
    "psnr_aligned",
    "PSNR after the best shift (dB)",
    Decimals(2),
    Higher,
    Image(psnr_aligned),
);
static INVENTED_SOURCES: Metric = Metric::new(
    "invented_sources",
    "invented sources",
    Decimals(1),
    Lower,
    Image(invented_sources),
);
static FLUX_ERROR: Metric = Metric::new(
    "flux_error",
    "relative error of the stars' light",
    Decimals(3),
    Lower,
    Image(flux_error),
);

static MATTHEWS: Metric = Metric::new(
    "matthews",
    "Matthews correlation",
    Decimals(3),
    Higher,
    Image(|image, truth, white| matthews(image, truth, white / 2.0)),
);

pub(crate) static ITERATIONS: Metric =
    Metric::new("iterations", "iterations", Decimals(0), Lower, Reported);
pub(crate) static SECONDS: Metric =
    Metric::new("seconds", "seconds", Decimals(4), Lower, Reported).logarithmic();
static ITERATIONS_TO_TOLERANCE: Metric = Metric::new(
    "iterations_to_tolerance",
    "iterations to the tolerance",
    Decimals(0),
    Lower,
    Reported,
);
static SECONDS_TO_TOLERANCE: Metric =
    Metric::new("seconds_to_tolerance", "seconds to the tolerance", Decimals(4), Lower, Reported)
        .logarithmic();

static BUILT_IN: &[&Metric] = &[
    &SUCCESS,
    &RELATIVE_ERROR,
    &MISSING,
    &MISIDENTIFIED,
    &DISTANCE,
    &OUTPUT_SNR,
    &SUPPORT_F1,
    &TEST_ERROR,
    &MSE,
    &RESIDUAL,
    &OBJECTIVE,
    &PSNR,
    &SSIM,
    &SSIM_PAPER,
    &PSNR_ALIGNED,
    &INVENTED_SOURCES,
    &FLUX_ERROR,
    &MATTHEWS,
    &ITERATIONS,
    &SECONDS,
    &ITERATIONS_TO_TOLERANCE,
    &SECONDS_TO_TOLERANCE,
];

impl Metric {
    /// Every built-in metric.
    pub fn built_in() -> &'static [&'static Metric] {
        BUILT_IN
    }

    /// The built-in metric of that name, or else one that is labelled with the name and has no
    /// better direction.
    pub fn named(name: &str) -> Self {
        match BUILT_IN.iter().find(|metric| metric.name == name) {
            Some(&metric) => metric.clone(),
            None => Self::unknown(name),
        }
    }
}
