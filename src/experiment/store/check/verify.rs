//! Checks a stored run against its manifest, and against a rerun from its seeds.

use std::path::{Path, PathBuf};

use super::compare::{Side, compare, largest_first};
use super::files;
use super::movement::movements;
use super::repeat::{Means, Repeat, changes, plan_behind};
use super::tolerance::Tolerance;
use super::verification::Verification;
use crate::experiment::rows::{Row, is_timing};
use crate::experiment::run::{
    Experiment, Forgetful, Machine, Manifest, Plan, Record, Results, choose, run_plans,
    thread_count,
};
use crate::experiment::store::layout;
use crate::{Result, Status};

/// Checks stored runs, as `ratioprox verify` does.
///
/// ```
/// use ratioprox::experiment::{Experiment, Spec, Verifier};
///
/// # let folder = tempfile::tempdir().unwrap();
/// let spec = Spec::builtin("support")?.quick().only_methods(&["l1"])?;
/// Experiment::new(spec).run_into(&folder)?;
/// assert!(Verifier::default().verify(&folder)?.is_verified());
/// # Ok::<(), ratioprox::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Verifier {
    pub(crate) inputs: Option<PathBuf>,
    pub(crate) threads: Option<usize>,
    pub(crate) run_commands: bool,
    pub(crate) libraries: Vec<Experiment>,
}

/// A stored table, and how it is to be compared with its rerun.
struct Expected {
    results: Results,
    behind: Plan,
    tolerance: Tolerance,
    lacks_scorer: bool,
}

impl Verifier {
    /// Names the folder in which to look for inputs and scripts that have moved.
    pub fn inputs(self, folder: impl AsRef<Path>) -> Self {
        Self { inputs: Some(folder.as_ref().into()), ..self }
    }

    /// Sets the number of threads.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Allows the commands that a run names to be started. Use it only for a run that you trust.
    pub fn run_commands(self) -> Self {
        Self { run_commands: true, ..self }
    }

    /// Reruns the stored experiment of the same id with this one's generator, methods and scorer.
    pub fn with_code_of(mut self, experiment: &Experiment) -> Self {
        self.libraries.push(experiment.clone());
        self
    }

    /// Checks the run in `folder`. It is an error only if that has no readable manifest.
    pub fn verify(&self, folder: impl AsRef<Path>) -> Result<Verification> {
        self.verify_with(folder.as_ref(), |_| || ())
    }

    /// `begin` learns the number of trials, and gives the function to call after each.
    pub(crate) fn verify_with<Advance: Fn() + Sync>(
        &self,
        folder: &Path,
        begin: impl FnOnce(usize) -> Advance,
    ) -> Result<Verification> {
        let (threads, manifest) = (thread_count(self.threads)?, layout::read_manifest(folder)?);
        let mut found = Verification::default();
        files::check_list(&mut found, folder, &manifest);
        let mut tables = Vec::new();
        for record in &manifest.experiments {
            match self.prepare(&mut found, folder, &manifest, record) {
                Ok(more) => tables.extend(more),
                Err(error) => found.faults.push(error.to_string()),
            }
        }
        let (expected, plans): (Vec<_>, Vec<_>) = tables.into_iter().unzip();
        let reruns = run_plans(&plans, &Forgetful, threads, |_, left| begin(left))?;
        for ((expected, plan), rerun) in expected.iter().zip(&plans).zip(&reruns) {
            expected.check(&mut found, plan, rerun);
        }
        largest_first(&mut found.differences);
        Ok(found)
    }

    /// Checks an experiment's files, and gives each of its tables with the plan that repeats it.
    fn prepare(
        &self,
        found: &mut Verification,
        folder: &Path,
        manifest: &Manifest,
        record: &Record,
    ) -> Result<Vec<(Expected, Plan)>> {
        let results = layout::read_unchecked(folder, manifest.seed, record)?;
        let altered = layout::altered(record, &results);
        let fault = |name| format!("{name} does not match its digest in the manifest");
        found.faults.extend(altered.iter().map(fault));
        let behind = plan_behind(&results)?;
        for (record, table) in layout::tables(record, &results) {
            files::check_table(found, folder, record, table);
        }
        let choices = results.tuning().map(|tuning| choose(&results.spec, tuning)).transpose()?;
        if choices.unwrap_or_default() != record.choices {
            let id = record.spec.id();
            found
                .faults
                .push(format!("{id}: the tuned parameters do not follow from the tuning trials"));
        }
        let beside = folder.join("..");
        let folders = self.inputs.as_deref().into_iter().chain([folder, Path::new("."), &beside]);
        let means = Means {
            run_commands: self.run_commands,
            library: self.libraries.iter().find(|library| library.spec.id == record.spec.id),
            folders: &folders.collect::<Vec<_>>(),
        };
        let Some(Repeat { plan, lacks_scorer }) =
            means.repeat(manifest, record, &mut found.notes)?
        else {
            return Ok(Vec::new());
        };
        let tolerance = match results.spec.measure().domain().is_exact {
            true => Tolerance::None,
            // A file that was changed is compared strictly, so that the change can be named.
            false if manifest.machine == Machine::this() || !altered.is_empty() => {
                Tolerance::Rounding
            }
            false => Tolerance::OtherProcessor,
        };
        let tuning = results.tuning().cloned().zip(plan.tuning());
        let expect = |(results, plan)| {
            (Expected { results, behind: behind.clone(), tolerance, lacks_scorer }, plan)
        };
        Ok([(results, plan)].into_iter().chain(tuning).map(expect).collect())
    }
}

impl Expected {
    fn check(&self, found: &mut Verification, plan: &Plan, rerun: &Results) {
        let (all, repeated, id) = (self.results.methods(), rerun.methods(), rerun.spec.id());
        let mut stored = Side::all("in the stored run", &self.results);
        stored.rows.retain(|row| repeated.contains(&row.method()) || !all.contains(&row.method()));
        let ours = self.behind.spec.column_names();
        let has_commands = !self.behind.spec.commands().is_empty();
        let agree = |column: &str, stored: &Row, rerun: &Row| {
            let has_failed = stored.status() == Status::Failed.as_str();
            let is_the_scorers = || {
                !ours.iter().any(|name| name == column)
                    || (has_failed && ["status", "note"].contains(&column))
            };
            is_timing(column)
                || self.tolerance.allows(column, stored.get(column), rerun.get(column))
                // A command's last lines may hold paths and times.
                || (column == "note" && has_commands)
                || (self.lacks_scorer && is_the_scorers())
        };
        let comparison = compare(&stored, &Side::all("in the rerun", rerun), agree);
        found.rerun += rerun.rows.len();
        if let Some(row) = comparison.misplaced {
            found.faults.push(format!("{id}: row {row} is not in the order of the rerun"));
        }
        let changes = |label: &str| changes([&self.behind, plan], label);
        let mut changed = movements(&comparison, changes);
        changed.retain(|movement| !movement.changes.is_empty());
        let has_changed = |label: &str| changed.iter().any(|movement| movement.method == label);
        found.differences.extend(comparison.differences().filter(|one| !has_changed(&one.method)));
        for label in repeated.iter().filter(|label| !has_changed(label)) {
            let note = |change| format!("{id}: {change}, but the rows of `{label}` have not moved");
            found.notes.extend(changes(label).into_iter().map(note));
        }
        found.changed.extend(changed);
    }
}
