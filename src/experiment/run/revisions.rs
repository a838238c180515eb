//! Which revisions of the built-in code made an experiment's rows.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::experiment::spec::{Source, Spec};

/// A revision rises when, and only when, a release changes the results of a method or a generator.
/// Everything in a run of release 0.1.0 is revision 1.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Revisions {
    /// That of the built-in generator, and of the scores of its trials.
    pub generator: u32,
    /// That of each built-in method and start, by the name of its solver.
    pub methods: BTreeMap<String, u32>,
}

impl Default for Revisions {
    fn default() -> Self {
        Self { generator: 1, methods: BTreeMap::new() }
    }
}

impl Revisions {
    /// The revisions that this build would run a spec with.
    pub(crate) fn current(spec: &Spec) -> Self {
        let domain = spec.measure().domain();
        let built_in = spec.methods.iter().filter(|method| method.source == Source::Builtin);
        let starts = spec.methods.iter().filter_map(|method| method.start.as_deref());
        let names = built_in.map(|method| method.solver_name()).chain(starts);
        let revision = |name: &str| Some((name.into(), (domain.methods)().revision(name)?));
        Self { generator: domain.revision, methods: names.filter_map(revision).collect() }
    }

    /// The revision of the built-in method of this name.
    pub fn method(&self, name: &str) -> u32 {
        self.methods.get(name).copied().unwrap_or(1)
    }

    /// The first thing that has another revision in `other`, with both revisions.
    #[cfg(feature = "report")]
    pub(crate) fn first_difference(&self, other: &Self) -> Option<(String, u32, u32)> {
        let names = self.methods.keys().chain(other.methods.keys());
        let methods =
            names.map(|name| (format!("`{name}`"), self.method(name), other.method(name)));
        let generator = ("the generator".into(), self.generator, other.generator);
        methods.chain([generator]).find(|(_, ours, theirs)| ours != theirs)
    }
}
