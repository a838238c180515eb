//! The matrices, images and kernels that a grid names and that are not generated.

mod file;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ndarray::Array2;
use sha2::{Digest, Sha256};

use crate::error::unknown_name;
use crate::experiment::spec::{Key, Setting};
use crate::experiment::{Input, Spec, Value};
use crate::operator::{Kernel, Operator};
use crate::trial::Scene;
use crate::{Error, Result};

const GENERATED_MATRICES: [&str; 3] = ["dct", "gaussian", "orthonormal"];

/// The paper's images, and their stand-ins.
const PAPER_IMAGES: [(&str, Scene); 2] =
    [("barbara", Scene::Leaves), ("fingerprint", Scene::Ridges)];

#[derive(Clone)]
pub(crate) enum Data {
    Matrix(Arc<dyn Operator>),
    /// An image or a kernel.
    Pixels(Arc<Array2<f64>>),
}

/// What the manifest says of each input, and the contents of those that are loaded.
#[derive(Clone, Default)]
pub(crate) struct Inputs {
    records: Vec<Input>,
    loaded: BTreeMap<String, Data>,
}

/// The generated image of this name.
pub(crate) fn scene(name: &str) -> Option<Scene> {
    PAPER_IMAGES.iter().map(|&(_, scene)| scene).find(|scene| scene.name() == name)
}

/// The names in a grid that stand for data, with their keys.
fn named_data(spec: &Spec) -> Vec<(Key, String)> {
    let is_generated = |key, name: &str| match key {
        Key::Matrix => GENERATED_MATRICES.contains(&name),
        Key::Image => scene(name).is_some(),
        _ => Kernel::is_spec(name),
    };
    let names = |key| {
        spec.grid.values(key).iter().filter_map(move |value: &Value| Some((key, value.text()?)))
    };
    let all = [Key::Matrix, Key::Image, Key::Kernel].into_iter().flat_map(names);
    all.filter(|&(key, name)| !is_generated(key, name))
        .map(|(key, name)| (key, name.into()))
        .collect()
}

impl Inputs {
    /// Inputs that are not loaded yet.
    #[cfg(feature = "report")]
    pub(crate) fn recorded(records: &[Input]) -> Self {
        Self { records: records.to_vec(), loaded: BTreeMap::new() }
    }

    #[cfg(feature = "report")]
    pub(crate) fn records(&self) -> &[Input] {
        &self.records
    }

    pub(crate) fn get(&self, name: &str) -> Option<&Data> {
        self.loaded.get(name)
    }

    /// The digests of the inputs that a setting names.
    pub(crate) fn digests(&self, setting: &Setting) -> Vec<&str> {
        let is_named =
            |input: &&Input| setting.0.iter().any(|(_, value)| value.text() == Some(&input.name));
        self.records.iter().filter(is_named).map(|input| input.sha256.as_str()).collect()
    }

    pub(crate) fn give(&mut self, name: &str, data: Data) {
        self.insert(Input { name: name.into(), path: None, sha256: digest_of(&data) }, data);
    }

    fn insert(&mut self, record: Input, data: Data) {
        self.records.retain(|other| other.name != record.name);
        self.loaded.insert(record.name.clone(), data);
        self.records.push(record);
    }

    /// Reads the files that the spec names. Without a folder of `images`, the spec gets stand-ins.
    pub(crate) fn gather(&mut self, spec: &mut Spec, images: Option<&Path>) -> Result<()> {
        for (key, name) in named_data(spec) {
            let of_paper =
                PAPER_IMAGES.iter().find(|(known, _)| key == Key::Image && *known == name);
            let path = match (of_paper, images) {
                _ if self.loaded.contains_key(&name) => continue,
                (Some((_, stand_in)), None) => {
                    spec.rename_image(&name, stand_in.name());
                    continue;
                }
                (Some(_), Some(folder)) => folder.join(format!("{name}.png")),
                _ if Path::new(&name).extension().is_none() => {
                    return Err(spec.located_fault(unknown(key, &name)));
                }
                _ => spec.folder.join(&name),
            };
            let (data, sha256) = file::read(key, &path)?;
            let path = std::path::absolute(&path).map_err(|cause| Error::io(path, cause))?;
            self.insert(Input { name, path: Some(path), sha256 }, data);
        }
        if !spec
            .grid
            .values(Key::Image)
            .iter()
            .filter_map(Value::text)
            .any(|name| scene(name).is_some())
        {
            spec.grid.remove(Key::Size);
        }
        spec.check().map_err(|cause| spec.fault(cause))
    }

    /// These inputs, all loaded. A file that is not as it was where it was is looked for in `folders`.
    pub(crate) fn reloaded(&self, spec: &Spec, folders: &[&Path]) -> Result<Self> {
        let mut inputs = self.clone();
        for (key, name) in named_data(spec).into_iter().filter(|(_, name)| self.get(name).is_none())
        {
            let record = self.records.iter().find(|record| record.name == name);
            let Some(Input { path: Some(path), sha256, .. }) = record else {
                return Err(spec.fault(format!("`{name}` was given in memory, and is not stored")));
            };
            let within = [Path::new(&name), Path::new(path.file_name().unwrap_or_default())];
            let elsewhere = folders.iter().flat_map(|folder| within.map(|name| folder.join(name)));
            let places = std::iter::once(path.clone()).chain(elsewhere);
            let data = find(key, places, sha256).map_err(|altered| {
                let (path, state) =
                    altered.map_or((path.clone(), "is missing"), |at| (at, "has been altered"));
                let hint = if folders.is_empty() {
                    ""
                } else {
                    ". Name the folder of a true copy with --inputs"
                };
                Error::file(
                    path,
                    format!(
                        "the run's input `{name}` {state}; its SHA-256 digest was {sha256}{hint}"
                    ),
                )
            })?;
            inputs.loaded.insert(name, data);
        }
        Ok(inputs)
    }
}

/// The data with this digest, or else the first of the places that holds something else.
fn find(
    key: Key,
    places: impl Iterator<Item = PathBuf>,
    sha256: &str,
) -> Result<Data, Option<PathBuf>> {
    let mut altered = None;
    for place in places {
        match file::read(key, &place) {
            Ok((data, digest)) if digest == sha256 => return Ok(data),
            Err(_) if !place.is_file() => {}
            _ => altered = altered.or(Some(place)),
        }
    }
    Err(altered)
}

fn unknown(key: Key, name: &str) -> Error {
    let images = PAPER_IMAGES.iter().flat_map(|&(name, scene)| [name, scene.name()]);
    let mut known: Vec<_> = match key {
        Key::Matrix => GENERATED_MATRICES.into(),
        Key::Image => images.collect(),
        _ => vec!["average:SIZE", "gaussian:SIZE:SIGMA", "disk:R", "motion:LENGTH:ANGLE"],
    };
    known.push("or a file's name");
    unknown_name(key.name(), name, &known)
}

/// The digest of the shape and the entries, column by column.
fn digest_of(data: &Data) -> String {
    let mut hash = Sha256::new();
    let mut add = |values: &[f64]| values.iter().for_each(|value| hash.update(value.to_le_bytes()));
    match data {
        Data::Pixels(pixels) => {
            add(&[pixels.nrows() as f64, pixels.ncols() as f64]);
            pixels.columns().into_iter().for_each(|column| add(&column.to_vec()));
        }
        Data::Matrix(matrix) => {
            let (m, n) = matrix.shape();
            let mut column = vec![0.0; m];
            add(&[m as f64, n as f64]);
            for j in 0..n {
                matrix.column(j, &mut column);
                add(&column);
            }
        }
    }
    format!("{:x}", hash.finalize())
}
