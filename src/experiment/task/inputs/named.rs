//! The matrices, images and kernels that a grid names and that are not generated.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::data::{Data, Input, digest_of};
use super::file;
use crate::error::unknown_name;
use crate::experiment::rows::Value;
use crate::experiment::spec::{Measure, Method, Mistake, Setting, Source, Spec};
use crate::experiment::support::file_digest;
use crate::operator::Kernel;
use crate::solve::{Kind, Parameters};
use crate::trial::{Phantom, Scene};
use crate::{Error, Result};

const GENERATED_MATRICES: [&str; 8] = [
    "dct",
    "gaussian",
    "correlated",
    "orthonormal",
    "bernoulli",
    "fourier",
    "hadamard",
    "toeplitz",
];

/// Standard test images, and what stands in for them.
const STAND_INS: [(&str, Scene); 2] = [("barbara", Scene::Leaves), ("fingerprint", Scene::Ridges)];

const SCENES: [Scene; 4] = [Scene::Leaves, Scene::Ridges, Scene::Night, Scene::Stars];

/// Begins the name of a kernel that is drawn anew for each trial.
pub(crate) const SHAKE: &str = "shake:";

/// What the manifest says of each input, and the contents of those that are loaded.
#[derive(Clone, Default)]
pub(crate) struct Inputs {
    records: Vec<Input>,
    loaded: BTreeMap<String, Data>,
}

/// The generated image of this name.
pub(crate) fn scene(name: &str) -> Option<Scene> {
    SCENES.into_iter().find(|scene| scene.name() == name)
}

/// Whether the spec's image of this name is generated.
fn is_drawn(spec: &Spec, name: &str) -> bool {
    scene(name).is_some() || spec.measure() == Measure::Scan && Phantom::NAMES.contains(&name)
}

/// The names in a grid that stand for data, with their keys.
fn named_data(spec: &Spec) -> Vec<(&'static str, String)> {
    let is_generated = |key, name: &str| match key {
        "matrix" => GENERATED_MATRICES.contains(&name),
        "image" => is_drawn(spec, name),
        _ => Kernel::is_spec(name) || name.starts_with(SHAKE),
    };
    let names = |key| {
        spec.grid.values(key).iter().filter_map(move |value: &Value| Some((key, value.text()?)))
    };
    let all = ["matrix", "image", "kernel"]
        .into_iter()
        .filter(|_| spec.generator.is_none())
        .flat_map(names);
    all.filter(|&(key, name)| !is_generated(key, name))
        .chain(parameter_files(spec).map(|name| ("matrix", name)))
        .map(|(key, name)| (key, name.into()))
        .collect()
}

/// The files that the parameters of built-in methods name, such as a basis.
fn parameter_files(spec: &Spec) -> impl Iterator<Item = &str> {
    let is_file = |key, name: &str| match Parameters::declaration(key).map(|declared| declared.kind)
    {
        Ok(Kind::Matrix(words)) => !words.contains(&name),
        Ok(Kind::Labels) => true,
        _ => false,
    };
    let built_in = spec.methods.iter().filter(|method| method.source == Source::Builtin);
    built_in.flat_map(Method::given).flat_map(move |(key, values)| {
        values.iter().filter_map(Value::text).filter(move |name| is_file(key, name))
    })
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

    /// Adds what `other` was given in memory, if it is what these recorded.
    #[cfg(feature = "report")]
    pub(crate) fn with_given(mut self, other: Option<&Self>) -> Self {
        for (name, data) in other.iter().flat_map(|other| &other.loaded) {
            if self.digest_of(name) == other.and_then(|other| other.digest_of(name)) {
                self.loaded.insert(name.clone(), data.clone());
            }
        }
        self
    }

    pub(crate) fn get(&self, name: &str) -> Option<&Data> {
        self.loaded.get(name)
    }

    pub(crate) fn digest_of(&self, name: &str) -> Option<&str> {
        self.records.iter().find(|record| record.name == name).map(|record| record.sha256.as_str())
    }

    /// Notes the digest of each file that a command of the spec depends on.
    fn hash_scripts(&mut self, spec: &Spec) -> Result<()> {
        for command in spec.commands() {
            for name in command.possible_files() {
                let path = spec.folder.join(&name);
                if path.is_file() && self.get(&name).is_none() {
                    let sha256 = file_digest(&path)?;
                    let path =
                        std::path::absolute(&path).map_err(|cause| Error::io(path, cause))?;
                    self.records.retain(|other| other.name != name);
                    self.records.push(Input { name, path: Some(path), sha256 });
                } else if !path.is_file() && command.inputs.contains(&name) {
                    let message = format!("`inputs` lists {}, which is not a file", path.display());
                    return Err(spec.fault(message));
                }
            }
        }
        Ok(())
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
            let standard = STAND_INS.iter().find(|(known, _)| key == "image" && *known == name);
            let path = match (standard, images) {
                _ if self.loaded.contains_key(&name) => continue,
                (Some((_, stand_in)), None) => {
                    spec.rename_image(&name, stand_in.name());
                    continue;
                }
                (Some(_), Some(folder)) => folder.join(format!("{name}.png")),
                _ if Path::new(&name).extension().is_none()
                    && spec.grid.values(key).contains(&name.as_str().into()) =>
                {
                    let mistake = Mistake::from(unknown(spec, key, &name)).within(&["grid", key]);
                    return Err(spec.located_fault(mistake));
                }
                _ => spec.folder.join(&name),
            };
            let (data, sha256) = file::read(key, &path)?;
            let path = std::path::absolute(&path).map_err(|cause| Error::io(path, cause))?;
            self.insert(Input { name, path: Some(path), sha256 }, data);
        }
        let mut images = spec.grid.values("image").iter().filter_map(Value::text);
        let has_scene = images.any(|name| is_drawn(spec, name));
        if !has_scene && spec.generator.is_none() {
            spec.grid.remove("size");
        }
        self.hash_scripts(spec)?;
        spec.check().map_err(|mistake| spec.located_fault(mistake))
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
    key: &str,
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

fn unknown(spec: &Spec, key: &str, name: &str) -> Error {
    let images = STAND_INS.iter().map(|&(name, _)| name).chain(SCENES.map(Scene::name));
    let mut known: Vec<_> = match key {
        "matrix" => GENERATED_MATRICES.into(),
        "image" => {
            images.chain(Phantom::NAMES.into_iter().filter(|name| is_drawn(spec, name))).collect()
        }
        _ => vec![
            "average:SIZE",
            "gaussian:SIZE:SIGMA",
            "disk:R",
            "motion:LENGTH:ANGLE",
            "shake:SIZE",
        ],
    };
    known.push("or a file's name");
    unknown_name(key, name, &known)
}
