//! The options that choose experiments, shared by `report` and `export`.

use std::path::PathBuf;

use crate::error::unknown_name;
use crate::experiment::{DEFAULT_SEED, Experiment, Spec};
use crate::report::Study;
use crate::{Error, Result};

#[derive(clap::Args)]
pub(super) struct Selection {
    /// Take your own study from a Markdown file, in place of the paper's
    #[arg(long, value_name = "FILE")]
    pub(super) study: Option<PathBuf>,
    /// Take a few settings and trials of each experiment, and small stand-in images
    #[arg(long)]
    quick: bool,
    /// Take these experiments alone
    #[arg(long, value_name = "ID,...", value_delimiter = ',', long_help = only_help())]
    only: Vec<String>,
    /// Take your own experiment from a TOML file, in place of the built-in ones; may be repeated
    #[arg(long, value_name = "FILE")]
    pub(super) spec: Vec<PathBuf>,
    /// The master seed
    #[arg(long, value_name = "N", default_value_t = DEFAULT_SEED)]
    seed: u64,
    /// The number of trials of each setting. A spec with `fixed_trials` keeps its own
    #[arg(long, value_name = "N")]
    trials: Option<usize>,
    /// The folder of barbara.png and fingerprint.png [default: generated stand-ins]
    #[arg(long, value_name = "DIR")]
    images: Option<PathBuf>,
}

fn only_help() -> String {
    format!("Take these experiments alone. Built in: {}", Spec::builtin_ids().join(", "))
}

impl Selection {
    pub(super) fn study(&self) -> Result<Option<Study>> {
        self.study.as_ref().map(Study::load).transpose()
    }

    pub(super) fn experiments(&self) -> Result<Vec<Experiment>> {
        self.experiments_of(self.study()?.as_ref())
    }

    pub(super) fn experiments_of(&self, study: Option<&Study>) -> Result<Vec<Experiment>> {
        if self.trials == Some(0) {
            return Err(Error::invalid("--trials must be at least 1"));
        }
        if let Some(folder) = &self.images {
            folder.read_dir().map_err(|cause| Error::io(folder, cause))?;
        }
        let prepare = |mut spec: Spec| {
            if self.quick {
                spec = spec.quick();
            }
            if let Some(trials) = self.trials.filter(|_| !spec.fixed_trials) {
                spec = spec.trials(trials);
            }
            let experiment = Experiment::new(spec).seed(self.seed);
            self.images.iter().fold(experiment, Experiment::images)
        };
        Ok(self.specs(study)?.into_iter().map(prepare).collect())
    }

    /// The study's specs that `--only` names, or all of them, and then every `--spec`. Alone,
    /// `--spec` takes the place of the paper's.
    fn specs(&self, study: Option<&Study>) -> Result<Vec<Spec>> {
        let own = self.spec.iter().map(Spec::load).collect::<Result<Vec<_>>>()?;
        let is_own = |id: &str| own.iter().any(|spec| spec.id() == id);
        let mut listed = match study {
            Some(study) => study.specs().to_vec(),
            None if self.only.is_empty() && !own.is_empty() => Vec::new(),
            None => Spec::builtin_ids().into_iter().map(Spec::builtin).collect::<Result<_>>()?,
        };
        let ids: Vec<&str> = listed.iter().map(Spec::id).collect();
        if let Some(id) = self.only.iter().find(|id| !is_own(id) && !ids.contains(&id.as_str())) {
            return Err(unknown_name("experiment", id, &ids));
        }
        let is_wanted =
            |id: &str| self.only.is_empty() || self.only.iter().any(|wanted| wanted == id);
        listed.retain(|spec| !is_own(spec.id()) && is_wanted(spec.id()));
        Ok([listed, own].concat())
    }

    /// These options as the words of a command.
    pub(super) fn words(&self) -> Vec<String> {
        let path = |flag: &str, path: &PathBuf| [flag.into(), path.display().to_string()];
        let mut words = Vec::from_iter(self.study.iter().flat_map(|file| path("--study", file)));
        words.extend(self.quick.then(|| "--quick".into()));
        if !self.only.is_empty() {
            words.extend(["--only".into(), self.only.join(",")]);
        }
        words.extend(self.spec.iter().flat_map(|file| path("--spec", file)));
        words.extend(["--seed".into(), self.seed.to_string()]);
        words.extend(self.trials.iter().flat_map(|trials| ["--trials".into(), trials.to_string()]));
        words.extend(self.images.iter().flat_map(|folder| path("--images", folder)));
        words
    }
}
