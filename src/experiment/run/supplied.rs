//! Answers from another program, as one more method of an experiment.

use super::plan::{Plan, Unit};
use super::setup::Experiment;
use crate::experiment::spec::{Method, Source};
use crate::experiment::task::{Answers, Own};
use crate::{Error, Result};

impl Answers {
    /// How many of the experiment's trials have an answer, and how many trials it has in all shards.
    pub(crate) fn coverage(&self, experiment: &Experiment) -> Result<(usize, usize)> {
        self.folder.read_dir().map_err(|cause| Error::io(&self.folder, cause))?;
        let plan = Plan::new(&Experiment { shard: None, ..experiment.clone() })?;
        let units = plan.units();
        let has_answer =
            |unit: &&Unit| self.find(plan.spec.id(), &plan.file_stem(**unit)).is_some();
        Ok((units.iter().filter(has_answer).count(), units.len()))
    }

    pub(crate) fn add_to(&self, experiment: Experiment) -> Experiment {
        let answers = Some(self.folder.display().to_string());
        let method = Method { answers, ..Method::new(&self.name) };
        experiment.with_own(method, Source::Answers, Own::Answers(self.clone()))
    }
}
