//! The finished run that a folder held before this one: what of it is kept, reused or set aside.

use std::collections::HashSet;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::folder::Folder;
use super::layout;
use crate::Result;
use crate::experiment::rows::{OBSERVED, ORIGINAL, Row, Value, is_timing};
use crate::experiment::run::{
    Machine, Manifest, Memory, Outcome, Plan, Record, Results, Revisions, Unit, keep, keep_answer,
};
use crate::experiment::spec::Step;
use crate::experiment::support::intern;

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
            names.extend(layout::names(record));
            for (record, table) in layout::tables(record, results) {
                let [_, csv] = layout::table_names(record.spec.id());
                if fs::read(folder.path().join(&csv)).ok() != Some(table.to_csv()?) {
                    names.retain(|name| *name != csv);
                }
            }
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

    /// The other experiments, if the new manifest's heading is true of them too, and their methods
    /// have not changed.
    pub(super) fn still_valid(
        &self,
        manifest: &Manifest,
        new: &[Results],
    ) -> Vec<(Record, Results)> {
        let heading = |m: &Manifest| (m.seed, m.shard, m.machine.clone());
        let is_replaced = |id: &str| new.iter().any(|new| new.spec.id.eq_ignore_ascii_case(id));
        self.intact()
            .filter(|_| heading(&self.manifest) == heading(manifest))
            .filter(|(record, _)| !is_replaced(record.spec.id()))
            .filter(|(record, _)| {
                record.revisions.first_difference(&Revisions::current(&record.spec)).is_none()
            })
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

    /// Gives `memory` the folder's finished runs, under the revisions that made them. A merged or
    /// copied run has no journal to give them.
    pub(super) fn tell(&self, memory: &dyn Memory) -> Result<()> {
        let same_machine = self.manifest.machine == Machine::this();
        for (record, results) in self.intact() {
            let would_repeat = same_machine || record.spec.measure().domain().is_exact;
            if !would_repeat || record.spec.check().is_err() {
                continue;
            }
            let plan = Plan::behind(results, self.manifest.shard);
            for (plan, table) in
                plan.tuning().zip(results.tuning()).into_iter().chain([(plan, results)])
            {
                for (unit, step, mut outcome) in outcomes_of(&plan, table).unwrap_or_default() {
                    let mut keys = plan.keys(unit, &step);
                    keys.answer.take_if(|key| memory.has(key));
                    keys.rows.take_if(|key| memory.has(key));
                    let unscored = Outcome { own_scores: Vec::new(), ..outcome.clone() };
                    keep_answer(&plan, &step, &keys, &unscored, memory)?;
                    outcome.answer = None;
                    keep(&plan, &step, &keys.rows, &outcome, memory)?;
                }
            }
        }
        Ok(())
    }
}

/// Whether every row of `old` is among those of `new`, its times and any new columns aside.
fn includes(new: &Results, old: &Results) -> bool {
    let fingerprint = |row: &Row| {
        let mut hasher = DefaultHasher::new();
        for column in old.columns.iter().filter(|column| !is_timing(&column.name)) {
            row.get(&column.name).to_string().hash(&mut hasher);
        }
        hasher.finish()
    };
    (new.seed, new.spec.id()) == (old.seed, old.spec.id()) && {
        let known: HashSet<_> = new.rows.iter().map(fingerprint).collect();
        // A failure that a later run mends is no loss.
        let mut answered =
            old.rows.iter().filter(|row| row.status() != crate::Status::Failed.as_str());
        answered.all(|row| known.contains(&fingerprint(row)))
    }
}

/// Splits the rows by run, or gives None if the rows are not laid out as their spec says.
fn outcomes_of(plan: &Plan, results: &Results) -> Option<Vec<(Unit, Step, Outcome)>> {
    // Only a convergence run has several rows, and its iterations rise.
    let mut runs = results.rows.chunk_by(|a, b| {
        let agree = |column: &str| a.get(column) == b.get(column);
        a.number("iteration").zip(b.number("iteration")).is_some_and(|(a, b)| a < b)
            && plan.spec.measure() == crate::experiment::spec::Measure::Convergence
            && ["trial", "method", "start"]
                .into_iter()
                .chain(plan.spec.swept_by(a.method()))
                .all(agree)
    });
    let mut answers = results
        .samples
        .iter()
        .filter(|sample| ![ORIGINAL, OBSERVED].contains(&sample.label.as_str()));
    let mut outcomes = Vec::new();
    for unit in plan.units() {
        for step in plan.steps(unit).ok()? {
            let rows = runs.next()?;
            let fits = |row: &Row| {
                (row.method(), row.get("trial").count())
                    == (step.method.name.as_str(), Some(unit.trial))
                    && step.parameters.cells().all(|(name, value)| matches!(row.get(name), cell if *cell == Value::Null || cell.matches(&value)))
                    && results.setting_of(row).to_string() == plan.setting(unit).to_string()
            };
            if !rows.iter().all(fits) {
                return None;
            }
            let pixels =
                if plan.is_sample(unit) { Some(answers.next()?.pixels.clone()) } else { None };
            outcomes.push((unit, step, Outcome { pixels, ..outcome_of(plan, rows) }));
        }
    }
    runs.next().is_none().then_some(outcomes)
}

fn outcome_of(plan: &Plan, rows: &[Row]) -> Outcome {
    let mut outcome = Outcome::default();
    for row in rows {
        let is_ours = |name: &str| plan.columns.iter().any(|column| column.name == name);
        let cells = row.cells().map(|(name, value)| (intern(name), value.clone()));
        let (mut ours, own_scores): (Vec<_>, _) = cells.partition(|(name, _)| is_ours(name));
        // The plan judges a success anew.
        ours.retain(|(name, value)| *value != Value::Null && *name != "success");
        outcome.rows.push(ours);
        (outcome.own_scores, outcome.answer) = (own_scores, row.answer.clone());
    }
    outcome
}
