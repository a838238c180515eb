//! Answers that another program wrote for exported trials.

use std::path::{Path, PathBuf};

use ndarray::{Array, Array2, Dimension};

use crate::experiment::run::plan::{Plan, Unit};
use crate::experiment::run::setup::Own;
use crate::experiment::spec::Source;
use crate::experiment::task::outcome::{Attempt, check_answer};
use crate::experiment::{Experiment, Method};
use crate::{Error, Result, io};

const EXTENSIONS: [&str; 5] = ["npz", "npy", "mat", "csv", "txt"];

/// A folder of answers, laid out as the exported trials are, under a method's label.
#[derive(Clone, Debug)]
pub(crate) struct Answers {
    pub(crate) name: String,
    pub(crate) folder: PathBuf,
}

impl Answers {
    /// How many of the experiment's trials have an answer, and how many trials it has in all shards.
    pub(crate) fn coverage(&self, experiment: &Experiment) -> Result<(usize, usize)> {
        self.folder.read_dir().map_err(|cause| Error::io(&self.folder, cause))?;
        let plan = Plan::new(&Experiment { shard: None, ..experiment.clone() })?;
        let units = plan.units();
        Ok((units.iter().filter(|&&unit| self.find(&plan, unit).is_some()).count(), units.len()))
    }

    pub(crate) fn add_to(&self, experiment: Experiment) -> Experiment {
        experiment.with_own(Method::new(&self.name), Source::Answers, Own::Answers(self.clone()))
    }

    fn find(&self, plan: &Plan, unit: Unit) -> Option<PathBuf> {
        let stem = plan.file_stem(unit);
        let folders = [self.folder.join(plan.spec.id()), self.folder.clone()];
        let names = EXTENSIONS.map(|extension| format!("{stem}.{extension}"));
        folders
            .iter()
            .flat_map(|folder| names.iter().map(|name| folder.join(name)))
            .find(|path| path.is_file())
    }

    /// Reads the answer to one trial, which must have the given shape.
    pub(crate) fn attempt<D: Dimension>(
        &self,
        plan: &Plan,
        unit: Unit,
        shape: D,
    ) -> Result<Attempt<Array<f64, D>>> {
        let Some(path) = self.find(plan, unit) else {
            return Ok(Attempt { status: "missing", ..Attempt::failed("no answer was found") });
        };
        // The note must not depend on where the folder is, or the digests would.
        let hide_folder = |error: Error| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            Error::invalid(error.to_string().replace(&*path.to_string_lossy(), &name))
        };
        let names = io::array_names(&path).unwrap_or_default();
        let named =
            |name: &str| names.iter().any(|known| known == name).then(|| read(&path, Some(name)));
        let unnamed = |cause| match names.len() > 1 {
            true => Error::file(
                &path,
                format!("it holds several arrays: {}. Name the answer `x`", names.join(", ")),
            ),
            false => cause,
        };
        let x = named("x")
            .unwrap_or_else(|| read(&path, None).map_err(unnamed))
            .map_err(hide_folder)?;
        let x = match shape.ndim() == 1 && x.shape().contains(&1) {
            true => Array::from_iter(x).into_dyn(),
            false => x.into_dyn(),
        };
        check_answer(&x, shape.slice())?;
        let scalar =
            |name| named(name)?.ok()?.first().copied().filter(|value| (0.0..1e15).contains(value));
        Ok(Attempt {
            answer: x.into_dimensionality().ok(),
            status: "supplied",
            seconds: scalar("seconds"),
            cells: vec![("iterations", scalar("iterations").map(f64::round).into())],
        })
    }
}

fn read(path: &Path, array: Option<&str>) -> Result<Array2<f64>> {
    let mut source = path.as_os_str().to_owned();
    source.push(array.map_or(String::new(), |name| format!(":{name}")));
    io::read_matrix(source)?.into_array()
}

impl Plan {
    pub(crate) fn answers_of(&self, method: &Method) -> Option<&Answers> {
        match self.own.get(&method.name) {
            Some(Own::Answers(answers)) if method.source == Source::Answers => Some(answers),
            _ => None,
        }
    }
}
