//! What moved from one stored run to another.

use std::path::Path;

use serde::{Deserialize, Deserializer, Serialize};

use super::compare::{Difference, Side, compare, largest_first};
use super::movement::{Movement, movements};
use super::repeat::{changes, plan_behind};
use crate::experiment::rows::{Row, is_timing};
use crate::experiment::run::Results;
use crate::experiment::store::stored::StoredRun;
use crate::{Error, Result};

/// The file in which a run's page leaves its verdicts.
const CLAIMS: &str = "claims.csv";

/// What [`StoredRun::diff`] found. Times are no part of it.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Diff {
    /// Whether a row or a verdict differs.
    pub moved: bool,
    /// How many rows both runs have.
    pub compared: usize,
    /// The ids of the experiments that only the first run has.
    pub removed: Vec<String>,
    /// The ids of the experiments that only the second run has.
    pub added: Vec<String>,
    /// A summary for each method whose rows differ.
    pub methods: Vec<Movement>,
    /// Every value that differs, the largest change first.
    pub differences: Vec<Difference>,
    /// The claims whose verdicts differ.
    pub verdicts: Vec<Flip>,
    /// What the reader should know about the comparison itself.
    pub notes: Vec<String>,
}

/// A claim whose verdict is not the same in two runs.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Flip {
    /// The claim's id.
    pub id: String,
    /// Its verdict in the first run, if that has the claim.
    pub before: Option<String>,
    /// Its verdict in the second run, if that has the claim.
    pub after: Option<String>,
}

impl StoredRun {
    /// Which rows moved from this run to `other`, by how much, and which verdicts flipped.
    pub fn diff(&self, other: &Self) -> Result<Diff> {
        let mut diff = Diff::default();
        let (first, second) = (&self.manifest, &other.manifest);
        if first.seed != second.seed {
            let seeds = format!("{} and {}", first.seed, second.seed);
            diff.notes.push(format!("the seeds are {seeds}, so the runs met different trials"));
        }
        let [before, after] = [self, other].map(|run| -> Vec<&Results> {
            run.experiments
                .iter()
                .flat_map(|results| [Some(results), results.tuning()])
                .flatten()
                .collect()
        });
        let only = |these: &[&Results], those: &[&Results]| {
            let ids = these.iter().map(|results| results.spec.id.clone());
            ids.filter(|id| those.iter().all(|results| results.spec.id != *id)).collect()
        };
        (diff.removed, diff.added) = (only(&before, &after), only(&after, &before));
        for old in &self.experiments {
            if let Some(new) = other.results(old.spec.id()) {
                diff.add_experiment(old, new)?;
            }
        }
        largest_first(&mut diff.differences);
        match (verdicts(&self.path)?, verdicts(&other.path)?) {
            (Some(before), Some(after)) => diff.add_flips(&before, &after),
            (None, None) => {}
            _ => diff.notes.push(format!("only one run has {CLAIMS}, so no verdict was compared")),
        }
        let counts =
            [diff.removed.len(), diff.added.len(), diff.differences.len(), diff.verdicts.len()];
        diff.moved = counts != [0; 4];
        Ok(diff)
    }
}

impl Diff {
    fn add_experiment(&mut self, old: &Results, new: &Results) -> Result<()> {
        let plans = [&plan_behind(old)?, &plan_behind(new)?];
        let agree = |column: &str, a: &Row, b: &Row| {
            is_timing(column) || a.get(column).matches(b.get(column))
        };
        for (old, new) in [(old, new)].into_iter().chain(old.tuning().zip(new.tuning())) {
            let sides = [Side::all("in the first run", old), Side::all("in the second", new)];
            let comparison = compare(&sides[0], &sides[1], agree);
            self.compared += comparison
                .pairs
                .iter()
                .filter(|pair| pair.rows.iter().all(Option::is_some))
                .count();
            self.methods.extend(movements(&comparison, |label| changes(plans, label)));
            self.differences.extend(comparison.differences());
        }
        Ok(())
    }

    /// A verdict that rests on times can flip between equal runs, so it gets only a note.
    fn add_flips(&mut self, before: &[Claim], after: &[Claim]) {
        let verdict = |claims: &[Claim], id: &str| {
            claims.iter().find(|claim| claim.id == id).map(|claim| claim.verdict.clone())
        };
        let new = after.iter().filter(|claim| verdict(before, &claim.id).is_none());
        for Claim { id, is_timed, .. } in before.iter().chain(new) {
            match (verdict(before, id), verdict(after, id)) {
                (before, after) if before == after => {}
                (Some(before), Some(after)) if *is_timed => self.notes.push(format!(
                    "claim {id} rests on times, which are ignored: {before} → {after}"
                )),
                (before, after) => self.verdicts.push(Flip { id: id.clone(), before, after }),
            }
        }
    }
}

/// A line of a run's file of claims.
#[derive(Deserialize)]
struct Claim {
    id: String,
    verdict: String,
    #[serde(default, rename = "timed", deserialize_with = "is_yes")]
    is_timed: bool,
}

fn is_yes<'de, D: Deserializer<'de>>(reader: D) -> Result<bool, D::Error> {
    String::deserialize(reader).map(|word| word == "yes")
}

/// The claims of a run, if it has a file of them.
fn verdicts(folder: &Path) -> Result<Option<Vec<Claim>>> {
    let path = folder.join(CLAIMS);
    if !path.is_file() {
        return Ok(None);
    }
    let claims =
        csv::Reader::from_path(&path).and_then(|mut reader| reader.deserialize().collect());
    claims.map(Some).map_err(|cause| Error::file(&path, cause.to_string()))
}
