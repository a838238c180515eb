//! One method of a spec: its label, its solver, its parameters and what it may know.

use std::collections::BTreeMap;

use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::grid::Grid;
use super::plugin::FileFormat;
use crate::experiment::rows::Value;
use crate::experiment::support::is_default;

/// The keys that a user may give a method, beside the parameters.
pub(super) const KEYS: &[&str] = &[
    "name",
    "solver",
    "note",
    "start",
    "feasible_start",
    "knows",
    "table",
    "boundary",
    "psf",
    "edge_prior",
    "light",
    "colours",
    "oracle_stop",
    "hidden",
    "command",
    "parameters",
    "inputs",
    "format",
    "timeout",
];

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
    /// The values of each parameter that [`Parameters`](crate::solve::Parameters) declares.
    #[serde(flatten, serialize_with = "write_options")]
    pub(crate) options: Grid,
    /// The program that is the method, if it is not one of ours.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) command: Option<String>,
    /// The values of parameters of any name.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) parameters: Grid,
    /// More files that the command depends on.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) inputs: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) format: Option<FileFormat>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) timeout: Option<f64>,
    /// The table that gives the parameters which the method itself leaves out.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) table: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) boundary: Option<String>,
    /// Whether the kernel is `trusted`, `checked`, or estimated as `auto` or `auto:SIZE`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) psf: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) edge_prior: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) light: Option<String>,
    /// Whether colours are restored as one `joint` picture, or `apart`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) colours: Option<String>,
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
    /// The folder of its answers, if another program wrote them.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) answers: Option<String>,
}

/// Reads a spec's methods. A `command` implies its source.
pub(super) fn with_sources<'de, D: Deserializer<'de>>(reader: D) -> Result<Vec<Method>, D::Error> {
    let mut methods = Vec::<Method>::deserialize(reader)?;
    for method in methods.iter_mut().filter(|method| method.command.is_some()) {
        method.source = Source::Command;
    }
    Ok(methods)
}

/// A manifest has `lambda` and `rho` as lists, and any other single value by itself.
fn write_options<S: Serializer>(options: &Grid, serializer: S) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(None)?;
    for (name, values) in options.iter() {
        match values {
            [value] if !["lambda", "rho"].contains(&name) => map.serialize_entry(name, value)?,
            _ => map.serialize_entry(name, values)?,
        }
    }
    map.end()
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
    /// A program that takes jobs.
    Command,
}

/// One line of a table of parameters. The first line that admits a setting applies to it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Case {
    #[serde(default)]
    pub(crate) when: Grid,
    #[serde(flatten)]
    pub(crate) parameters: BTreeMap<String, Value>,
}

impl Method {
    /// The method of that name, with its defaults.
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// Makes it a program in any language. `docs/own-code.md` says what that reads and writes.
    pub fn command(self, command: &str) -> Self {
        Self { command: Some(command.into()), source: Source::Command, ..self }
    }

    /// Sets a parameter, and runs the method once for each of its values.
    pub fn parameter<V: Into<Value>>(
        mut self,
        name: &str,
        values: impl IntoIterator<Item = V>,
    ) -> Self {
        self.options.remove(name);
        self.parameters.set(name, values.into_iter().map(Into::into).collect());
        self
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
        self.with("lambda", lambdas)
    }

    /// Sets ADMM's ρ.
    pub fn rho(self, rho: f64) -> Self {
        self.with("rho", [rho])
    }

    /// Sets the tolerance and the iteration limit.
    pub fn stop(self, stop: crate::Stop) -> Self {
        self.with("tol", stop.tolerance).with("max_iter", stop.max_iterations)
    }

    /// Solves with b scaled to a peak of 1, and scales the answer back.
    pub fn rescale(self) -> Self {
        self.with("rescale", [true])
    }

    /// Ends with least squares on the support that was found.
    pub fn refit(self) -> Self {
        self.with("refit", [true])
    }

    /// Names the version of your own solver or restorer. A stored run reuses its rows only under the
    /// same version, and never if it has none.
    pub fn version(self, version: &str) -> Self {
        Self { version: Some(version.into()), ..self }
    }

    pub(crate) fn solver_name(&self) -> &str {
        self.solver.as_deref().unwrap_or(&self.name)
    }

    /// Sets the values of a parameter, or leaves it to the method if there are none.
    fn with<V: Into<Value>>(mut self, name: &str, values: impl IntoIterator<Item = V>) -> Self {
        match values.into_iter().map(Into::into).collect::<Vec<_>>() {
            values if values.is_empty() => self.options.remove(name),
            values => self.options.set(name, values),
        }
        self
    }

    /// The parameters that are set, with their values.
    pub(crate) fn given(&self) -> impl Iterator<Item = (&'static str, &[Value])> {
        self.options.iter().chain(self.parameters.iter())
    }

    pub(crate) fn values(&self, parameter: &str) -> &[Value] {
        self.given().find(|(name, _)| *name == parameter).map_or(&[], |(_, values)| values)
    }

    /// The parameters that have several values.
    pub(crate) fn sweeps(&self) -> Vec<(&'static str, &[Value])> {
        self.given().filter(|(_, values)| values.len() > 1).collect()
    }

    /// How many runs its sweeps make of it.
    pub(crate) fn variants(&self) -> usize {
        self.given().fold(1, |product, (_, values)| product.saturating_mul(values.len().max(1)))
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
