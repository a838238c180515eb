//! Joins the shards of a run.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::stored::StoredRun;
use super::writer::Store;
use crate::experiment::rows::{Column, ORIGINAL, Row};
use crate::experiment::run::{Machine, Manifest, Plan, Record, Results, Shard};
use crate::experiment::spec::Source;
use crate::{Error, Result};

impl StoredRun {
    /// Joins the [shards](crate::experiment::Experiment::shard) of a run, in any order, into `out`.
    pub fn merge(shards: &[impl AsRef<Path>], out: impl AsRef<Path>) -> Result<Self> {
        let folders: Vec<_> = shards.iter().map(|folder| folder.as_ref().into()).collect();
        merge(&folders, out.as_ref()).map(|(_, run)| run)
    }
}

/// Stores in `out` the run that an unsharded command would have made. The returned store holds the lock.
pub(crate) fn merge(folders: &[PathBuf], out: &Path) -> Result<(Store, StoredRun)> {
    let is_out = |folder: &&PathBuf| {
        folder.canonicalize().ok().is_some_and(|f| out.canonicalize().is_ok_and(|o| o == f))
    };
    if let Some(folder) = folders.iter().find(is_out) {
        return Err(Error::file(
            folder,
            "the merged run would overwrite this shard; choose another folder",
        ));
    }
    let mut shards = folders.iter().map(StoredRun::open).collect::<Result<Vec<_>>>()?;
    shards.sort_by_key(|run| shard_of(run).index);
    let first = shards.first().ok_or_else(|| Error::invalid("there is no shard to merge"))?;
    for other in &shards[1..] {
        if let Some(what) = mismatch(&first.manifest, &other.manifest) {
            let message = format!("this shard does not match {}: {what}", first.path.display());
            return Err(Error::file(&other.path, message));
        }
    }
    check_complete(&shards)?;
    first.experiments.iter().try_for_each(|results| results.spec.check())?;
    let joined = first.experiments.iter().map(|results| join(results, &shards)).collect();
    let manifest = Manifest { shard: None, machine: machines(&shards), ..first.manifest.clone() };
    let store = Store::open(out)?;
    store.check_free(first.experiments.iter().map(|results| results.spec.id()))?;
    let run = store.save(manifest, joined)?;
    Ok((store, run))
}

fn shard_of(run: &StoredRun) -> Shard {
    run.manifest.shard.unwrap_or(Shard { index: 0, count: 1 })
}

/// What keeps two shards from being parts of one run.
fn mismatch(first: &Manifest, other: &Manifest) -> Option<String> {
    let facts = |manifest: &Manifest| {
        let mut ids: Vec<_> = manifest.experiments.iter().map(|record| record.spec.id()).collect();
        ids.sort_unstable();
        [
            ("seed", manifest.seed.to_string()),
            ("count of shards", manifest.shard.map_or(1, |shard| shard.count).to_string()),
            ("list of experiments", ids.join(", ")),
        ]
    };
    if let Some(((what, a), (_, b))) =
        facts(first).into_iter().zip(facts(other)).find(|(a, b)| a != b)
    {
        return Some(format!("its {what} is {b}, not {a}"));
    }
    let inputs = |record: &Record| -> Vec<String> {
        record.inputs.iter().map(|input| input.sha256.clone()).collect()
    };
    first.experiments.iter().find_map(|a| {
        let id = a.spec.id();
        let b = other.experiments.iter().find(|b| b.spec.id() == id)?;
        if a.spec.trials != b.spec.trials {
            Some(format!("`{id}` has {} trials, not {}", b.spec.trials, a.spec.trials))
        } else if answers(a) != answers(b) {
            Some(format!("`{id}` scored the answers {}, not {}", answers(b), answers(a)))
        } else if a.spec != b.spec {
            Some(format!("`{id}` has another spec"))
        } else if let Some((code, ours, theirs)) = a.revisions.first_difference(&b.revisions) {
            Some(format!("`{id}` ran revision {theirs} of {code}, not {ours}"))
        } else if inputs(a) != inputs(b) {
            Some(format!("`{id}` read other input files"))
        } else {
            let is_same =
                a.choices.iter().map(|c| &c.parameters).eq(b.choices.iter().map(|c| &c.parameters));
            (!is_same).then(|| format!("the tuning of `{id}` chose other parameters"))
        }
    })
}

