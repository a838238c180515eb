//! Tables of means and of comparisons.

use tera::Value;

use super::figures::{scope, take_axes, take_metrics};
use super::numbers::{take_experiments, take_method};
use crate::Result;
use crate::report::document::draft::Draft;
use crate::report::document::exhibit::{Body, Caption};
use crate::report::document::material::Material;
use crate::report::exhibit::comparisons;
use crate::report::exhibit::tables::{self, Statistic};
use crate::report::query::names::{capitalised, listed};
use crate::report::query::{Arguments, Filter, Rows};

pub(super) fn table(
    material: &Material,
    draft: &mut Draft,
    arguments: &mut Arguments,
) -> Result<Value> {
    Ok(table_of(&material.rows(arguments)?, draft, arguments)?.into())
}

pub(super) fn table_of(all: &Rows, draft: &mut Draft, arguments: &mut Arguments) -> Result<String> {
    let (design, caption) = (all.design, Caption::take(arguments)?);
    let metrics = take_metrics(arguments, design)?;
    let statistic: Statistic = arguments.take_or_default("statistic")?;
    let mut keys = take_axes(arguments, "rows", design)?;
    if keys.is_empty() {
        keys = Some(design.varying()).filter(|keys| !keys.is_empty()).unwrap_or(vec!["method"]);
    }
    let filter = Filter::take(arguments, design)?;
    let rows = filter.runs(all);
    let mut pooled = design.varying();
    pooled.retain(|axis| !keys.contains(axis) && rows.groups(&[*axis]).len() > 1);

    let mut explanation = match design.spec.trials == 1 && pooled.is_empty() {
        true => "Each entry is one run.".into(),
        false => format!("Each entry is a {} ± its standard error.", statistic.name()),
    };
    if rows.methods().len() > 1 && metrics.iter().any(|metric| metric.better().is_some()) {
        let sees_truth = rows.methods().iter().any(|method| design.spec.sees_truth(&method.name));
        explanation += if sees_truth {
            " The best method that does not see the truth is in bold."
        } else {
            " The best is in bold."
        };
    }
    explanation += &scope(design, &metrics, &filter, &pooled);
    let title = capitalised(&listed(metrics.iter().map(|metric| metric.label().into())));
    let caption = caption.completed(&format!("{}-table", design.spec.id()), &title, &explanation);
    draft.numbered(
        caption,
        Body::table(tables::of(&rows, &keys, &metrics, statistic)),
        (all, &metrics),
    )
}

/// Variants of a method beside the whole of it.
pub(super) fn ablation(
    material: &Material,
    draft: &mut Draft,
    arguments: &mut Arguments,
) -> Result<Value> {
    let all = material.rows(arguments)?;
    let (design, caption) = (all.design, Caption::take(arguments)?);
    let (metrics, whole) =
        (take_metrics(arguments, design)?, take_method(arguments, "over", design)?);
    let filter = Filter::take(arguments, design)?;
    all.check_single(&whole, |parameter| filter.fixes(parameter))?;
    let explanation = format!(
        "Each variant against {}, on the same trials, with 95% intervals.{}",
        design.method_name(&whole),
        scope(design, &metrics, &filter, &[])
    );
    let caption = caption.completed(
        &format!("{}-steps", design.spec.id()),
        "What each step contributes",
        &explanation,
    );
    let table = comparisons::ablation(&filter.runs(&all), &metrics[0], &whole);
    Ok(draft.numbered(caption, Body::table(table), (&all, &metrics))?.into())
}

/// A method beside the best other in each of several experiments, but for the methods in `without`.
pub(super) fn standings(
    material: &Material,
    draft: &mut Draft,
    arguments: &mut Arguments,
) -> Result<Value> {
    let (all, caption) = (take_experiments(material, arguments)?, Caption::take(arguments)?);
    let (method, without): (String, Vec<String>) =
        (arguments.need("method")?, arguments.list("without")?);
    all.iter()
        .try_for_each(|rows| rows.design.methods_named(std::slice::from_ref(&method)).map(drop))?;
    let runs: Vec<Rows> = all
        .iter()
        .map(|rows| rows.ends().filter(|row| !without.iter().any(|name| name == row.method())))
        .collect();
    let title = format!("{} beside the best other method", all[0].design.method_name(&method));
    let explanation =
        "The other method is the best on average in that experiment, chosen with hindsight.";
    let table = comparisons::standings(&runs, &method);
    Ok(draft
        .numbered(
            caption.completed("standings", &title, explanation),
            Body::table(table),
            (&all[0], &[]),
        )?
        .into())
}
