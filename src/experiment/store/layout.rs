//! Which files a stored run has, and how an experiment is written to them and read back.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use super::{answers, frame, picture};
use crate::experiment::rows::Sample;
use crate::experiment::run::{
    FORMAT, Manifest, Record, Results, SampleRecord, tuning_id, tuning_seed,
};
use crate::experiment::support::{file_name_safe, sha256};
use crate::experiment::task::Inputs;
use crate::{Error, Result};

pub(super) const MANIFEST: &str = "manifest.json";
pub(super) const PAGE: &str = "index.html";

/// An experiment's Parquet and CSV files.
pub(super) fn table_names(id: &str) -> [String; 2] {
    ["parquet", "csv"].map(|extension| format!("results/{id}.{extension}"))
}

fn sample_names(record: &Record) -> impl Iterator<Item = String> {
    record.samples.iter().enumerate().map(|(index, sample)| {
        format!("samples/{}.{index}.{}.png", record.spec.id(), file_name_safe(&sample.label))
    })
}

fn answers_name(record: &Record) -> Option<String> {
    record.answers.as_ref().map(|_| format!("answers/{}.npy", record.spec.id()))
}

/// An experiment's files: its tables, its samples, its answers, and then those of its tuning trials.
pub(super) fn names(record: &Record) -> Vec<String> {
    let own = table_names(record.spec.id()).into_iter().chain(sample_names(record));
    own.chain(answers_name(record))
        .chain(record.tuning.iter().flat_map(|tuning| names(tuning)))
        .collect()
}

/// The contents of the files that [`names`] lists.
pub(super) fn contents(results: &Results) -> Result<Vec<Vec<u8>>> {
    let pictures = results.samples.iter().map(|sample| picture::encode(&sample.pixels));
    let answers = results.spec.keep_answers.then(|| answers::encode(&results.rows));
    let tuning = results.tuning().map(contents).transpose()?.into_iter().flatten().map(Ok);
    [results.to_parquet(), results.to_csv()]
        .into_iter()
        .chain(pictures)
        .chain(answers)
        .chain(tuning)
        .collect()
}

/// An experiment's own rows and those of its tuning trials, each with their record.
pub(super) fn tables<'a>(
    record: &'a Record,
    results: &'a Results,
) -> impl Iterator<Item = (&'a Record, &'a Results)> {
    [(record, results)].into_iter().chain(record.tuning.as_deref().zip(results.tuning()))
}

pub(super) fn record_of(results: &Results) -> Record {
    let sample = |sample: &Sample| SampleRecord {
        image: sample.image.clone(),
        kernel: sample.kernel.clone(),
        noise: sample.noise,
        label: sample.label.clone(),
        sha256: sha256(sample.pixels.iter().copied().collect::<Vec<_>>()),
    };
    Record {
        spec: results.spec.without_folder(),
        command: results.command.clone(),
        inputs: results.inputs.records().to_vec(),
        rows: results.rows.len(),
        digest: results.digest(),
        revisions: results.revisions.clone(),
        choices: results.choices.clone(),
        folder: std::path::absolute(Path::new(".").join(&results.spec.folder))
            .ok()
            .filter(|_| !results.spec.commands().is_empty()),
        answers: results.spec.keep_answers.then(|| answers::digest(&results.rows)),
        tuning: results.tuning().map(|tuning| Box::new(record_of(tuning))),
        columns: results.columns.to_vec(),
        samples: results.samples.iter().map(sample).collect(),
    }
}

pub(super) fn ids_digest(manifest: &Manifest) -> String {
    sha256(String::from_iter(
        manifest.experiments.iter().flat_map(|record| [record.spec.id(), "\n"]),
    ))
}

pub(super) fn manifest_contents(manifest: &Manifest) -> Result<Vec<u8>> {
    let manifest = Manifest { ids_digest: Some(ids_digest(manifest)), ..manifest.clone() };
    let json = serde_json::to_string_pretty(&manifest);
    let json =
        json.map_err(|cause| Error::invalid(format!("cannot write the manifest: {cause}")))?;
    Ok((json + "\n").into())
}

