//! A study: a Markdown file, and the experiments from which its every number is computed.

use std::fmt;
use std::path::{Path, PathBuf};

use super::document::{Document, Material, compose};
use super::manuscript::{Manuscript, Sources, read_text};
use super::markup::tokens::literal;
use crate::error::unknown_name;
use crate::experiment::{Experiment, Manifest, Results, Spec, StoredRun};
use crate::{Error, Result};

/// The file in a run's folder that keeps the study, so that the page can be drawn from the folder alone.
const STORED: &str = "study.json";

/// A text with its experiments and claims. `docs/studies.md` gives the format.
///
/// ```
/// use ratioprox::experiment::Spec;
/// use ratioprox::report::{Study, Verdict};
///
/// let spec = Spec::from_toml(
///     "id = 'easy'\ntrials = 12\nmethod = [{ name = 'l1' }]\n\
///      grid = { matrix = 'gaussian', m = 24, n = 32, s = 2 }",
/// )?;
/// let text = "+++\n\
///     [claims.works]\ntext = 'Basis pursuit mostly succeeds.'\nmethod = 'l1'\nat_least = 0.5\n\
///     +++\n\
///     Its success rate is {{ rate(method='l1') }}.";
/// let document = Study::new(text, [spec])?.run()?;
/// assert_eq!(document.verdict("works")?, Verdict::Holds);
/// # Ok::<(), ratioprox::Error>(())
/// ```
#[derive(Clone)]
pub struct Study {
    manuscript: Manuscript,
    experiments: Vec<Experiment>,
    /// Whether a run's folder gets a copy. One that is built into the program needs none.
    is_kept: bool,
}

