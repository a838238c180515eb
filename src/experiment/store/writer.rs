//! Runs experiments into a folder, and writes their results there.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::earlier::Earlier;
use super::folder::Folder;
use super::journal::Journal;
use super::layout;
use super::stored::StoredRun;
use crate::experiment::run::{
    Experiment, FORMAT, Machine, Manifest, Plan, Program, Results, Shard, run_tuned, thread_count,
};
use crate::experiment::support::file_name_safe;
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
        Store::open(folder.as_ref())?.run(&plans, thread_count(self.threads)?, |_, _| || ())
    }
}

/// A folder, locked for one run.
pub(crate) struct Store {
    folder: Arc<Folder>,
    earlier: Option<Earlier>,
}

impl Store {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let folder = Folder::lock(path)?;
        let earlier = Earlier::read(&folder)?;
        Ok(Self { folder: Arc::new(folder), earlier })
    }

    /// Runs and stores the plans. `begin` learns how many trials were finished before and how many are
    /// left, and gives the function to call after each of the latter. It is called for the tuning
    /// trials first, if there are any.
    pub(crate) fn run<Advance: Fn() + Sync>(
        &self,
        plans: &[Plan],
        threads: usize,
        begin: impl FnMut(usize, usize) -> Advance,
    ) -> Result<StoredRun> {
        let first = plans.first().ok_or_else(|| Error::invalid("there is no experiment to run"))?;
        self.check_shard(first.shard)?;
        let tunings: Vec<_> = plans.iter().filter_map(Plan::tuning).collect();
        self.check_free(plans.iter().chain(&tunings).map(|plan| plan.spec.id()))?;
        for plan in plans {
            for (role, command) in &plan.own.commands {
                let name = format!("logs/{}.{}.log", plan.spec.id(), file_name_safe(role));
                command.log_to(self.folder.path().join(name));
            }
        }
        let results = run_tuned(plans, &self.journal()?, threads, begin)?;
        let manifest = Manifest {
            format: FORMAT,
            seed: first.seed,
            shard: first.shard,
            program: Program::this(),
            machine: Machine::this(),
            experiments: Vec::new(),
            ids_digest: None,
        };
        self.save(manifest, results)
    }

    /// The journal, with the folder's finished rows added where it lacks them.
    fn journal(&self) -> Result<Journal> {
        if let Some(earlier) = &self.earlier {
            earlier.tell(&Journal::open(&self.folder)?)?;
        }
        // A journal knows only the lines that it had when it was opened.
        Journal::open(&self.folder)
    }

    /// Refuses to put a shard in the place of another, or of a whole run.
    fn check_shard(&self, shard: Option<Shard>) -> Result<()> {
        let part = |shard: Option<Shard>| shard.filter(|shard| shard.count > 1);
        let (Some(new), Some(earlier)) = (part(shard), &self.earlier) else { return Ok(()) };
        let held = match part(earlier.manifest.shard) {
            Some(old) if old.index == new.index => return Ok(()),
            Some(Shard { index, count }) => format!("shard {index}/{count}"),
            None => "a whole run".into(),
        };
        let Shard { index, count } = new;
        let message = format!(
            "this folder holds {held}, which shard {index}/{count} would replace; give each shard \
             a folder of its own"
        );
        Err(Error::file(self.folder.path(), message))
    }

    pub(super) fn check_free<'a>(&self, ids: impl Iterator<Item = &'a str>) -> Result<()> {
        let fixed = [layout::MANIFEST, layout::PAGE].map(String::from);
        self.folder.check_free(&ids.flat_map(layout::table_names).chain(fixed).collect::<Vec<_>>())
    }

    /// Writes the results and then the manifest, whose list of experiments is filled in here.
    pub(super) fn save(&self, mut manifest: Manifest, new: Vec<Results>) -> Result<StoredRun> {
        let kept = self.earlier.as_ref().map(|earlier| earlier.still_valid(&manifest, &new));
        let (mut all, mut files) = (kept.unwrap_or_default(), Vec::new());
        let adds = !all.is_empty();
        for results in new {
            let record = layout::record_of(&results);
            files.extend(layout::names(&record).into_iter().zip(layout::contents(&results)?));
            all.push((record, results));
        }
        // A run that adds to a folder leaves its experiments in their order.
        if let Some(earlier) = self.earlier.as_ref().filter(|_| adds) {
            let before = &earlier.manifest.experiments;
            let place = |id: &str| before.iter().position(|record| record.spec.id() == id);
            all.sort_by_key(|(record, _)| place(record.spec.id()).unwrap_or(usize::MAX));
        }
        let experiments: Vec<_>;
        (manifest.experiments, experiments) = all.into_iter().unzip();
        manifest.ids_digest = Some(layout::ids_digest(&manifest));
        files.push((layout::MANIFEST.into(), layout::manifest_contents(&manifest)?));
        let current: Vec<_> = manifest.experiments.iter().flat_map(layout::names).collect();
        let outdated = self.folder.leftovers("results", &current)?;
        let set_aside = self.set_aside(&experiments, &outdated)?;
        self.folder.write(&files)?;
        self.folder.remove(&outdated)?;
        for subfolder in ["samples", "answers"] {
            self.folder.remove(&self.folder.leftovers(subfolder, &current)?)?;
        }
        let run = StoredRun {
            path: self.folder.path().into(),
            manifest,
            experiments,
            folder: Arc::downgrade(&self.folder),
            set_aside,
        };
        // A page of other rows would mislead.
        if self
            .earlier
            .as_ref()
            .is_none_or(|earlier| !earlier.manifest.has_the_rows_of(&run.manifest))
        {
            run.write_page_files(&[])?;
        }
        Ok(run)
    }

    /// Keeps a copy of the `outdated` tables, and of every experiment that would lose a row to `new`.
    fn set_aside(&self, new: &[Results], outdated: &[String]) -> Result<Option<PathBuf>> {
        let lost = self.earlier.as_ref().map(|earlier| earlier.lost_to(new));
        let lost = lost.filter(|lost| !lost.experiments.is_empty());
        let mut names = outdated.to_vec();
        names.extend(lost.iter().flat_map(|lost| &lost.experiments).flat_map(layout::names));
        names.retain(|name| self.folder.path().join(name).is_file());
        names.sort_unstable();
        names.dedup();
        if names.is_empty() {
            return Ok(None);
        }
        let manifest = lost.as_ref().map(layout::manifest_contents).transpose()?;
        self.folder.set_aside(&names, manifest).map(Some)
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
