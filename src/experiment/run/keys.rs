//! What decides a row: the keys under which finished runs are kept, and the versions within them.

use super::plan::{Plan, Unit};
use crate::experiment::spec::{CommandLine, Plugin, Source, Step};
use crate::experiment::support::sha256;

/// One piece of code that a row depends on.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Version {
    /// Such as "the method `auto`".
    pub(crate) of: String,
    /// Such as "revision 2". None if we cannot tell when the code changes.
    pub(crate) name: Option<String>,
}

/// The digests of all that decides a run. Either is None if what it names must not be reused.
pub(crate) struct Keys {
    /// For the method's answer.
    pub(crate) answer: Option<String>,
    /// For its rows, which also depend on how it is scored.
    pub(crate) rows: Option<String>,
}

impl Plan {
    pub(crate) fn keys(&self, unit: Unit, step: &Step) -> Keys {
        let (spec, setting) = (&self.spec, self.setting(unit));
        let digest = |facts: String, versions: Vec<Version>| {
            let names: Option<Vec<_>> = versions.into_iter().map(|version| version.name).collect();
            Some(sha256(format!("{facts}{:?}", names?)))
        };
        let parameters = step.chain().map(|step| &step.parameters);
        let files: Vec<_> = parameters.chain([setting]).map(|of| self.inputs.digests(of)).collect();
        let generator = spec.generator.as_ref().and_then(Plugin::command);
        let trial =
            (self.seed, &spec.id, spec.measure(), generator, setting.to_string(), unit.trial);
        let run = (&step.method.name, &step.method.start, step.recipe(), self.is_sample(unit));
        let facts = (trial, run, files, spec.timed_tolerance());
        let answer = digest(format!("{facts:?}"), self.answer_versions(step));
        let scorer = spec.scorer.as_ref().and_then(Plugin::command);
        let rows = answer.as_ref().and_then(|answer| {
            digest(format!("{answer}{:?}", (&spec.scores, scorer)), self.scorer_versions())
        });
        Keys { answer, rows }
    }

    /// Whether a failure may be none of the method's doing, such as a package that is not installed.
    /// Such a row is tried again by the next run.
    pub(crate) fn may_fail_by_chance(&self, step: &Step) -> bool {
        self.spec.generator.is_some()
            || self.spec.has_scorer()
            || step.chain().any(|step| step.method.source == Source::Command)
    }

    /// The versions of the generator, and of the method and its starts.
    pub(crate) fn answer_versions(&self, step: &Step) -> Vec<Version> {
        let revision = |number: u32| Some(format!("revision {number}"));
        let mut versions = match &self.spec.generator {
            Some(_) => self.plugin_versions("the generator", &self.spec.generator),
            None => vec![Version {
                of: format!("the generator of {}", self.spec.measure().domain().noun),
                name: revision(self.revisions.generator),
            }],
        };
        for Step { method, .. } in step.chain() {
            let name = match method.source {
                Source::Builtin => revision(self.revisions.method(method.solver_name())),
                Source::Library => method.version.as_ref().map(|name| format!("version {name}")),
                Source::Answers => None,
                Source::Command => {
                    let command = self.spec.method_command(method);
                    versions.extend(command.iter().flat_map(|line| self.file_versions(line)));
                    continue;
                }
            };
            versions.push(Version { of: format!("the method `{}`", method.solver_name()), name });
        }
        versions
    }

    pub(crate) fn scorer_versions(&self) -> Vec<Version> {
        self.plugin_versions("the scorer", &self.spec.scorer)
    }

    fn plugin_versions(&self, role: &str, plugin: &Option<Plugin>) -> Vec<Version> {
        if let Some(Plugin::Library { version }) = plugin {
            let name = version.as_ref().map(|name| format!("version {name}"));
            return vec![Version { of: role.into(), name }];
        }
        self.spec.command_of(plugin).iter().flat_map(|line| self.file_versions(line)).collect()
    }

    fn file_versions(&self, command: &CommandLine) -> Vec<Version> {
        let version = |name: String| {
            let digest = self.inputs.digest_of(&name)?;
            let short = digest.get(..16).unwrap_or(digest);
            Some(Version {
                of: format!("the file `{name}`"),
                name: Some(format!("digest {short}")),
            })
        };
        command.possible_files().into_iter().filter_map(version).collect()
    }
}