impl Study {
    /// Reads a study, and the specs and other files that it names beside it.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Manuscript::load(path.as_ref()).map(|manuscript| Self::of(manuscript, true))
    }

    /// A study from its text, with `specs` added to any that it names. Files are looked for in the
    /// current folder.
    pub fn new(text: &str, specs: impl IntoIterator<Item = Spec>) -> Result<Self> {
        let file = |name: &str| read_text(Path::new(name));
        let mut manuscript =
            Manuscript::parse(Path::new("study.md"), text, file, |name| Spec::load(name))?;
        manuscript.sources.specs.extend(specs);
        Ok(Self::of(manuscript, true))
    }

    /// A study whose files are built into the program.
    pub(crate) fn embedded(
        path: &str,
        text: &str,
        file: impl Fn(&str) -> Result<String>,
        spec: impl FnMut(&str) -> Result<Spec>,
    ) -> Result<Self> {
        Manuscript::parse(Path::new(path), text, file, spec)
            .map(|manuscript| Self::of(manuscript, false))
    }

    /// A study of no experiment and no text, whose page has the usual section for whatever was run.
    pub(crate) fn blank(title: &str) -> Result<Self> {
        let mut study = Self::new("+++\n+++\n", [])?;
        study.manuscript.title = literal(title);
        Ok(Self { is_kept: false, ..study })
    }

    /// The study that a run's folder keeps, if it keeps one.
    pub(crate) fn stored(folder: &Path) -> Result<Option<Self>> {
        let path = folder.join(STORED);
        if !path.exists() {
            return Ok(None);
        }
        let sources: Sources = serde_json::from_str(&read_text(&path)?).map_err(|cause| {
            Error::file(&path, format!("not a study that ratioprox stored: {cause}"))
        })?;
        Ok(Some(Self::of(Manuscript::from_sources(&path, &sources)?, true)))
    }

    fn of(manuscript: Manuscript, is_kept: bool) -> Self {
        let experiments = manuscript.sources.specs.iter().cloned().map(Experiment::new).collect();
        Self { manuscript, experiments, is_kept }
    }

    /// The specs of its experiments, as they were written.
    pub fn specs(&self) -> &[Spec] {
        &self.manuscript.sources.specs
    }

    /// Sets the master seed of every experiment.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self {
            experiments: self
                .experiments
                .into_iter()
                .map(|experiment| experiment.seed(seed))
                .collect(),
            ..self
        }
    }

    /// Takes the small version of every experiment, as `--quick` does.
    #[must_use]
    pub fn quick(mut self) -> Self {
        for experiment in &mut self.experiments {
            experiment.spec = experiment.spec.clone().quick();
        }
        self
    }

    /// Changes how one experiment is run, as by adding a solver of your own.
    pub fn with(mut self, id: &str, change: impl FnOnce(Experiment) -> Experiment) -> Result<Self> {
        let ids: Vec<&str> = self.specs().iter().map(Spec::id).collect();
        let place = ids
            .iter()
            .position(|known| *known == id)
            .ok_or_else(|| unknown_name("experiment", id, &ids))?;
        self.experiments[place] = change(self.experiments[place].clone());
        Ok(self)
    }

    /// Finds the first mistake in the text, with its line, and runs no trial.
    pub fn check(&self) -> Result<()> {
        self.check_for(&self.experiments)
    }

    /// The same for experiments that may have more methods than were written.
    pub(crate) fn check_for(&self, experiments: &[Experiment]) -> Result<()> {
        let planned = experiments.iter().map(|experiment| experiment.spec.clone()).collect();
        compose(Material { planned: Some(planned), ..self.material(&[], |_| true, None) }).map(drop)
    }

    /// Checks the text, and runs every experiment in memory.
    pub fn run(&self) -> Result<Document> {
        self.check()?;
        self.document(&self.experiments.iter().map(Experiment::run).collect::<Result<Vec<_>>>()?)
    }

    /// Runs the study into a folder as `ratioprox report --study` does, and reuses the rows that it holds.
    pub fn run_into(&self, folder: impl AsRef<Path>) -> Result<Document> {
        self.check()?;
        let mut last = None;
        for experiment in &self.experiments {
            last = Some(experiment.run_into(&folder)?);
        }
        self.write(
            &last.ok_or_else(|| Error::file(&self.manuscript.path, "it lists no `experiments`"))?,
        )
    }

    /// The document of results that are at hand. Those of an experiment that the study does not
    /// list get the usual section.
    pub fn document(&self, results: &[Results]) -> Result<Document> {
        compose(self.material(results, |spec| self.lists(spec), None))
    }

    /// Writes the page and the files for a manuscript into a run's folder. It reruns nothing.
    pub fn write(&self, run: &StoredRun) -> Result<Document> {
        self.write_with(run, |spec| self.lists(spec), |_| false)
    }

    pub(crate) fn lists(&self, spec: &Spec) -> bool {
        self.specs().iter().any(|listed| listed.id() == spec.id())
    }

    /// The text speaks of the experiments that are `own`, and the `other` ones get the usual section.
    pub(crate) fn write_with(
        &self,
        run: &StoredRun,
        own: impl Fn(&Spec) -> bool,
        other: impl Fn(&Spec) -> bool,
    ) -> Result<Document> {
        let is_shown = |spec: &Spec| own(spec) || other(spec);
        let mut manifest = run.manifest().clone();
        manifest.experiments.retain(|record| is_shown(&record.spec));
        let results: Vec<Results> =
            run.experiments().iter().filter(|results| is_shown(results.spec())).cloned().collect();
        let document = compose(self.material(&results, &own, Some(manifest)))?;
        run.write_page_files(&[self.copy()?, document.files()].concat())?;
        Ok(document)
    }

    /// The file that keeps the study in a run's folder, if it needs one.
    pub(crate) fn copy(&self) -> Result<Vec<(String, Vec<u8>)>> {
        let json = serde_json::to_vec_pretty(&self.manuscript.sources);
        let json =
            json.map_err(|cause| Error::invalid(format!("cannot store the study: {cause}")))?;
        Ok(Vec::from_iter(self.is_kept.then(|| (STORED.into(), json))))
    }

    fn material(
        &self,
        results: &[Results],
        is_own: impl Fn(&Spec) -> bool,
        manifest: Option<Manifest>,
    ) -> Material {
        let (results, others) = results.iter().cloned().partition(|results| is_own(results.spec()));
        Material { manuscript: self.manuscript.clone(), results, others, manifest, planned: None }
    }

    /// The study's own file and those that it names.
    pub fn files(&self) -> Vec<PathBuf> {
        let Manuscript { path, spec_files, sources, .. } = &self.manuscript;
        let named =
            spec_files.iter().chain(sources.files.keys()).map(|name| path.with_file_name(name));
        [path.clone()].into_iter().chain(named).collect()
    }
}

impl fmt::Debug for Study {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ids: Vec<&str> = self.specs().iter().map(Spec::id).collect();
        write!(formatter, "{}: {}", self.manuscript.title, ids.join(", "))
    }
}
