//! Checks a stored run against its manifest, and against a rerun from its seeds.

mod compare;
mod tolerance;

use std::path::Path;

use compare::{Difference, compare};
use tolerance::Tolerance;

use super::layout;
use crate::experiment::rows::Row;
use crate::experiment::run::{Experiment, Job, Machine, Manifest, Plan, Program, Record, Results};
use crate::experiment::spec::Source;
use crate::experiment::task::Inputs;
use crate::io::csv_text;
use crate::{Error, Result};

const DIGEST_ALONE: &str = "its rows were checked against the digest alone";

/// What a check found. The run is sound if there are neither faults nor differences.
#[derive(Default)]
pub(crate) struct Verification {
    /// Files that are missing, unreadable or not those of the manifest.
    pub(crate) faults: Vec<String>,
    /// The largest first.
    pub(crate) differences: Vec<Difference>,
    /// What the reader should know about the check itself.
    pub(crate) notes: Vec<String>,
    /// The number of rows that were computed again.
    pub(crate) rerun: usize,
}

/// Checks the run in `folder`. Inputs that have moved are looked for in `inputs`. `begin` learns the
/// number of trials, and gives the function to call after each.
pub(crate) fn verify<Advance: Fn() + Sync>(
    folder: &Path,
    inputs: Option<&Path>,
    threads: usize,
    begin: impl FnOnce(usize) -> Advance,
) -> Result<Verification> {
    let manifest = layout::read_manifest(folder)?;
    let mut found = Verification::default();
    let same_code = manifest.program.solver_digest == Program::this().solver_digest;
    let same_arithmetic = same_code && manifest.machine == Machine::this();
    if manifest.experiments.is_empty() {
        found.faults.push("the manifest lists no experiment".into());
    }
    let (mut stored, mut plans) = (Vec::new(), Vec::new());
    for record in &manifest.experiments {
        let results = match layout::read_unchecked(folder, manifest.seed, record) {
            Ok(results) => results,
            Err(error) => {
                found.faults.push(error.to_string());
                continue;
            }
        };
        let intact = found.check_files(folder, record, &results);
        let search: Vec<_> = inputs.into_iter().chain([folder, Path::new(".")]).collect();
        if record.inputs.iter().any(|input| input.path.is_none()) {
            found.notes.push(format!(
                "{}: an input was given in memory, so {DIGEST_ALONE}",
                record.spec.id()
            ));
            continue;
        }
        match found.plan(&manifest, record, &search) {
            Ok(plan) => plans.push(plan),
            Err(error) => {
                found.faults.push(error.to_string());
                continue;
            }
        }
        let tolerance = match results.spec.measure().domain().is_exact {
            // A file that was changed is compared strictly, so that the change can be named.
            false if same_arithmetic || !intact => Tolerance::Rounding,
            false => Tolerance::OtherProcessor,
            true => Tolerance::None,
        };
        stored.push((results, tolerance));
    }
    let job = Job::new(&plans, None)?;
    let reruns = job.run(threads, &begin(job.counts().1))?;
    for ((results, tolerance), rerun) in stored.iter().zip(&reruns) {
        found.check_rows(results, rerun, *tolerance);
    }
    if !same_code && !found.differences.is_empty() {
        let Program { version, commit, .. } = &manifest.program;
        found
            .notes
            .push(format!("other solver code made this run: version {version}, commit {commit}"));
    }
    found.differences.sort_by(|a, b| b.size.total_cmp(&a.size));
    Ok(found)
}

impl Verification {
    /// Compares the files with the manifest and with each other, and says whether the digests hold.
    fn check_files(&mut self, folder: &Path, record: &Record, results: &Results) -> bool {
        let altered = layout::altered(record, results);
        let fault = |name| format!("{name} does not match its digest in the manifest");
        self.faults.extend(altered.iter().map(fault));
        let [_, csv] = layout::table_names(results.spec.id());
        match read_csv(&folder.join(csv), results) {
            Err(error) => self.faults.push(error.to_string()),
            Ok(rows) => self.differences.extend(compare(
                results,
                ("in the CSV file", rows.iter().collect()),
                ("in the Parquet file", results.rows.iter().collect()),
                |_, a, b| a == b,
            )),
        }
        altered.is_empty()
    }

    /// The plan that repeats an experiment, without the methods whose code is not ours.
    fn plan(&mut self, manifest: &Manifest, record: &Record, search: &[&Path]) -> Result<Plan> {
        let mut spec = record.spec.clone();
        let mut foreign = Vec::new();

        spec.methods.retain(|method| {
            let from_foreign = method.start.as_ref().is_some_and(|start| foreign.contains(start));
            let ours = method.source == Source::Builtin && !from_foreign;
            foreign.extend((!ours).then(|| method.name.clone()));
            ours
        });

        for name in foreign {
            let id = spec.id();
            self.notes.push(format!(
                "{id}: `{name}` needs code that is not part of ratioprox, so {DIGEST_ALONE}"
            ));
        }
        let inputs = Inputs::recorded(&record.inputs).reloaded(&spec, search)?;
        Plan::new(&Experiment {
            shard: manifest.shard,
            inputs,
            ..Experiment::new(spec).seed(manifest.seed)
        })
    }

    fn check_rows(&mut self, stored: &Results, rerun: &Results, tolerance: Tolerance) {
        let (all, repeated) = (stored.methods(), rerun.methods());
        let skipped = |row: &Row| all.contains(&row.method()) && !repeated.contains(&row.method());
        self.rerun += rerun.rows.len();
        self.differences.extend(compare(
            stored,
            ("in the stored run", stored.rows.iter().filter(|row| !skipped(row)).collect()),
            ("in the rerun", rerun.rows.iter().collect()),
            |column, a, b| column == "seconds" || tolerance.allows(column, a, b),
        ));
    }
}

fn read_csv(path: &Path, results: &Results) -> Result<Vec<Row>> {
    let unreadable = |cause: csv::Error| Error::file(path, cause.to_string());
    let mut reader = csv::Reader::from_path(path).map_err(unreadable)?;
    if reader.headers().map_err(unreadable)? != results.columns() {
        return Err(Error::file(path, "its columns are not those of the manifest"));
    }
    let mut rows = Vec::new();
    for record in reader.records() {
        rows.extend(Row::parse(
            &results.columns,
            record.map_err(unreadable)?.iter().map(unguarded),
        ));
    }
    Ok(rows)
}

/// Takes off the mark that keeps a spreadsheet from evaluating a text.
fn unguarded(field: &str) -> &str {
    field.strip_prefix('\'').filter(|text| csv_text(text) == field).unwrap_or(field)
}