pub(super) fn read_manifest(folder: &Path) -> Result<Manifest> {
    let path = folder.join(MANIFEST);
    if !path.exists() {
        return Err(Error::file(
            folder,
            format!("there is no finished run here: {MANIFEST} is missing"),
        ));
    }
    let text = fs::read_to_string(&path).map_err(|cause| Error::io(&path, cause))?;
    let unreadable = |cause| Error::file(&path, format!("not a manifest of ratioprox: {cause}"));
    let json: serde_json::Value = serde_json::from_str(&text).map_err(unreadable)?;
    if let Some(format) = json["format"].as_u64().filter(|&format| format > FORMAT.into()) {
        return Err(Error::file(
            &path,
            format!("format {format} needs a later release of ratioprox"),
        ));
    }
    let manifest: Manifest = serde_json::from_value(json).map_err(unreadable)?;
    if manifest.shard.is_some_and(|shard| shard.index >= shard.count) {
        return Err(Error::file(&path, "the shard's index is not below the count of shards"));
    }
    for record in &manifest.experiments {
        record
            .spec
            .check_id()
            .map_err(|mistake| Error::file(&path, Error::from(mistake).to_string()))?;
        let is_its_own = |tuning: &Record| {
            tuning.spec.id == tuning_id(&record.spec.id) && tuning.tuning.is_none()
        };
        if !record.tuning.as_deref().is_none_or(is_its_own) {
            return Err(Error::file(
                &path,
                "the tuning trials are not named after their experiment",
            ));
        }
    }
    Ok(manifest)
}

/// Reads an experiment's rows and samples, whether or not they match the record's digests.
pub(super) fn read_unchecked(folder: &Path, seed: u64, record: &Record) -> Result<Results> {
    let columns = record.columns.as_slice().into();
    let [parquet, _] = table_names(record.spec.id());
    let sample = |(name, sample): (String, &SampleRecord)| {
        let path = folder.join(name);
        let bytes = fs::read(&path).map_err(|cause| Error::io(&path, cause))?;
        let pixels =
            picture::decode(&bytes).ok_or_else(|| Error::file(path, "not an 8-bit grey PNG"))?;
        let SampleRecord { image, kernel, noise, label, .. } = sample.clone();
        Ok(Sample { image, kernel, noise, label, pixels })
    };
    let mut rows = frame::read_parquet(&folder.join(parquet), &columns)?;
    answers_name(record).map(|name| answers::attach(&folder.join(name), &mut rows)).transpose()?;
    let tuning =
        record.tuning.as_ref().map(|tuning| read_unchecked(folder, tuning_seed(seed), tuning));
    let mut spec = record.spec.clone();
    spec.folder = record.folder.clone().unwrap_or_default();
    Ok(Results {
        inputs: Inputs::recorded(&record.inputs),
        revisions: record.revisions.clone(),
        command: record.command.clone(),
        samples: sample_names(record).zip(&record.samples).map(sample).collect::<Result<_>>()?,
        choices: record.choices.clone(),
        tuning: tuning.transpose()?.map(Arc::new),
        ..Results::bare(spec, seed, columns, rows)
    })
}

/// The files whose contents are not those that the record describes.
pub(super) fn altered(record: &Record, results: &Results) -> Vec<String> {
    let found = record_of(results);
    let [parquet, _] = table_names(record.spec.id());
    let rows = ((found.rows, &found.digest) != (record.rows, &record.digest)).then_some(parquet);
    let samples = sample_names(record).zip(record.samples.iter().zip(&found.samples));
    let samples = samples.filter(|(_, (a, b))| a != b).map(|(name, _)| name);
    let answers = answers_name(record).filter(|_| found.answers != record.answers);
    let tuning =
        tables(record, results).skip(1).flat_map(|(record, tuning)| altered(record, tuning));
    rows.into_iter().chain(samples).chain(answers).chain(tuning).collect()
}

pub(super) fn read(folder: &Path, seed: u64, record: &Record) -> Result<Results> {
    let results = read_unchecked(folder, seed, record)?;
    match altered(record, &results).first() {
        None => Ok(results),
        Some(name) => Err(Error::file(
            folder.join(name),
            "it does not match its digest in the manifest; `ratioprox verify` says where",
        )),
    }
}
