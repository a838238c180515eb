//! Runs kept in a folder.

mod folder;
mod journal;
mod layout;
#[cfg(feature = "cli")]
mod merge;
mod picture;
mod stored;
#[cfg(feature = "cli")]
mod verify;

use std::path::Path;
use std::sync::Arc;

pub(super) use folder::Folder;
use journal::Journal;
#[cfg(feature = "cli")]
pub(crate) use merge::merge;
pub use stored::StoredRun;
#[cfg(feature = "cli")]
pub(crate) use verify::{Verification, verify};

use super::manifest::FORMAT;
use super::plan::Plan;
use super::runner::Job;
use super::{Experiment, Machine, Manifest, Program, Record, Results};
use crate::{Error, Result};

impl Experiment {
    /// Runs the experiment into a folder, as `ratioprox report` does, and reuses the finished rows
    /// that the folder holds. [`write_page`](crate::report::write_page) then adds the page.
    ///
    /// ```
    /// use ratioprox::experiment::{Experiment, Spec, StoredRun};
    ///
    /// # let folder = tempfile::tempdir().unwrap();
    /// let spec = Spec::builtin("support")?.quick().only_methods(&["l1"])?;
    /// Experiment::new(spec).run_into(&folder)?;
    /// let frame = StoredRun::open(&folder)?.experiments()[0].frame()?;
    /// assert_eq!(frame.height(), 12);
    /// # Ok::<(), ratioprox::Error>(())
    /// ```
    pub fn run_into(&self, folder: impl AsRef<Path>) -> Result<StoredRun> {
        self.check_has_methods()?;
        let plans = [Plan::new(self)?];
        Store::open(folder.as_ref())?.run(
            &plans,
            super::setup::thread_count(self.threads)?,
            |_, _| || (),
        )
    }
}

/// A folder, locked for one run.
pub(crate) struct Store {
    folder: Arc<Folder>,
    earlier: Option<Manifest>,
}

impl Store {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let folder = Folder::lock(path)?;
        let earlier = layout::read_manifest(path).ok();
        // A run that was copied without its hidden folder is still ours.
        if let Some(manifest) = &earlier {
            let mut names: Vec<_> = manifest.experiments.iter().flat_map(layout::names).collect();
            names.push(layout::MANIFEST.into());
            folder.relist(&names, &[])?;
        }
        Ok(Self { folder: Arc::new(folder), earlier })
    }

    /// Runs and stores the plans. `begin` learns how many trials were finished before and how many are
    /// left, and gives the function to call after each of the latter.
    pub(crate) fn run<Advance: Fn() + Sync>(
        &self,
        plans: &[Plan],
        threads: usize,
        begin: impl FnOnce(usize, usize) -> Advance,
    ) -> Result<StoredRun> {
        let first = plans.first().ok_or_else(|| Error::invalid("there is no experiment to run"))?;
        self.check_free(plans.iter().map(|plan| plan.spec.id()))?;
        let journal = Journal::open(&self.folder)?;
        let job = Job::new(plans, Some(&journal))?;
        let (finished, left) = job.counts();
        let results = job.run(threads, &begin(finished, left))?;
        let manifest = Manifest {
            format: FORMAT,
            seed: first.seed,
            shard: first.shard,
            program: Program::this(),
            machine: Machine::this(),
            experiments: Vec::new(),
        };
        self.save(manifest, results)
    }

    fn check_free<'a>(&self, ids: impl Iterator<Item = &'a str>) -> Result<()> {
        let fixed = [layout::MANIFEST, layout::PAGE].map(String::from);
        self.folder.check_free(&ids.flat_map(layout::table_names).chain(fixed).collect::<Vec<_>>())
    }

    /// Writes the results and then the manifest, whose list of experiments is filled in here.
    fn save(&self, mut manifest: Manifest, new: Vec<Results>) -> Result<StoredRun> {
        let (mut all, mut files) = (self.still_valid(&manifest, &new), Vec::new());
        for results in new {
            let record = layout::record_of(&results);
            files.extend(layout::names(&record).into_iter().zip(layout::contents(&results)?));
            all.push((record, results));
        }
        let ids = super::Spec::builtin_ids();
        let place = |id: &str| ids.iter().position(|known| *known == id).unwrap_or(usize::MAX);
        all.sort_by_key(|(record, _)| place(record.spec.id()));
        let experiments;
        (manifest.experiments, experiments) = all.into_iter().unzip();
        let json = serde_json::to_string_pretty(&manifest);
        let json =
            json.map_err(|cause| Error::invalid(format!("cannot write the manifest: {cause}")))?;
        files.push((layout::MANIFEST.into(), (json + "\n").into()));
        self.folder.write(&files)?;

        let current: Vec<_> = manifest.experiments.iter().flat_map(layout::names).collect();
        self.folder.remove(&self.folder.leftovers("samples", &current)?)?;
        let outdated = self.folder.leftovers("results", &current)?;
        let aside = self.folder.set_aside(&outdated)?;
        let run = StoredRun {
            path: self.folder.path().into(),
            manifest,
            experiments,
            folder: Arc::downgrade(&self.folder),
            set_aside: (!outdated.is_empty()).then_some(aside),
        };
        // A page of other rows would mislead.
        if self.earlier.as_ref().is_none_or(|earlier| !earlier.has_the_rows_of(&run.manifest)) {
            run.write_page_files(&[])?;
        }
        Ok(run)
    }

    /// The folder's other experiments, if the new manifest's heading is true of them too.
    fn still_valid(&self, manifest: &Manifest, new: &[Results]) -> Vec<(Record, Results)> {
        let heading =
            |m: &Manifest| (m.seed, m.shard, m.program.solver_digest.clone(), m.machine.clone());
        let earlier = self.earlier.iter().filter(|earlier| heading(earlier) == heading(manifest));
        earlier
            .flat_map(|earlier| &earlier.experiments)
            .filter(|record| {
                !new.iter().any(|new| new.spec.id.eq_ignore_ascii_case(&record.spec.id))
            })
            .filter_map(|record| {
                Some((
                    record.clone(),
                    layout::read(self.folder.path(), manifest.seed, record).ok()?,
                ))
            })
            .collect()
    }
}

impl Manifest {
    fn has_the_rows_of(&self, other: &Self) -> bool {
        let digests = |manifest: &Self| -> Vec<String> {
            manifest.experiments.iter().map(|record| record.digest.clone()).collect()
        };
        digests(self) == digests(other)
    }
}
