//! The finished run that a folder held before this one: what of it is kept, reused or set aside.

use std::collections::HashSet;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::folder::Folder;
use super::layout;
use crate::Result;
use crate::experiment::rows::{OBSERVED, ORIGINAL, Row};
use crate::experiment::run::{Machine, Manifest, Outcome, Plan, Program, Record, Results, Shard};

pub(super) struct Earlier {
    pub(super) manifest: Manifest,
    /// The rows of each record, unless they are lost or do not match its digests.
    results: Vec<Option<Results>>,
}

impl Earlier {
    pub(super) fn read(folder: &Folder) -> Result<Option<Self>> {
        let Ok(manifest) = layout::read_manifest(folder.path()) else { return Ok(None) };
        let read = |record| layout::read(folder.path(), manifest.seed, record).ok();
        let results = manifest.experiments.iter().map(read).collect();
        let earlier = Self { manifest, results };
        // What the manifest vouches for is ours, even in a copy without the hidden folder.
        let mut names = vec![layout::MANIFEST.to_string()];
        for (record, results) in earlier.intact() {
            let [_, csv] = layout::table_names(record.spec.id());
            let is_sound = fs::read(folder.path().join(&csv)).ok() == Some(results.to_csv()?);
            names.extend(layout::names(record).into_iter().filter(|name| is_sound || *name != csv));
        }
        folder.adopt(&names)?;
        Ok(Some(earlier))
    }

    fn records(&self) -> impl Iterator<Item = (&Record, Option<&Results>)> {
        self.manifest.experiments.iter().zip(self.results.iter().map(Option::as_ref))
    }

    fn intact(&self) -> impl Iterator<Item = (&Record, &Results)> {
        self.records().filter_map(|(record, results)| Some((record, results?)))
    }

    /// The other experiments, if the new manifest's heading is true of them too.
    pub(super) fn still_valid(
        &self,
        manifest: &Manifest,
        new: &[Results],
    ) -> Vec<(Record, Results)> {
        let heading =
            |m: &Manifest| (m.seed, m.shard, m.program.solver_digest.clone(), m.machine.clone());
        let is_replaced = |id: &str| new.iter().any(|new| new.spec.id.eq_ignore_ascii_case(id));
        self.intact()
            .filter(|_| heading(&self.manifest) == heading(manifest))
            .filter(|(record, _)| !is_replaced(record.spec.id()))
            .map(|(record, results)| (record.clone(), results.clone()))
            .collect()
    }

    /// The manifest of the experiments that have a row which `new` lacks.
    pub(super) fn lost_to(&self, new: &[Results]) -> Manifest {
        let lives_on = |old: &Results| new.iter().any(|new| includes(new, old));
        let lost = self.records().filter(|(_, results)| !results.is_some_and(lives_on));
        let experiments = lost.map(|(record, _)| record.clone()).collect();
        Manifest { experiments, ..self.manifest.clone() }
    }

    /// Calls `keep` with the key and the outcome of each run that this program would repeat exactly.
    /// A merged or copied run has no journal to give them.
    pub(super) fn outcomes(
        &self,
        mut keep: impl FnMut(String, Outcome) -> Result<()>,
    ) -> Result<()> {
        if self.manifest.program.solver_digest != Program::this().solver_digest {
            return Ok(());
        }
        let same_machine = self.manifest.machine == Machine::this();
        self.intact()
            .filter(|(record, _)| same_machine || record.spec.measure().domain().is_exact)
            .filter_map(|(_, results)| outcomes_of(results, self.manifest.shard))
            .flatten()
            .try_for_each(|(key, outcome)| keep(key, outcome))
    }
}

/// Whether every row of `old` is among those of `new`, its time aside.
fn includes(new: &Results, old: &Results) -> bool {
    let fingerprint = |row: &Row| {
        let mut hasher = DefaultHasher::new();
        for (name, value) in row.cells().filter(|(name, _)| *name != "seconds") {
            (name, value.to_string()).hash(&mut hasher);
        }
        hasher.finish()
    };
    (new.seed, new.spec.id()) == (old.seed, old.spec.id()) && {
        let known: HashSet<_> = new.rows.iter().map(fingerprint).collect();
        old.rows.iter().all(|row| known.contains(&fingerprint(row)))
    }
}

/// Splits the rows by run, or gives None if the rows are not laid out as their spec says.
fn outcomes_of(results: &Results, shard: Option<Shard>) -> Option<Vec<(String, Outcome)>> {
    results.spec.check().ok()?;
    let plan = Plan::behind(results, shard);
    // Only a convergence run has several rows, and its iterations rise.
    let mut runs = results.rows.chunk_by(|a, b| {
        let agree = |column: &str| a.get(column) == b.get(column);
        ["trial", "method", "start", "lambda", "rho"].into_iter().all(agree)
            && a.number("iteration").zip(b.number("iteration")).is_some_and(|(a, b)| a < b)
    });
    let mut answers = results
        .samples
        .iter()
        .filter(|sample| ![ORIGINAL, OBSERVED].contains(&sample.label.as_str()));
    let mut outcomes = Vec::new();
    for unit in plan.units() {
        for step in plan.steps(unit).ok()? {
            let rows = runs.next()?.to_vec();
            let fits = |row: &Row| {
                (row.method(), row.get("trial").count())
                    == (step.method.name.as_str(), Some(unit.trial))
                    && results.setting_of(row).to_string() == plan.setting(unit).to_string()
            };
            if !rows.iter().all(fits) {
                return None;
            }
            let pixels =
                if plan.is_sample(unit) { Some(answers.next()?.pixels.clone()) } else { None };
            outcomes.extend(plan.key(unit, &step).map(|key| (key, Outcome { rows, pixels })));
        }
    }
    runs.next().is_none().then_some(outcomes)
}
