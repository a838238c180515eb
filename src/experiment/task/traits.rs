//! Generators and scorers that a user writes in Rust.

use ndarray::Array1;

use crate::Result;
use crate::experiment::spec::Setting;
use crate::recovery::Problem;
use crate::trial::Trial;

/// Named arrays, as another program gets them.
pub(crate) type Arrays = Vec<(&'static str, ndarray::ArrayD<f64>)>;

/// Draws the trials of an experiment. Any function of a setting and a seed is one.
///
/// ```
/// use ratioprox::experiment::{Answer, Setting};
/// use ratioprox::prelude::*;
///
/// fn spikes(setting: &Setting, seed: u64) -> Result<Trial> {
///     let mut rng = Rng::new(seed);
///     let a = Array2::from_shape_simple_fn((20, 50), || rng.sign());
///     let mut x = Array1::zeros(50);
///     x[rng.below(50)] = setting.number("height")?;
///     let b = a.dot(&x);
///     Trial::new(Problem::new(a, b)?, x)
/// }
///
/// fn largest_error(answer: &Answer) -> Result<Vec<(String, f64)>> {
///     let errors = answer.x - answer.truth;
///     Ok(vec![("largest_error".into(), errors.fold(0.0, |most, e| e.abs().max(most)))])
/// }
///
/// let spec = Spec::new("spikes").free_grid("height", [1, 10]).trials(3).method("l1");
/// let results = Experiment::new(spec).generator(spikes).scorer(largest_error).run()?;
/// assert!(results.rows().iter().all(|row| row.number("largest_error").unwrap() < 1e-6));
/// # Ok::<(), Error>(())
/// ```
pub trait Generator: Send + Sync {
    /// One trial, which must depend on the setting and the seed alone.
    fn draw(&self, setting: &Setting, seed: u64) -> Result<Trial>;
}

impl<F: Fn(&Setting, u64) -> Result<Trial> + Send + Sync> Generator for F {
    fn draw(&self, setting: &Setting, seed: u64) -> Result<Trial> {
        self(setting, seed)
    }
}

/// Gives an answer scores, each of which becomes a column. Any function of an [`Answer`] is one:
/// see [`Generator`] for an example.
pub trait Scorer: Send + Sync {
    /// The name and the value of each score.
    fn score(&self, answer: &Answer) -> Result<Vec<(String, f64)>>;
}

impl<F: Fn(&Answer) -> Result<Vec<(String, f64)>> + Send + Sync> Scorer for F {
    fn score(&self, answer: &Answer) -> Result<Vec<(String, f64)>> {
        self(answer)
    }
}

/// What a [`Scorer`] is shown.
#[non_exhaustive]
pub struct Answer<'a> {
    /// The method's answer, which is zero if it gave none. An image is listed row by row.
    pub x: &'a Array1<f64>,
    /// The true signal or image, likewise.
    pub truth: &'a Array1<f64>,
    /// The length of a signal, or the rows and columns of an image.
    pub shape: &'a [usize],
    /// A and b, if the trial is a signal.
    pub problem: Option<&'a Problem>,
    /// The trial's setting.
    pub setting: &'a Setting,
    /// A seed for this trial, the same for every method.
    pub seed: u64,
    pub(crate) arrays: &'a dyn Fn() -> Result<Arrays>,
}
