//! How far a rerun may be from a stored value.

use crate::experiment::rows::Value;

#[derive(Clone, Copy)]
pub(super) enum Tolerance {
    /// For signals, which have the same bits everywhere.
    None,
    /// For images on the same kind of processor, whose system may have another sine and cosine.
    Rounding,
    /// For images under an FFT that rounds differently, which an ill-conditioned blur magnifies.
    OtherProcessor,
}

impl Tolerance {
    pub(super) fn allows(self, column: &str, stored: &Value, rerun: &Value) -> bool {
        let is_close =
            |(a, b): (f64, f64)| a.is_finite() && (a - b).abs() <= self.around(column, a);
        stored.matches(rerun) || stored.number().zip(rerun.number()).is_some_and(is_close)
    }

    fn around(self, column: &str, value: f64) -> f64 {
        match (self, column) {
            (Self::None, _) => 0.0,
            (Self::Rounding, _) => 1e-10 * value.abs(),
            (Self::OtherProcessor, "psnr") => {
                // The error of a nearly perfect answer is itself rounding.
                let rms_error = 255.0 * libm::exp10(-value / 20.0);
                (20.0 * libm::log10(1.0 + 1e-6 / rms_error)).max(1e-3)
            }
            (Self::OtherProcessor, "ssim" | "ssim_paper") => 1e-4,
            (Self::OtherProcessor, _) => 1e-3 * value.abs().max(1.0),
        }
    }
}
