//! What is known of a column of scores: its name, its label, its rounding and which way is better.

use std::borrow::Cow;

use ndarray::{Array1, ArrayView2};
use serde::{Deserialize, Serialize};

use super::format::Format;
use crate::Result;

/// Which end of a metric's scale is the good one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Better {
    /// As with the PSNR.
    Higher,
    /// As with an error or a time.
    Lower,
}

/// A number that rows hold and that figures, tables and claims summarise.
///
/// ```
/// use ratioprox::metrics::{Better, Metric};
///
/// assert_eq!(Metric::named("psnr").better(), Some(Better::Higher));
/// let own = Metric::named("gain").labelled("gain (dB)").with_better(Better::Higher);
/// assert_eq!((own.name(), own.label()), ("gain", "gain (dB)"));
/// ```
#[derive(Clone, Debug)]
pub struct Metric {
    pub(crate) name: Cow<'static, str>,
    pub(crate) label: Cow<'static, str>,
    pub(crate) format: Format,
    pub(crate) better: Option<Better>,
    /// Whether its values spread over decades, and so want a logarithmic axis.
    pub(crate) is_logarithmic: bool,
    pub(crate) score: Score,
}

/// How a metric's value comes from an answer and the truth, in that order.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Score {
    /// It does not: the method, the runner or a user's scorer reports it.
    Reported,
    Signal(fn(&Array1<f64>, &Array1<f64>) -> f64),
    /// The last argument is the value of white.
    Image(fn(ArrayView2<f64>, ArrayView2<f64>, f64) -> Result<f64>),
}

impl Metric {
    /// A built-in metric. It takes effect once it is in the list of `table.rs`.
    pub(crate) const fn new(
        name: &'static str,
        label: &'static str,
        format: Format,
        better: Better,
        score: Score,
    ) -> Self {
        let (name, label) = (Cow::Borrowed(name), Cow::Borrowed(label));
        Self { name, label, format, better: Some(better), is_logarithmic: false, score }
    }

    pub(crate) const fn logarithmic(mut self) -> Self {
        self.is_logarithmic = true;
        self
    }

    /// A column of which only the name is known.
    pub(super) fn unknown(name: &str) -> Self {
        Self {
            name: name.to_string().into(),
            label: name.to_string().into(),
            format: Format::Digits(3),
            better: None,
            is_logarithmic: false,
            score: Score::Reported,
        }
    }

    /// Sets the words that name it for a reader.
    #[must_use]
    pub fn labelled(self, label: &str) -> Self {
        Self { label: label.to_string().into(), ..self }
    }

    /// Says which way is better.
    #[must_use]
    pub fn with_better(self, better: Better) -> Self {
        Self { better: Some(better), ..self }
    }

    /// The name of its column.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its name within a sentence.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// Which way is better, if that is known.
    pub fn better(&self) -> Option<Better> {
        self.better
    }

    /// Its value for a recovered signal, if the two signals decide it.
    pub fn of_signal(&self, x: &Array1<f64>, truth: &Array1<f64>) -> Option<f64> {
        match self.score {
            Score::Signal(score) => Some(score(x, truth)),
            _ => None,
        }
    }

    /// Its value for a restored image in which white is `peak`, if the two images decide it.
    pub fn of_image(
        &self,
        image: ArrayView2<f64>,
        truth: ArrayView2<f64>,
        peak: f64,
    ) -> Option<Result<f64>> {
        match self.score {
            Score::Image(score) => Some(score(image, truth, peak)),
            _ => None,
        }
    }
}

impl PartialEq for Metric {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}
