//! What a reconstruction returns.

use ndarray::{Array2, ArrayView2, Zip};
use num_complex::Complex64;
use serde_json::{Value, json};

use super::scores::Scores;
use crate::{Result, Status};

/// A reconstructed image, and how it was reached.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reconstruction {
    /// The name of the method.
    pub method: String,
    /// The method whose penalty `auto` chose.
    pub chosen: Option<String>,
    /// The image, or the real part of a complex one.
    pub image: Array2<f64>,
    /// The imaginary part of a complex image.
    pub imaginary: Option<Array2<f64>>,
    /// How the run ended. It is [`Status::Certified`] if few flat regions fit the data to rounding.
    pub status: Status,
    /// The number of iterations, with those that chose the settings.
    pub iterations: usize,
    /// The weight λ of the penalty, given or chosen. It is 0 if the data were taken as exact.
    pub lambda: Option<f64>,
    /// ‖Ax − b‖/‖b‖.
    pub residual: f64,
    /// The same on the data that were held out to choose the settings.
    pub held_out_error: Option<f64>,
    /// Sentences for the user, such as how λ was chosen.
    pub notes: Vec<String>,
    /// Reasons to doubt the input or the answer.
    pub warnings: Vec<String>,
    /// The time that the run took.
    pub seconds: f64,
    /// The place for its [scores](Self::score), which then join the [JSON](Self::json).
    pub scores: Option<Scores>,
}

impl Reconstruction {
    /// A real reconstruction with nothing more to report. The other fields can be set afterwards.
    pub fn new(
        method: impl Into<String>,
        image: Array2<f64>,
        status: Status,
        iterations: usize,
    ) -> Self {
        Self {
            method: method.into(),
            chosen: None,
            image,
            imaginary: None,
            status,
            iterations,
            lambda: None,
            residual: f64::NAN,
            held_out_error: None,
            notes: Vec::new(),
            warnings: Vec::new(),
            seconds: 0.0,
            scores: None,
        }
    }

    /// The image as complex numbers.
    pub fn complex(&self) -> Array2<Complex64> {
        match &self.imaginary {
            Some(imaginary) => {
                Zip::from(&self.image).and(imaginary).map_collect(|&re, &im| Complex64::new(re, im))
            }
            None => self.image.mapv(Complex64::from),
        }
    }

    /// What one would look at: a real image as it is, and the modulus of a complex one.
    pub fn picture(&self) -> Array2<f64> {
        if self.imaginary.is_some() {
            self.complex().mapv(Complex64::norm)
        } else {
            self.image.clone()
        }
    }

    /// Compares the image with a real or a complex reference.
    ///
    /// A complex image is compared by its modulus if the reference is real and nowhere negative. A
    /// reference that is finer by a whole factor is averaged down. One of whole numbers up to 255 or
    /// 65,535, as a picture holds, is read as running from 0 to 1 if that is nearer to the image.
    pub fn score<T: Copy + Into<Complex64>>(&self, reference: ArrayView2<T>) -> Result<Scores> {
        Scores::of(self.complex(), self.imaginary.is_some(), reference.mapv(Into::into))
    }

    /// Everything but the pixels, as `--json` prints it.
    pub fn json(&self) -> Value {
        let mut object = json!({
            "method": self.method,
            "chosen": self.chosen,
            "status": self.status.as_str(),
            "iterations": self.iterations,
            "lambda": self.lambda,
            "residual": self.residual,
            "held_out_error": self.held_out_error,
            "shape": self.image.shape(),
            "complex": self.imaginary.is_some(),
            "notes": self.notes,
            "warnings": self.warnings,
            "seconds": self.seconds,
        });
        if let Some(Scores { relative_error, psnr, ssim, matthews }) = self.scores {
            object["relative_error"] = json!(relative_error);
            (object["psnr"], object["ssim"]) = (json!(psnr), json!(ssim));
            object["matthews"] = json!(matthews);
        }
        object
    }
}
