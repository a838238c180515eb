//! An experiment, checked and laid out as trials.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::experiment::rows::row::Column;
use crate::experiment::rows::sample::{OBSERVED, ORIGINAL};
use crate::experiment::run::setup::Own;
use crate::experiment::spec::step::Step;
use crate::experiment::spec::{Key, Setting, Source};
use crate::experiment::task::inputs::Inputs;
use crate::experiment::task::outcome::{Cells, Outcome};
use crate::experiment::{
    Experiment, Measure, Results, Row, Sample, Shard, Spec, columns, image, sha256, signal,
};
use crate::{Error, Result};

/// One trial of one setting. All methods run on it together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Unit {
    pub(crate) setting: usize,
    pub(crate) trial: usize,
}

pub(crate) struct Plan {
    pub(crate) spec: Spec,
    pub(crate) seed: u64,
    pub(crate) shard: Option<Shard>,
    pub(crate) inputs: Inputs,
    pub(crate) own: BTreeMap<String, Own>,
    pub(crate) columns: Arc<[Column]>,
    pub(crate) settings: Vec<Setting>,
    command: Option<String>,
}

impl Plan {
    /// Reads the inputs and checks every setting and method, so that a mistake shows before any work.
    pub(crate) fn new(experiment: &Experiment) -> Result<Self> {
        let Experiment { mut spec, seed, shard, mut inputs, own, command, .. } = experiment.clone();
        spec.check().and_then(|()| spec.check_names()).map_err(|cause| spec.fault(cause))?;
        inputs.gather(&mut spec, experiment.images.as_deref())?;
        let (columns, settings) = (columns::of(&spec), spec.grid.settings());
        let plan = Self { spec, seed, shard, inputs, own, columns, settings, command };
        for (index, setting) in plan.settings.iter().enumerate() {
            plan.check(setting, index == 0).map_err(|cause| plan.spec.located_fault(cause))?;
        }
        Ok(plan)
    }

    /// How stored results were laid out. It reads no input, so it is not for running.
    #[cfg(feature = "report")]
    pub(crate) fn behind(results: &Results, shard: Option<Shard>) -> Self {
        Self {
            spec: results.spec.clone(),
            seed: results.seed,
            shard,
            inputs: results.inputs.clone(),
            own: BTreeMap::new(),
            columns: results.columns.clone(),
            settings: results.spec.grid.settings(),
            command: None,
        }
    }

    /// An error that names this experiment and one of its trials.
    pub(crate) fn fault_in(&self, unit: Unit, cause: Error) -> Error {
        self.spec.fault(format!("at {}, trial {}: {cause}", self.setting(unit), unit.trial))
    }

    /// The plans of experiments that are to share a folder.
    #[cfg(feature = "cli")]
    pub(crate) fn all(experiments: &[Experiment]) -> Result<Vec<Self>> {
        for (index, Experiment { spec, .. }) in experiments.iter().enumerate() {
            // Some file systems ignore case.
            if experiments[..index].iter().any(|other| other.spec.id.eq_ignore_ascii_case(&spec.id))
            {
                return Err(spec.fault("two experiments have this id"));
            }
        }
        experiments.iter().map(Self::new).collect()
    }

    fn check(&self, setting: &Setting, is_first: bool) -> Result<()> {
        let at_setting = |cause| Error::invalid(format!("at {setting}: {cause}"));
        match self.is_of_images() {
            true => image::check_setting(&self.inputs, setting).map(drop),
            false => signal::design(&self.inputs, setting).map(drop),
        }
        .map_err(at_setting)?;
        // Only a table makes the methods differ from one setting to the next.
        if is_first || !self.spec.tables.is_empty() {
            let steps = Step::all(&self.spec, setting).map_err(at_setting)?;
            for Step { method, .. } in steps.iter().flat_map(Step::chain) {
                match (method.source, self.is_of_images()) {
                    (Source::Answers, _) if self.own.contains_key(&method.name) => Ok(()),
                    (_, true) => image::restorer(self, method).map(drop),
                    (_, false) => signal::solver(self, method).map(drop),
                }
                .map_err(|cause| Error::invalid(format!("method `{}`: {cause}", method.name)))?;
            }
        }
        Ok(())
    }