/// Where the supplied answers came from. Release 0.1.0 noted that in the command alone.
fn answers(record: &Record) -> String {
    let supplied = record.spec.methods.iter().filter(|method| method.source == Source::Answers);
    let origins: Vec<_> = supplied
        .map(|method| match &method.answers {
            Some(folder) => format!("{}={folder}", method.name),
            None => format!("of `{}`", record.command.as_deref().unwrap_or_default()),
        })
        .collect();
    if origins.is_empty() { "of no folder".into() } else { origins.join(", ") }
}

/// `shards` is sorted, and all have the same count.
fn check_complete(shards: &[StoredRun]) -> Result<()> {
    let count = shard_of(&shards[0]).count;
    let repeated = shards.windows(2).find(|pair| shard_of(&pair[0]) == shard_of(&pair[1]));
    if let Some([a, b]) = repeated {
        let (index, a, b) = (shard_of(a).index, a.path.display(), b.path.display());
        return Err(Error::invalid(format!("shard {index}/{count} is repeated: {a} and {b}")));
    }
    let absent = (0..count).filter(|&index| shards.iter().all(|run| shard_of(run).index != index));
    let named: Vec<_> = absent.take(20).map(|index| format!("{index}/{count}")).collect();
    match count - shards.len() {
        0 => Ok(()),
        1 => Err(Error::invalid(format!("shard {} is missing", named[0]))),
        absent => {
            let more = if absent > named.len() { ", …" } else { "" };
            Err(Error::invalid(format!("{absent} shards are missing: {}{more}", named.join(", "))))
        }
    }
}

/// The rows and samples of one experiment from every shard, in the order of an unsharded run.
fn join(first: &Results, shards: &[StoredRun]) -> Results {
    let parts = || shards.iter().filter_map(|run| run.results(first.spec.id()));
    let settings = first.spec.grid.settings();
    let places: HashMap<_, _> = settings.iter().map(ToString::to_string).zip(0..).collect();
    // A shard knows only the scorer's columns that its own rows have.
    let columns = Column::with_scores(&first.spec.columns(), parts().flat_map(Results::columns));
    let rows = parts().flat_map(|part| &part.rows);
    let mut rows: Vec<Row> = rows.map(|row| row.in_columns(&columns)).collect();
    rows.sort_by_cached_key(|row| {
        (
            places.get(&first.setting_of(row).to_string()).copied().unwrap_or(usize::MAX),
            row.get("trial").count(),
        )
    });
    let mut galleries = Vec::new();
    for run in shards {
        let Some(part) = run.results(first.spec.id()) else { continue };
        let plan = Plan::behind(part, run.manifest.shard);
        let units = plan.units().into_iter().filter(|&unit| plan.is_sample(unit));
        // The pictures of each setting begin with its original.
        galleries.extend(units.zip(part.samples.chunk_by(|_, next| next.label != ORIGINAL)));
    }
    galleries.sort_by_key(|(unit, _)| unit.setting);
    let samples = galleries.into_iter().flat_map(|(_, samples)| samples).cloned().collect();
    Results { columns, rows, samples, ..first.clone() }
}

/// One description of all the machines that took part.
fn machines(shards: &[StoredRun]) -> Machine {
    let all = |field: fn(&Machine) -> &str| {
        let mut names: Vec<_> = shards.iter().map(|run| field(&run.manifest.machine)).collect();
        names.sort_unstable();
        names.dedup();
        names.join("; ")
    };
    Machine {
        processor: all(|machine| &machine.processor),
        instructions: all(|machine| &machine.instructions),
        system: all(|machine| &machine.system),
    }
}
