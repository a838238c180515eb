//! What a reader must know before any number.

use crate::Status;
use crate::report::document::material::Material;
use crate::report::exhibit::tuning;
use crate::report::query::names::{self, counted};

/// What keeps this run from being the whole study.
pub(super) fn of_the_run(material: &Material) -> Vec<String> {
    let mut notices = Vec::new();
    let all = || {
        material.experiments().chain(material.other_experiments()).filter(|rows| !rows.is_empty())
    };
    if all().any(|rows| rows.design.is_reduced()) {
        notices.push(
            "This is a reduced run, with fewer trials or settings. Do not quote its numbers."
                .into(),
        );
    }
    for rows in all() {
        let failed = rows.ends().filter(|row| row.status() == Status::Failed.as_str());
        let methods = names::listed(failed.methods().iter().map(|method| method.name.clone()));
        if !failed.is_empty() {
            let (runs, id) = (counted(failed.len(), "run"), rows.spec().id());
            notices.push(format!(
                "In {id}, {runs} of {methods} failed, and each is scored as the answer zero."
            ));
        }
    }
    let Some(manifest) = &material.manifest else { return notices };
    if let Some(shard) = manifest.shard.filter(|shard| shard.count > 1) {
        notices.push(format!("This is only shard {} of {}.", shard.index, shard.count));
    }
    let is_ours = |id: &str| material.results.iter().any(|results| results.spec().id() == id);
    let inputs = || {
        manifest
            .experiments
            .iter()
            .filter(|record| is_ours(record.spec.id()))
            .flat_map(|record| &record.inputs)
    };
    for (name, digest) in &material.manuscript.checksums {
        if inputs().any(|input| input.name == *name && !input.sha256.eq_ignore_ascii_case(digest)) {
            notices.push(format!(
                "The file given as {name} is not the usual one, so its numbers may differ."
            ));
        }
    }
    notices
}

/// What the author should look into.
pub(super) fn warnings(material: &Material) -> Vec<String> {
    material
        .experiments()
        .chain(material.other_experiments())
        .filter_map(|rows| tuning::warning(rows.design))
        .collect()
}