    pub(crate) fn is_of_images(&self) -> bool {
        self.spec.measure() == Measure::Image
    }

    /// This shard's trials, in the order of the rows.
    pub(crate) fn units(&self) -> Vec<Unit> {
        let trials = self.spec.trials;
        let Shard { index, count } = self.shard.unwrap_or(Shard { index: 0, count: 1 });
        // Experiments deal their first trial to different shards, so that the remainders spread out.
        let first: usize = self.spec.id.bytes().map(usize::from).sum();
        (0..self.settings.len() * trials)
            .filter(|place| (first + place) % count == index)
            .map(|place| Unit { setting: place / trials, trial: place % trials })
            .collect()
    }

    pub(crate) fn setting(&self, unit: Unit) -> &Setting {
        &self.settings[unit.setting]
    }

    pub(crate) fn steps(&self, unit: Unit) -> Result<Vec<Step>> {
        Step::all(&self.spec, self.setting(unit))
    }

    /// Whether the trial's pictures are kept. Without `samples`, those of each image's first setting are.
    pub(crate) fn is_sample(&self, unit: Unit) -> bool {
        let (setting, grid) = (self.setting(unit), &self.spec.grid);
        let is_first = |key| key == Key::Image || setting.get(key).matches(&grid.values(key)[0]);
        let chosen = match &self.spec.samples {
            Some(samples) => samples.admits(setting),
            None => grid.keys().all(is_first),
        };
        self.is_of_images() && unit.trial == 0 && chosen
    }

    /// A digest of all but the program that decides a run's rows, or None if they must not be reused.
    pub(crate) fn key(&self, unit: Unit, step: &Step) -> Option<String> {
        let reusable = |step: &Step| match step.method.source {
            Source::Builtin => true,
            Source::Library => step.method.version.is_some(),
            Source::Answers => false,
        };
        let setting = self.setting(unit);
        let input = self.inputs.digests(setting);
        let trial = (self.seed, &self.spec.id, self.spec.measure(), setting, input, unit.trial);
        let run = (&step.method.name, &step.method.start, step.recipe(), self.is_sample(unit));
        step.chain().all(reusable).then(|| sha256(format!("{trial:?}{run:?}")))
    }

    /// The row of a run, from the cells that its scoring gave.
    pub(crate) fn row(&self, unit: Unit, Step { method, .. }: &Step, scores: Cells) -> Row {
        let mut cells: Cells = self.setting(unit).cells().collect();
        cells.extend(scores);
        cells.extend([("trial", unit.trial.into()), ("method", method.name.as_str().into())]);
        cells.extend(method.start.as_deref().map(|start| ("start", start.into())));
        cells.extend(method.lambda.first().map(|&lambda| ("lambda", lambda.into())));
        cells.extend(method.rho.first().map(|&rho| ("rho", rho.into())));
        Row::new(&self.columns, &cells)
    }

    /// Puts the outcomes of every trial in order.
    pub(crate) fn assemble(&self, mut take: impl FnMut(Unit) -> Vec<Outcome>) -> Result<Results> {
        let (mut rows, mut samples) = (Vec::new(), Vec::new());
        for unit in self.units() {
            let mut keep =
                |label: &str, pixels| samples.push(Sample::new(self.setting(unit), label, pixels));
            if self.is_sample(unit) {
                let [original, observed] = image::Bench::new(self, unit)?.pictures();
                keep(ORIGINAL, original);
                keep(OBSERVED, observed);
            }
            for outcome in take(unit) {
                if let (Some(pixels), Some(row)) = (outcome.pixels, outcome.rows.first()) {
                    keep(row.method(), pixels);
                }
                rows.extend(outcome.rows);
            }
        }
        Ok(Results {
            spec: self.spec.clone(),
            seed: self.seed,
            inputs: self.inputs.clone(),
            command: self.command.clone(),
            columns: self.columns.clone(),
            rows,
            samples,
        })
    }
}
