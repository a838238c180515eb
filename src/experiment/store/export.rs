//! An experiment's trials as files, for a method in another language.

use std::collections::HashSet;
use std::path::Path;

use rayon::prelude::*;

use super::folder::Folder;
use crate::experiment::rows::Value;
use crate::experiment::run::{Experiment, Plan, Unit};
use crate::io::{self, csv_field};
use crate::{Error, Result};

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
        let arrays = plan.draw(*unit).and_then(|task| task.arrays());
        let arrays = arrays.map_err(|cause| plan.fault_in(*unit, cause))?;
        let views: Vec<_> = arrays.iter().map(|(name, array)| (*name, array.view())).collect();
        io::write_arrays(out.join(name), &views).map(|()| advance())
    })?;
    folder.adopt(&names)?;
    Ok(trials.len())
}

fn index(plan: &Plan, name: impl Fn(Unit) -> String) -> String {
    let mut text = [vec!["file"], plan.spec.setting_columns(), vec!["trial\n"]].concat().join(",");
    let field = |(_, value): (_, Value)| value.text().map_or_else(|| value.to_string(), csv_field);
    for unit in plan.units() {
        let setting: String = plan.setting(unit).cells().map(|cell| field(cell) + ",").collect();
        text += &format!("{},{setting}{}\n", csv_field(&name(unit)), unit.trial);
    }
    text
}
