//! The plan that repeats a stored experiment with the code that may be run, and what of that code
//! has changed since.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::Result;
use crate::experiment::run::{Experiment, Manifest, Plan, Record, Results};
use crate::experiment::spec::{Plugin, Source, Spec, Step};
use crate::experiment::support::file_digest;
use crate::experiment::task::{Answer, Inputs, OwnCode};

const DIGEST_ALONE: &str = "its rows were checked against the digest alone";

/// What a rerun may use beside our own code.
pub(super) struct Means<'a> {
    pub(super) run_commands: bool,
    /// The experiment that has the user's code in Rust.
    pub(super) library: Option<&'a Experiment>,
    /// Where to look for files, in order, beside where the run found them.
    pub(super) folders: &'a [&'a Path],
}

pub(super) struct Repeat {
    pub(super) plan: Plan,
    pub(super) lacks_scorer: bool,
}

impl Means<'_> {
    /// None if the trials cannot be drawn again. What is left out gets a note.
    pub(super) fn repeat(
        &self,
        manifest: &Manifest,
        record: &Record,
        notes: &mut Vec<String>,
    ) -> Result<Option<Repeat>> {
        let mut spec = record.spec.clone();
        let mut note = |text: String| notes.push(format!("{}: {text}", record.spec.id()));
        let mut own = self.library.map_or_else(OwnCode::default, |library| library.own.clone());
        if record.inputs.iter().any(|input| input.path.is_none()) && self.library.is_none() {
            note(format!("an input was given in memory, so {DIGEST_ALONE}"));
            return Ok(None);
        }
        if let Some(why) = self.hindrance(&mut spec.generator, |spec| &spec.generator) {
            note(format!("the generator {why}, so {DIGEST_ALONE}"));
            return Ok(None);
        }
        let lacks_scorer = self.hindrance(&mut spec.scorer, |spec| &spec.scorer).map(|why| {
            note(format!("the scorer {why}, so its columns were checked against the digest alone"));
            spec.scorer = Some(Plugin::Library { version: None });
            own.scorer = Some(Arc::new(|_: &Answer| Ok(Vec::new())));
        });
        if !spec.has_scorer() {
            own.scorer = None;
        }
        if spec.generator.is_none() {
            own.generator = None;
        }
        for (name, why) in self.keep_runnable_methods(&mut spec) {
            note(format!("`{name}` {why}, so {DIGEST_ALONE}"));
        }
        // These may name what was left out, and decide no row.
        (spec.figure, spec.metrics, spec.keep_answers) = Default::default();
        if [&spec.generator, &spec.scorer].iter().all(|plugin| spec.command_of(plugin).is_none()) {
            spec.inputs.clear();
        }
        spec.folder = self.folder_of_scripts(&spec, record);
        let given = self.library.map(|library| &library.inputs);
        let inputs =
            Inputs::recorded(&record.inputs).with_given(given).reloaded(&spec, self.folders)?;
        let experiment = Experiment::new(spec).seed(manifest.seed);
        let mut plan = Plan::new(&Experiment { shard: manifest.shard, inputs, own, ..experiment })?;
        plan.choices.clone_from(&record.choices);
        Ok(Some(Repeat { plan, lacks_scorer: lacks_scorer.is_some() }))
    }

    /// Why a generator or a scorer cannot be run. One in Rust gets the version that it has now.
    fn hindrance(
        &self,
        plugin: &mut Option<Plugin>,
        role: fn(&Spec) -> &Option<Plugin>,
    ) -> Option<&'static str> {
        let now = self.library.and_then(|library| role(&library.spec).as_ref());
        match (plugin.as_mut()?, now) {
            (Plugin::Command(_), _) => (!self.run_commands).then_some(IS_COMMAND),
            (plugin, Some(now @ Plugin::Library { .. })) => {
                plugin.clone_from(now);
                None
            }
            _ => Some(IS_FOREIGN),
        }
    }

    /// Takes out the methods that cannot be run, and gives their labels with the reason.
    fn keep_runnable_methods(&self, spec: &mut Spec) -> Vec<(String, &'static str)> {
        let mut left_out = Vec::<(String, &str)>::new();
        let given = self.library.map_or(&[][..], |library| &library.spec.methods);
        spec.methods.retain_mut(|method| {
            let now =
                given.iter().find(|now| now.name == method.name && now.source == Source::Library);
            let why = match (method.source, now) {
                _ if left_out.iter().any(|(name, _)| method.start.as_ref() == Some(name)) => {
                    "starts from a method that cannot be run"
                }
                (Source::Builtin, _) => return true,
                (Source::Command, _) if self.run_commands => return true,
                (Source::Command, _) => IS_COMMAND,
                (Source::Library, Some(now)) => {
                    method.version.clone_from(&now.version);
                    return true;
                }
                _ => IS_FOREIGN,
            };
            left_out.push((method.name.clone(), why));
            false
        });
        left_out
    }

    /// The first folder that has the commands' files as they were, or else that has them at all.
    fn folder_of_scripts(&self, spec: &Spec, record: &Record) -> PathBuf {
        let names: Vec<_> = spec.commands().iter().flat_map(|line| line.possible_files()).collect();
        let scripts = || record.inputs.iter().filter(|input| names.contains(&input.name));
        let mut folders = record.folder.as_deref().into_iter().chain(self.folders.iter().copied());
        let is_true = |folder: &&Path| {
            let digest = |name| file_digest(&folder.join(name)).ok();
            folder.is_dir()
                && scripts().all(|script| digest(&script.name).as_ref() == Some(&script.sha256))
        };
        let is_whole = |folder: &&Path| scripts().all(|script| folder.join(&script.name).is_file());
        let found = folders.clone().find(is_true).or_else(|| folders.find(is_whole));
        found.or(record.folder.as_deref()).unwrap_or(Path::new(".")).into()
    }
}

const IS_COMMAND: &str = "is a command, which only --run-commands starts";
const IS_FOREIGN: &str = "needs code that is not part of ratioprox";

/// The code behind the rows of `label` that has another version in the second plan than in the first.
pub(super) fn changes(plans: [&Plan; 2], label: &str) -> Vec<String> {
    let [before, after] = plans.map(|plan| {
        let first = plan.settings.first().and_then(|setting| Step::all(&plan.spec, setting).ok());
        let steps = first.into_iter().flatten().filter(|step| step.method.name == label);
        let versions = steps.flat_map(|step| plan.answer_versions(&step));
        Vec::from_iter(versions.chain(plan.scorer_versions()))
    });
    let mut changes = Vec::new();
    for old in &before {
        let new = after.iter().find(|new| new.of == old.of).and_then(|new| new.name.as_ref());
        if let Some((was, is)) = old.name.as_ref().zip(new).filter(|(was, is)| was != is) {
            let change = format!("{} has changed from {was} to {is}", old.of);
            if !changes.contains(&change) {
                changes.push(change);
            }
        }
    }
    changes
}

/// The plan that made stored results, if their spec is sound.
pub(super) fn plan_behind(results: &Results) -> Result<Plan> {
    results.spec.check().map_err(|mistake| results.spec.located_fault(mistake))?;
    Ok(Plan::behind(results, None))
}
