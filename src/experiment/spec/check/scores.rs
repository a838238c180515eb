//! The metrics that a spec asks for, labels and tunes on.

use crate::error::unknown_name;
use crate::experiment::rows::Kind;
use crate::experiment::spec::definition::Spec;
use crate::experiment::spec::measure::Measure;
use crate::experiment::spec::mistake::{At, Checked, Mistake};
use crate::experiment::spec::tune::Tune;

pub(super) fn check(spec: &Spec) -> Checked {
    let offered = spec.measure().domain().offered_scores();
    if let Some(name) = spec.scores.iter().find(|name| !offered.contains(&name.as_str())) {
        return Err(unknown_name("score", name, &offered)).at(&["scores"]);
    }
    if let Some(threshold) = spec.success_threshold {
        let has_error = spec.measure().scores().iter().any(|(name, _)| *name == "relative_error");
        if !(has_error && threshold > 0.0 && threshold < 1.0) {
            let message = "`success_threshold` is a signal's relative error, between 0 and 1";
            return Err(Mistake::new(&["success_threshold"], message));
        }
    }
    for name in spec.metrics.keys() {
        check_value(spec, name).at(&["metrics", name])?;
    }
    spec.tune.iter().try_for_each(|tune| check_tune(spec, tune)).at(&["tune"])
}

/// Fails unless the rows may have a number of this name.
pub(super) fn check_value(spec: &Spec, value: &str) -> Checked {
    let columns = spec.columns();
    let numbers = columns.iter().filter(|column| column.kind != Kind::Text);
    let mut values: Vec<_> = numbers.map(|column| column.name.as_str()).collect();
    values.extend(values.contains(&"relative_error").then_some("success"));
    if values.contains(&value) || spec.has_scorer() {
        Ok(())
    } else if spec.measure().domain().offered_scores().contains(&value) {
        Err(Mistake::new(&[], format!("the rows lack `{value}`; add it to the spec's `scores`")))
    } else {
        Err(unknown_name("column", value, &values).into())
    }
}

fn check_tune(spec: &Spec, tune: &Tune) -> Checked {
    let key = match (&tune.maximise, &tune.minimise) {
        (Some(_), None) => "maximise",
        (None, Some(_)) => "minimise",
        _ => return Err(Mistake::new(&[], "[tune] needs either `maximise` or `minimise`")),
    };
    check_value(spec, tune.metric()).at(&[key])?;
    let stated = spec.metrics.get(tune.metric()).and_then(|hints| hints.better);
    let usual = crate::metrics::Metric::named(tune.metric()).better();
    if stated.or(usual.filter(|_| !spec.has_scorer())).is_some_and(|better| better != tune.better())
    {
        let message = format!("to {key} `{}` would choose the worst parameters", tune.metric());
        return Err(Mistake::new(&[key], message));
    }
    if tune.trials == 0 {
        return Err(Mistake::new(&["trials"], "`trials` must be at least 1"));
    }
    if let Some(key) = tune.per.iter().find(|key| !spec.grid.has(key)) {
        return Err(unknown_name("key of the grid", key, &spec.setting_columns())).at(&["per"]);
    }
    if spec.measure() == Measure::Convergence {
        return Err(Mistake::new(&[], "a `convergence` experiment cannot be tuned"));
    }
    Ok(())
}
