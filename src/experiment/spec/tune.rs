//! A spec's `[tune]` table.

use serde::{Deserialize, Serialize};

use crate::experiment::support::is_default;
use crate::metrics::Better;

const DEFAULT_TRIALS: usize = 5;

/// How the parameters of each method that sweeps any are chosen, on trials of their own.
///
/// ```
/// use ratioprox::experiment::{Method, Spec, Tune};
///
/// let spec = Spec::new("tuned")
///     .grid("matrix", ["gaussian"])?
///     .grid("m", [20])?
///     .grid("n", [40])?
///     .grid("s", [2])?
///     .grid("noise", [0.1])?
///     .method(Method::new("l1").lambdas([1e-3, 0.5, 100.0]))
///     .tuned(Tune::minimise("relative_error").trials(3));
/// let results = spec.run()?;
/// assert_eq!(results.choices()[0].parameters["lambda"].number(), Some(0.5));
/// # Ok::<(), ratioprox::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tune {
    #[serde(default = "default_trials")]
    pub(crate) trials: usize,
    #[serde(default, alias = "maximize", skip_serializing_if = "is_default")]
    pub(super) maximise: Option<String>,
    #[serde(default, alias = "minimize", skip_serializing_if = "is_default")]
    pub(super) minimise: Option<String>,
    /// The keys of the grid for each of whose values a choice is made.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) per: Vec<String>,
}

fn default_trials() -> usize {
    DEFAULT_TRIALS
}

impl Tune {
    /// Chooses the parameters under which this column has the largest mean.
    pub fn maximise(metric: &str) -> Self {
        Self { trials: DEFAULT_TRIALS, maximise: Some(metric.into()), minimise: None, per: vec![] }
    }

    /// Chooses the parameters under which this column has the smallest mean.
    pub fn minimise(metric: &str) -> Self {
        Self { trials: DEFAULT_TRIALS, maximise: None, minimise: Some(metric.into()), per: vec![] }
    }

    /// Sets the number of tuning trials of each setting, which is 5 at first.
    pub fn trials(self, trials: usize) -> Self {
        Self { trials, ..self }
    }

    /// Chooses anew for each value of this key of the grid.
    pub fn per(mut self, key: &str) -> Self {
        self.per.push(key.into());
        self
    }

    pub(crate) fn metric(&self) -> &str {
        self.maximise.as_deref().or(self.minimise.as_deref()).unwrap_or_default()
    }

    pub(crate) fn better(&self) -> Better {
        if self.maximise.is_some() { Better::Higher } else { Better::Lower }
    }
}
