//! An experiment's trials as files, for a method in another language.

use std::collections::HashSet;
use std::path::Path;

use ndarray::{ArrayD, arr0};
use rayon::prelude::*;

use crate::experiment::run::plan::{Plan, Unit};
use crate::experiment::store::Folder;
use crate::experiment::{Experiment, Value, file_name_safe, image, sha256, signal};
use crate::io::{self, csv_field};
use crate::operator::DenseMatrix;
use crate::{Error, Result};

/// The most entries of A that a file gets: 2 GB, the limit of a version 5 MAT-file.
const MAX_ENTRIES: usize = 1 << 28;

/// Writes `<id>/<trial>.<extension>` for every trial, and `<id>/trials.csv`, and returns the number of
/// trials. `begin` learns that number, and gives the function to call after each.
pub(crate) fn export<Advance: Fn() + Sync>(
    experiments: &[Experiment],
    extension: &str,
    out: &Path,
    begin: impl FnOnce(usize) -> Advance,
) -> Result<usize> {
    let plans = Plan::all(experiments)?;
    let name = |plan: &Plan, unit| format!("{}.{extension}", plan.file_stem(unit));
    let (mut trials, mut indexes) = (Vec::new(), Vec::new());
    for plan in &plans {
        let id = plan.spec.id();
        trials.extend(
            plan.units().into_iter().map(|unit| (format!("{id}/{}", name(plan, unit)), plan, unit)),
        );
        indexes
            .push((format!("{id}/trials.csv"), index(plan, |unit| name(plan, unit)).into_bytes()));
    }
    let names: Vec<_> = trials.iter().map(|(name, ..)| name.clone()).collect();
    let mut seen = HashSet::new();
    if let Some(name) = names.iter().find(|name| !seen.insert(name.to_lowercase())) {
        return Err(Error::invalid(format!(
            "two trials would be called {name}; rename an input file"
        )));
    }
    let folder = Folder::lock(out)?;
    folder.check_free(&names)?;
    folder.write(&indexes)?;
    folder.reserve(&names)?;
    let advance = begin(trials.len());
    trials.par_iter().try_for_each(|(name, plan, unit)| {
        let arrays = arrays(plan, *unit).map_err(|cause| plan.fault_in(*unit, cause))?;
        let views: Vec<_> = arrays.iter().map(|(name, array)| (*name, array.view())).collect();
        io::write_arrays(out.join(name), &views).map(|()| advance())
    })?;
    folder.adopt(&names)?;
    Ok(trials.len())
}

/// What a method may see of a trial. The truth is not among it.
fn arrays(plan: &Plan, unit: Unit) -> Result<[(&'static str, ArrayD<f64>); 3]> {
    let setting = plan.setting(unit);
    let noise = ("noise", arr0(setting.noise()).into_dyn());
    if plan.is_of_images() {
        let problem = image::trial(&plan.inputs, setting, plan.seed, unit.trial)?.problem;
        let kernel = problem.kernel().weights().to_owned().into_dyn();
        return Ok([("kernel", kernel), ("b", problem.blurred().to_owned().into_dyn()), noise]);
    }
    let problem =
        signal::design(&plan.inputs, setting)?.trial(plan.seed, unit.trial as u64)?.problem;
    let (m, n) = problem.shape();
    if m.saturating_mul(n) > MAX_ENTRIES {
        return Err(Error::invalid(format!(
            "a {m} × {n} matrix is too large to export with each trial"
        )));
    }
    let a = DenseMatrix::from_operator(&**problem.operator()).to_array().into_dyn();
    Ok([("A", a), ("b", problem.b().to_owned().into_dyn()), noise])
}

fn index(plan: &Plan, name: impl Fn(Unit) -> String) -> String {
    let mut text = format!("file,{},trial\n", plan.spec.setting_columns().join(","));
    let field = |(_, value): (_, Value)| value.text().map_or_else(|| value.to_string(), csv_field);
    for unit in plan.units() {
        let setting: Vec<_> = plan.setting(unit).cells().map(field).collect();
        text += &format!("{},{},{}\n", csv_field(&name(unit)), setting.join(","), unit.trial);
    }
    text
}

impl Plan {
    /// A trial's name, such as `dct_m64_n1024_e10_d3_s14_seed2025_trial7`. With the seed and a digest
    /// of any input files in it, an answer cannot be scored against another problem.
    pub(crate) fn file_stem(&self, unit: Unit) -> String {
        let part = |(key, value): (_, Value)| match value.text() {
            Some(text) => file_name_safe(text).trim_start_matches(['.', '-']).into(),
            None => format!("{key}{value}"),
        };
        let setting = self.setting(unit);
        let mut parts: Vec<String> = setting.cells().map(part).collect();
        let digests = self.inputs.digests(setting);
        if !digests.is_empty() {
            // The setting counts too: a file's name seeds its trials, and may be mangled above.
            parts.push(sha256(format!("{setting}\n{}", digests.join("\n")))[..8].into());
        }
        format!("{}_seed{}_trial{}", parts.join("_"), self.seed, unit.trial)
    }
}
