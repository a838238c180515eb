//! The spec itself, and how to build one in code.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::figure::{FigureHints, MetricHints};
use super::grid::Grid;
use super::key::Key;
use super::measure::Measure;
use super::method::{Case, Method, ORACLE, with_sources};
use super::plugin::{FileFormat, Plugin};
use super::tune::Tune;
use crate::experiment::rows::Value;
use crate::experiment::support::is_default;
use crate::{Error, Result};

/// The description of an experiment, read from TOML or built in code. `docs/formats.md` gives every key.
///
/// ```
/// use ratioprox::experiment::{Method, Spec};
///
/// let spec = Spec::new("coherence")
///     .grid("matrix", ["dct"])?
///     .grid("m", [32])?
///     .grid("n", [256])?
///     .grid("e", [1, 10])?
///     .grid("s", [2, 6])?
///     .trials(10)
///     .method("l1")
///     .method(Method::new("h2-apg").lambda(1e-4).start("l1"));
/// assert_eq!(spec.axes(), ["e", "s"]);
/// # Ok::<(), ratioprox::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Spec {
    pub(crate) id: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) title: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) description: String,
    #[serde(default = "one")]
    pub(crate) trials: usize,
    /// Whether `--trials` leaves the number of trials alone.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) fixed_trials: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) measure: Option<Measure>,
    #[serde(default)]
    pub(crate) grid: Grid,
    #[serde(default, rename = "method", deserialize_with = "with_sources")]
    pub(crate) methods: Vec<Method>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) generator: Option<Plugin>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) scorer: Option<Plugin>,
    /// More files that the generator and the scorer depend on.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) inputs: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) format: FileFormat,
    /// The seconds that a command may take for one job.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) timeout: Option<f64>,
    /// Built-in metrics that the rows have beside the usual ones.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) scores: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) success_threshold: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) metrics: BTreeMap<String, MetricHints>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) tune: Option<Tune>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) keep_answers: bool,
    /// Parameters that depend on the setting, for the methods that name a table.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) tables: BTreeMap<String, Vec<Case>>,
    /// The settings whose pictures are kept.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) samples: Option<Grid>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) figure: FigureHints,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) quick: Option<Quick>,
    /// Whether the spec ships with the program, and its grid is as it was written.
    #[serde(default, rename = "builtin", skip_serializing_if = "is_default")]
    pub(crate) shipped: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(super) reduced: bool,
    /// Where the files that the grid names are looked for.
    #[serde(skip)]
    pub(crate) folder: std::path::PathBuf,
    #[serde(skip)]
    pub(super) written: Written,
}

/// A spec's text, kept so that a mistake found later gets its line. It is no part of the spec's value.
#[derive(Clone, Default)]
pub(super) struct Written(pub(super) Arc<str>);

impl PartialEq for Written {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl fmt::Debug for Written {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("..")
    }
}

/// What `--quick` replaces.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Quick {
    trials: Option<usize>,
    pub(super) grid: Grid,
}

fn one() -> usize {
    1
}

impl Spec {
    /// An empty spec with one trial. The `id` names its result files.
    pub fn new(id: &str) -> Self {
        Self { id: id.into(), trials: 1, ..Self::default() }
    }

    /// Sets the values that one key of the grid takes.
    pub fn grid<V: Into<Value>>(
        mut self,
        key: &str,
        values: impl IntoIterator<Item = V>,
    ) -> Result<Self> {
        if self.generator.is_none() {
            Key::new(key).check()?;
        }
        self.set_grid(key, values.into_iter().map(Into::into).collect());
        Ok(self)
    }

    pub(super) fn set_grid(&mut self, key: &str, values: Vec<Value>) {
        self.grid.set(key, values);
        self.shipped = false;
        self.written = Written::default();
    }

    /// Adds the columns of built-in metrics, such as `output_snr_db`, to the usual ones.
    pub fn scores(self, names: &[&str]) -> Self {
        Self { scores: names.iter().map(ToString::to_string).collect(), ..self }
    }

    /// Sets the largest relative error that counts as a success, which is 0.005 at first.
    pub fn succeeds_within(self, threshold: f64) -> Self {
        Self { success_threshold: Some(threshold), ..self }
    }

    /// Chooses the parameters of each method that sweeps any, on trials of their own.
    pub fn tuned(self, tune: Tune) -> Self {
        Self { tune: Some(tune), ..self }
    }

    /// Keeps every answer with its row, so that a new metric reruns no method.
    pub fn keep_answers(self) -> Self {
        Self { keep_answers: true, ..self }
    }

    /// Sets the number of trials of each setting.
    pub fn trials(mut self, trials: usize) -> Self {
        self.reduced |= self.shipped && trials < self.trials;
        self.trials = trials;
        self
    }

    /// Adds a method: a [`Method`], or just the name of a built-in one.
    pub fn method(mut self, method: impl Into<Method>) -> Self {
        self.methods.push(method.into());
        self
    }

