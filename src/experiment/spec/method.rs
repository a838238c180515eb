//! One method of a spec: its label, its solver, its parameters and what it may know.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};

use super::grid::{Grid, one_or_many};
use super::is_default;

/// The solver name of least squares on the true support.
pub(crate) const ORACLE: &str = "oracle";

/// A method with its parameters, as a `[[method]]` table of a spec gives it.
///
/// ```
/// use ratioprox::experiment::Method;
///
/// let sweep = Method::new("h2-apg").label("h2-apg-from-l-a1").start("l-a1").lambdas([1e-4, 1e-3]);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Method {
    /// The label in the `method` column.
    pub(crate) name: String,
    /// The solver or restorer, where it differs from the label.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) solver: Option<String>,
    /// A sentence for the reader.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) note: String,
    /// `zero`, an earlier method of the spec, or a built-in method with its defaults.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) start: Option<String>,
    /// Whether the start is first moved into the ball of allowed residuals.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) feasible_start: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) knows: Option<Knowledge>,
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "sweep")]
    pub(crate) lambda: Vec<f64>,
    #[serde(default, skip_serializing_if = "is_default", deserialize_with = "sweep")]
    pub(crate) rho: Vec<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) max_iter: Option<usize>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) tol: Option<f64>,
    /// The table that gives the parameters which the method itself leaves out.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) table: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) rescale: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) refit: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) nonnegative: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) boundary: Option<String>,
    /// The paper's stop for images, which looks at the true image.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) oracle_stop: Option<OracleStop>,
    /// Serves as a start, and has no rows.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) hidden: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) source: Source,
    /// The name under which rows of a user's own code may be reused.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) version: Option<String>,
}

/// An empty list would pass for a key that was left out.
fn sweep<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<f64>, D::Error> {
    let values = one_or_many(deserializer)?;
    match values.is_empty() {
        true => Err(D::Error::custom("the list has no values; leave the key out for the default")),
        false => Ok(values),
    }
}

/// What a method is told about the noise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Knowledge {
    Nothing,
    /// Its standard deviation.
    Noise,
    /// That, and 1.2 times the norm of the noise that was drawn, as in the paper's Table 2.
    Sigma,
}

/// The [`Oracle`](crate::imaging::Oracle) of a spec.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum OracleStop {
    FirstDrop,
    BestIterate,
}

/// Where a method's answers come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Source {
    #[default]
    Builtin,
    /// A `Solver` or `Restorer` of the user's.
    Library,
    /// Files that another program wrote.
    Answers,
}

/// One line of a table of parameters. The first line that admits a setting applies to it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Case {
    pub(crate) when: Grid,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) lambda: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) rho: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) max_iter: Option<usize>,
}

impl Method {
    /// The method of that name, with its defaults.
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// Gives the rows another label than the solver's name.
    pub fn label(self, label: &str) -> Self {
        Self { solver: Some(self.solver_name().into()), name: label.into(), ..self }
    }

    /// Starts from `zero`, from an earlier method of the spec, or from a built-in method.
    pub fn start(self, start: &str) -> Self {
        Self { start: Some(start.into()), ..self }
    }

    /// Sets the penalty's weight λ.
    pub fn lambda(self, lambda: f64) -> Self {
        self.lambdas([lambda])
    }

    /// Runs the method once for each λ.
    pub fn lambdas(self, lambdas: impl IntoIterator<Item = f64>) -> Self {
        Self { lambda: lambdas.into_iter().collect(), ..self }
    }

    /// Sets ADMM's ρ.
    pub fn rho(self, rho: f64) -> Self {
        Self { rho: vec![rho], ..self }
    }

    /// Sets the tolerance and the iteration limit.
    pub fn stop(self, stop: crate::Stop) -> Self {
        Self { tol: stop.tolerance, max_iter: stop.max_iterations, ..self }
    }

    /// Solves with b scaled to a peak of 1, and scales the answer back.
    pub fn rescale(self) -> Self {
        Self { rescale: true, ..self }
    }

    /// Ends with least squares on the support that was found.
    pub fn refit(self) -> Self {
        Self { refit: true, ..self }
    }

    /// Names the version of your own solver or restorer. A stored run reuses its rows only under the
    /// same version, and never if it has none.
    pub fn version(self, version: &str) -> Self {
        Self { version: Some(version.into()), ..self }
    }

    pub(crate) fn solver_name(&self) -> &str {
        self.solver.as_deref().unwrap_or(&self.name)
    }

    /// How many runs its lists of λ and ρ make of it.
    pub(crate) fn variants(&self) -> usize {
        self.lambda.len().max(1).saturating_mul(self.rho.len().max(1))
    }

    /// Whether the method looks at the truth, and so is no method for real data.
    pub(crate) fn sees_truth(&self) -> bool {
        self.oracle_stop.is_some()
            || (self.source == Source::Builtin && self.solver_name() == ORACLE)
    }
}

impl From<&str> for Method {
    fn from(name: &str) -> Self {
        Self::new(name)
    }
}
