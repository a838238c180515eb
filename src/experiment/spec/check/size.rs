//! The limits on the size of an experiment.

use crate::experiment::spec::definition::Spec;
use crate::experiment::spec::measure::Measure;
use crate::experiment::spec::method::Method;
use crate::experiment::spec::mistake::{Checked, Mistake};

const MAX_SETTINGS: usize = 10_000;
const MAX_METHODS: usize = 100;
const MAX_VARIANTS: usize = 1_000;
/// The limit on settings × trials × methods, which keeps the rows within about a gigabyte.
const MAX_RUNS: usize = 1_000_000;
/// The same where each run leaves a few hundred rows.
const MAX_HISTORIES: usize = 5_000;

pub(super) fn check(spec: &Spec) -> Checked {
    if spec.trials == 0 {
        return Err(Mistake::new(&["trials"], "`trials` must be at least 1"));
    }
    let settings = spec.grid.len();
    let variants = spec.methods.iter().map(Method::variants).fold(0, usize::saturating_add);
    let tuning_trials = spec.tune.as_ref().map_or(0, |tune| tune.trials);
    let tuning = settings.saturating_mul(tuning_trials).saturating_mul(variants);
    let runs = spec.runs().saturating_add(tuning);
    let most_runs = if spec.measure() == Measure::Convergence { MAX_HISTORIES } else { MAX_RUNS };
    let counts = [
        ("settings in the grid", settings, MAX_SETTINGS),
        ("methods", spec.methods.len(), MAX_METHODS),
        ("methods, each value of a sweep counted", variants, MAX_VARIANTS),
        ("runs (settings × trials × methods)", runs, most_runs),
    ];
    match counts.iter().find(|(_, count, limit)| count > limit) {
        None => Ok(()),
        Some((what, count, limit)) => Err(Mistake::new(
            &[],
            format!("{count} {what} are beyond the limit of {limit}; split the experiment"),
        )),
    }
}
