//! An experiment, checked and laid out as trials.

use std::sync::Arc;

use super::choice::Choice;
use super::manifest::Shard;
use super::revisions::Revisions;
use super::setup::Experiment;
use crate::experiment::rows::{Cells, Column};
use crate::experiment::spec::{At, Checked, Mistake, Setting, Source, Spec, Step};
use crate::experiment::task::{Context, Inputs, OwnCode, Task, kind_of};
use crate::{Error, Result};

/// One trial of one setting. All methods run on it together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Unit {
    pub(crate) setting: usize,
    pub(crate) trial: usize,
}

#[derive(Clone)]
pub(crate) struct Plan {
    pub(crate) spec: Spec,
    pub(crate) seed: u64,
    pub(crate) shard: Option<Shard>,
    pub(crate) inputs: Inputs,
    pub(crate) own: OwnCode,
    pub(crate) revisions: Revisions,
    /// What tuning chose, once it has run.
    pub(crate) choices: Vec<Choice>,
    pub(super) is_tuning: bool,
    pub(crate) columns: Arc<[Column]>,
    pub(crate) settings: Vec<Setting>,
    pub(super) command: Option<String>,
}

impl Plan {
    /// Reads the inputs and checks every setting and method, so that a mistake shows before any work.
    pub(crate) fn new(experiment: &Experiment) -> Result<Self> {
        let Experiment { mut spec, seed, shard, mut inputs, mut own, command, .. } =
            experiment.clone();
        spec.check().map_err(|mistake| spec.located_fault(mistake))?;
        inputs.gather(&mut spec, experiment.images.as_deref())?;
        let (columns, settings) = (spec.columns(), spec.grid.settings());
        own.add_commands(&spec).map_err(|mistake| spec.located_fault(mistake))?;
        let lacks_generator = spec.generator.is_some() && own.generator.is_none();
        if lacks_generator || (spec.has_scorer() && own.scorer.is_none()) {
            return Err(
                spec.fault("it was run with a generator or a scorer in Rust; add that again")
            );
        }
        let (revisions, choices) = (Revisions::current(&spec), Vec::new());
        let plan = Self {
            spec,
            seed,
            shard,
            inputs,
            own,
            revisions,
            choices,
            is_tuning: false,
            columns,
            settings,
            command,
        };
        for (index, setting) in plan.settings.iter().enumerate() {
            plan.check(setting, index == 0).map_err(|cause| plan.spec.located_fault(cause))?;
        }
        Ok(plan)
    }

    /// How stored results were laid out. It reads no input, so it is not for running.
    #[cfg(feature = "report")]
    pub(crate) fn behind(results: &super::results::Results, shard: Option<Shard>) -> Self {
        Self {
            spec: results.spec.clone(),
            seed: results.seed,
            shard,
            inputs: results.inputs.clone(),
            own: OwnCode::default(),
            revisions: results.revisions.clone(),
            choices: results.choices.clone(),
            is_tuning: false,
            columns: results.spec.columns(),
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

    fn check(&self, setting: &Setting, is_first: bool) -> Checked {
        let kind = kind_of(self.spec.measure());
        let at_setting = |mistake: Mistake| mistake.about(format_args!("at {setting}"));
        kind.check_setting(self.context(), setting).at(&["grid"]).map_err(at_setting)?;
        // Only a table makes the methods differ from one setting to the next.
        if !is_first && self.spec.tables.is_empty() {
            return Ok(());
        }
        let steps = Step::all(&self.spec, setting).at(&["tables"]).map_err(at_setting)?;
        for step in steps.iter().flat_map(Step::chain) {
            if matches!(step.method.source, Source::Answers | Source::Command)
                && self.own.methods.contains_key(&step.method.name)
            {
                continue;
            }
            let index = self.spec.methods.iter().position(|method| *method == step.method);
            kind.check_method(self.context(), step)
                .at(&["method", &index.unwrap_or(usize::MAX).to_string()])
                .map_err(|mistake| mistake.about(format_args!("method `{}`", step.method.name)))?;
        }
        Ok(())
    }

    pub(crate) fn context(&self) -> Context<'_> {
        Context { spec: &self.spec, seed: self.seed, inputs: &self.inputs, own: &self.own }
    }

    pub(crate) fn draw(&self, unit: Unit) -> Result<Box<dyn Task + '_>> {
        kind_of(self.spec.measure()).draw(self.context(), self.setting(unit), unit.trial)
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
        let setting = self.setting(unit);
        let mut steps = Step::all(&self.spec, setting)?;
        for choice in &self.choices {
            steps.retain(|step| {
                !choice.applies_to(&step.method.name, setting) || choice.picks(&step.parameters)
            });
        }
        Ok(steps)
    }

    /// Whether the trial's pictures are kept. Without `samples`, those of each image's first setting are.
    pub(crate) fn is_sample(&self, unit: Unit) -> bool {
        let (setting, grid) = (self.setting(unit), &self.spec.grid);
        let is_first = |key| key == "image" || setting.get(key).matches(&grid.values(key)[0]);
        let chosen = match &self.spec.samples {
            Some(samples) => samples.admits(setting),
            None => grid.keys().all(is_first),
        };
        grid.has("image")
            && self.spec.generator.is_none()
            && !self.is_tuning
            && unit.trial == 0
            && chosen
    }

    /// The cells of a run's row: what it reported and scored, and then which run it is.
    pub(super) fn cells(&self, unit: Unit, step: &Step, mut cells: Cells) -> Cells {
        if let Some(threshold) = self.spec.success_threshold {
            let error = cells.iter().rfind(|(name, _)| *name == "relative_error");
            let error = error.and_then(|(_, error)| error.number());
            cells.push(("success", error.map(|error| usize::from(error <= threshold)).into()));
        }
        cells.extend(self.setting(unit).cells());
        cells.extend([("trial", unit.trial.into()), ("method", step.method.name.as_str().into())]);
        cells.extend(step.method.start.as_deref().map(|start| ("start", start.into())));
        cells.extend(step.parameters.cells());
        cells
    }

    /// A trial's name, such as `dct_m64_n1024_e10_d3_s14_seed2025_trial7`. With the seed and a digest
    /// of any input files in it, an answer cannot be scored against another problem.
    #[cfg(feature = "cli")]
    pub(crate) fn file_stem(&self, unit: Unit) -> String {
        use crate::experiment::support::{file_name_safe, sha256};
        let part = |(key, value): (_, crate::experiment::rows::Value)| match value.text() {
            Some(text) => file_name_safe(text).trim_start_matches(['.', '-']).into(),
            None => format!("{key}{value}"),
        };
        let setting = self.setting(unit);
        let mut parts: Vec<String> = setting.cells().map(part).collect();
        let mut digests: Vec<_> =
            self.inputs.digests(setting).into_iter().map(String::from).collect();
        if let Some(command) = self.spec.command_of(&self.spec.generator) {
            let files = command.possible_files();
            digests
                .extend(files.iter().filter_map(|name| Some(self.inputs.digest_of(name)?.into())));
            digests.push(command.text.into());
        }
        if !digests.is_empty() {
            // The setting counts too: a file's name seeds its trials, and may be mangled above.
            parts.push(sha256(format!("{setting}\n{}", digests.join("\n")))[..8].into());
        }
        format!("{}_seed{}_trial{}", parts.join("_"), self.seed, unit.trial)
    }
}
