//! What a restorer returns.

use ndarray::Array2;

use crate::Status;

/// A restored image, and how it was reached.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Restoration {
    /// The name of the method.
    pub method: String,
    /// The answer, in the size and the units of the blurred image. It is not clipped.
    pub image: Array2<f64>,
    /// How the run ended.
    pub status: Status,
    /// The number of iterations run.
    pub iterations: usize,
    /// The weight λ of the penalty, whether given or chosen from the data.
    pub lambda: Option<f64>,
    /// ADMM's first ρ in the sense of the paper's tables, whether given or chosen from the data.
    pub rho: Option<f64>,
    /// The standard deviation of the noise, if the method estimated it.
    pub noise: Option<f64>,
    /// The hot, dead and impulse pixels that the method found, and treated as not measured.
    pub bad_pixels: usize,
    /// The kernel's squared error over its own sum of squares, if the method allowed for one.
    pub kernel_error: Option<f64>,
    /// Sentences for the user, such as how λ was chosen.
    pub notes: Vec<String>,
    /// The place among the notes of the one that only puts `noise` into words.
    pub(super) noise_note: Option<usize>,
}

impl Restoration {
    /// A restoration with nothing more to report. The other fields can be set afterwards.
    pub fn new(
        method: impl Into<String>,
        image: Array2<f64>,
        status: Status,
        iterations: usize,
    ) -> Self {
        Self {
            method: method.into(),
            image,
            status,
            iterations,
            lambda: None,
            rho: None,
            noise: None,
            bad_pixels: 0,
            kernel_error: None,
            notes: Vec::new(),
            noise_note: None,
        }
    }

    /// The notes that add something to the other fields, for a summary that shows those too.
    pub fn remarks(&self) -> impl Iterator<Item = &String> {
        let notes = self.notes.iter().enumerate();
        notes.filter(|&(index, _)| Some(index) != self.noise_note).map(|(_, note)| note)
    }

    /// Records an estimate of the noise, as a number and as a note.
    pub(super) fn record_noise(&mut self, sd: f64) {
        (self.noise, self.noise_note) = (Some(sd), Some(self.notes.len()));
        self.notes.push(Self::noise_in_words(sd));
    }

    /// Changes the unit of the estimated noise.
    pub(super) fn restate_noise(&mut self, factor: f64) {
        self.noise = self.noise.map(|sd| sd * factor);
        if let Some((sd, index)) = self.noise.zip(self.noise_note) {
            self.notes[index] = Self::noise_in_words(sd);
        }
    }

    fn noise_in_words(sd: f64) -> String {
        format!("Estimated a noise level of {sd:.3e}.")
    }
}
