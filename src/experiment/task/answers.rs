//! Answers that another program wrote for exported trials.

use std::path::{Path, PathBuf};

use ndarray::{Array, Array2};

use super::attempt::{Attempt, check_answer};
use crate::{Error, Result, io};

const EXTENSIONS: [&str; 5] = ["npz", "npy", "mat", "csv", "txt"];

/// A folder of answers, laid out as the exported trials are, under a method's label.
#[derive(Clone, Debug)]
pub(crate) struct Answers {
    pub(crate) name: String,
    pub(crate) folder: PathBuf,
}

impl Answers {
    /// The file of the answer to the trial `stem` of the experiment `id`.
    pub(crate) fn find(&self, id: &str, stem: &str) -> Option<PathBuf> {
        let folders = [self.folder.join(id), self.folder.clone()];
        let names = EXTENSIONS.map(|extension| format!("{stem}.{extension}"));
        folders
            .iter()
            .flat_map(|folder| names.iter().map(|name| folder.join(name)))
            .find(|path| path.is_file())
    }

    /// Reads the answer to one trial, which must have the given shape.
    pub(crate) fn attempt(&self, id: &str, stem: &str, shape: &[usize]) -> Result<Attempt> {
        let Some(path) = self.find(id, stem) else {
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
        let x = match shape.len() == 1 && x.shape().contains(&1) {
            true => Array::from_iter(x).into_dyn(),
            false => x.into_dyn(),
        };
        check_answer(&x, shape)?;
        let scalar =
            |name| named(name)?.ok()?.first().copied().filter(|value| (0.0..1e15).contains(value));
        let cells = vec![("iterations", scalar("iterations").map(f64::round).into())];
        Ok(Attempt::new(Some(Array::from_iter(x)), "supplied", scalar("seconds"), cells))
    }
}

fn read(path: &Path, array: Option<&str>) -> Result<Array2<f64>> {
    let mut source = path.as_os_str().to_owned();
    source.push(array.map_or(String::new(), |name| format!(":{name}")));
    io::read_matrix(source)?.into_array()
}