    /// Keeps the rows of the named methods alone. The others still run where one of these starts from them.
    pub fn only_methods(mut self, names: &[&str]) -> Result<Self> {
        let known = self.method_names();
        if let Some(name) = names.iter().find(|name| !known.contains(name)) {
            return Err(crate::error::unknown_name("method", name, &known));
        }
        for method in &mut self.methods {
            method.hidden = !names.contains(&method.name.as_str());
        }
        Ok(self)
    }

    /// Sets the title that heads the experiment on the page.
    pub fn titled(self, title: &str) -> Self {
        Self { title: title.into(), ..self }
    }

    /// The small version that the spec's `[quick]` table describes, or else this one with at most two trials.
    pub fn quick(mut self) -> Self {
        let quick = self.quick.take().unwrap_or_default();
        self.trials = quick.trials.unwrap_or(self.trials.min(2));
        self.grid.replace(quick.grid);
        if let Some(tune) = &mut self.tune {
            tune.trials = tune.trials.min(self.trials);
        }
        self.reduced = true;
        self
    }

    /// Marks a spec that is embedded in the program. Its text is no file in which a line could help.
    pub(crate) fn into_shipped(self) -> Self {
        Self { shipped: true, written: Written::default(), ..self }
    }

    /// The name of the experiment and of its result files.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The title, or the id if there is none.
    pub fn title(&self) -> &str {
        if self.title.is_empty() { &self.id } else { &self.title }
    }

    /// What the experiment is about, as plain text.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// What the rows measure.
    pub fn measure(&self) -> Measure {
        let images = self.grid.has("image") && self.generator.is_none();
        let of_images = if self.grid.has("scanner") { Measure::Scan } else { Measure::Image };
        self.measure.unwrap_or(if images { of_images } else { Measure::Support })
    }

    /// The columns that hold a row's setting.
    pub fn setting_columns(&self) -> Vec<&'static str> {
        self.grid.keys().collect()
    }

    /// The setting columns that take several values, then the parameters that a method sweeps and
    /// that tuning does not settle.
    pub fn axes(&self) -> Vec<&'static str> {
        let sweeps = self.methods.iter().filter(|_| self.tune.is_none()).flat_map(Method::sweeps);
        let swept: BTreeSet<_> = sweeps.map(|(name, _)| name).collect();
        let varying = self.grid.iter().filter(|(_, values)| values.len() > 1);
        let mut axes: Vec<_> = varying.map(|(key, _)| key).collect();
        axes.extend(swept);
        axes
    }

    /// Whether settings or trials were cut to save time.
    pub fn is_reduced(&self) -> bool {
        self.reduced
    }

    /// The parameters that tell apart the rows of this label on one trial.
    #[cfg(feature = "report")]
    pub(crate) fn swept_by(&self, label: &str) -> Vec<&'static str> {
        let named =
            self.methods.iter().filter(|method| method.name == label && self.tune.is_none());
        named.flat_map(Method::sweeps).map(|(name, _)| name).collect()
    }

    /// Settings × trials × methods, each value of a sweep counted unless tuning picks one.
    pub(crate) fn runs(&self) -> usize {
        let variants = |method: &Method| if self.tune.is_some() { 1 } else { method.variants() };
        let methods = self.methods.iter().map(variants).fold(0, usize::saturating_add);
        self.grid.len().saturating_mul(self.trials).saturating_mul(methods)
    }

    /// The labels of the methods that have rows, each once.
    pub(crate) fn method_names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for method in self.methods.iter().filter(|method| !method.hidden) {
            if !names.contains(&method.name.as_str()) {
                names.push(method.name.as_str());
            }
        }
        names
    }

    /// Whether the method with this label looks at the truth, itself or through its start.
    pub(crate) fn sees_truth(&self, name: &str) -> bool {
        let mut named =
            (0..self.methods.len()).filter(|&index| self.methods[index].name == name).peekable();
        // A label recurs only in convergence rows, which are shown with their start.
        named.peek().is_some() && named.all(|index| self.sees_truth_at(index))
    }

    fn sees_truth_at(&self, index: usize) -> bool {
        let through = |start: &str| match self.methods[..index]
            .iter()
            .position(|earlier| earlier.name == start)
        {
            Some(earlier) => self.sees_truth_at(earlier),
            None => start == ORACLE,
        };
        self.methods[index].sees_truth()
            || self.methods[index].start.as_deref().is_some_and(through)
    }

    /// The spec as a manifest has it.
    #[cfg(feature = "report")]
    pub(crate) fn without_folder(&self) -> Self {
        Self { folder: Default::default(), ..self.clone() }
    }

    /// Puts another image in the place of one, with the same parameters.
    pub(crate) fn rename_image(&mut self, from: &str, to: &str) {
        let filters = self.tables.values_mut().flatten().map(|case| &mut case.when);
        for grid in filters.chain(&mut self.samples).chain([&mut self.grid]) {
            grid.rename_image(from, to);
        }
    }

    /// An error that names this experiment.
    pub(crate) fn fault(&self, cause: impl std::fmt::Display) -> Error {
        Error::invalid(format!("experiment `{}`: {cause}", self.id))
    }
}
