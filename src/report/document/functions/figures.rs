//! Figures and galleries.

use tera::Value;

use super::numbers::take_method;
use crate::experiment::FigureKind;
use crate::metrics::Metric;
use crate::metrics::table::SUCCESS;
use crate::plot::{Chart, Palette, Panels};
use crate::report::document::draft::Draft;
use crate::report::document::exhibit::{Body, Caption};
use crate::report::document::material::Material;
use crate::report::exhibit::layout::{Layout, MOST_PANELS};
use crate::report::exhibit::{charts, heat_maps, pictures};
use crate::report::markup::tokens::literal;
use crate::report::query::names::{self, capitalised, listed};
use crate::report::query::{Arguments, Design, Filter, Rows};
use crate::{Error, Result};

/// The metrics that `value` names, or else the experiment's main one.
pub(super) fn take_metrics(arguments: &mut Arguments, design: Design) -> Result<Vec<Metric>> {
    match arguments.list::<String>("value")? {
        names if names.is_empty() => Ok(vec![design.main_metric()]),
        names => names.iter().map(|name| design.metric(name)).collect(),
    }
}

pub(super) fn take_axes(
    arguments: &mut Arguments,
    name: &str,
    design: Design,
) -> Result<Vec<&'static str>> {
    arguments.list::<String>(name)?.iter().map(|axis| design.axis(axis)).collect()
}

/// Sentences that say what a success is, and which rows an exhibit has.
pub(super) fn scope(
    design: Design,
    metrics: &[Metric],
    filter: &Filter,
    pooled: &[&str],
) -> String {
    let mut sentences = String::new();
    if metrics.contains(&SUCCESS) {
        sentences += &format!(" A success is {}.", design.success());
    }
    let narrowed = filter.words_of_settings(design);
    if !narrowed.is_empty() {
        sentences += &format!(" Only runs with {narrowed} count.");
    }
    if !pooled.is_empty() {
        sentences += &format!(
            " The values of {} are pooled.",
            listed(pooled.iter().map(|axis| design.symbol(axis)))
        );
    }
    sentences
}

pub(super) fn figure(
    material: &Material,
    draft: &mut Draft,
    arguments: &mut Arguments,
) -> Result<Value> {
    Ok(figure_of(&material.rows(arguments)?, draft, arguments)?.into())
}

pub(super) fn figure_of(
    all: &Rows,
    draft: &mut Draft,
    arguments: &mut Arguments,
) -> Result<String> {
    let (design, caption) = (all.design, Caption::take(arguments)?);
    let mut metrics = take_metrics(arguments, design)?;
    if let Some(is_logarithmic) = arguments.take("log")? {
        metrics.iter_mut().for_each(|metric| metric.is_logarithmic = is_logarithmic);
    }
    let mut axis = |name: &str| match arguments.take::<String>(name)? {
        Some(axis) if design.is_convergence() && axis == "iteration" => Ok(None),
        axis => axis.map(|axis| design.axis(&axis)).transpose(),
    };
    let (x, y) = (axis("x")?, axis("y")?);
    let usual_kind = match (x, y) {
        (_, Some(_)) => FigureKind::Heatmap,
        (Some(_), None) => FigureKind::Lines,
        (None, None) => design.spec.figure.kind,
    };
    let kind = arguments.take("kind")?.unwrap_or(usual_kind);
    let over = arguments.has("over").then(|| take_method(arguments, "over", design)).transpose()?;
    if kind == FigureKind::Heatmap
        && (metrics.len() > 1 || over.is_some() || (x.is_some() && x == y))
    {
        return Err(Error::invalid(
            "a heat map shows one `value` over two different axes, and takes no `over`",
        ));
    }
    let pooled = take_axes(arguments, "pool", design)?;
    let filter = Filter::take(arguments, design)?;
    over.iter().try_for_each(|over| all.check_single(over, |_| false))?;

    let layout = Layout::new(design, x, y, &pooled);
    let mut title = capitalised(&listed(metrics.iter().map(|metric| metric.label().into())));
    let (panels, mut explanation) = if design.is_convergence() && x.is_none() && over.is_none() {
        let explanation =
            "Along the iterations of one trial of each setting. Each panel has its own scale.";
        (charts::trajectories(&filter.apply(all), &metrics, &draft.palette), explanation.into())
    } else {
        let rows = filter.runs(all);
        match (kind == FigureKind::Heatmap)
            .then(|| heat_maps::of(&rows, &layout, &metrics[0]))
            .flatten()
        {
            Some(maps) => (maps, "Each cell is the mean over its trials.".into()),
            None => {
                title.extend(
                    over.iter().map(|over| format!(" minus {}'s", design.method_name(over))),
                );
                let reference = over.map(|over| all.ends().method(&over));
                lines(&rows, &layout, &metrics, reference.as_ref(), &draft.palette)
            }
        }
    };
    explanation += &scope(design, &metrics, &filter, &pooled);
    if panels.panels.len() >= MOST_PANELS {
        explanation +=
            &format!(" At most {MOST_PANELS} panels are drawn; the result files have the rest.");
    }
    let body = Body::figure(panels, caption.width, false);
    draft.numbered(caption.completed(design.spec.id(), &title, &explanation), body, (all, &metrics))
}

/// Charts of means, or of differences from `reference`, and how to read them.
fn lines(
    rows: &Rows,
    layout: &Layout,
    metrics: &[Metric],
    reference: Option<&Rows>,
    palette: &Palette,
) -> (Panels, String) {
    let of_metric = |metric: &Metric| match reference {
        Some(reference) if reference.is_empty() => Vec::new(),
        Some(reference) => charts::differences(rows, layout, metric, reference),
        None => charts::means(rows, layout, metric),
    };
    let charts: Vec<Chart> = metrics.iter().flat_map(of_metric).collect();
    let points = match reference {
        _ if rows.spec().trials == 1 => "Each point is one run.",
        Some(_) => "Paired differences, with 95% bootstrap intervals.",
        None if metrics == [SUCCESS.clone()] => {
            "The share of trials that succeed, with 95% Wilson intervals."
        }
        None => "Means over the trials, with 95% bootstrap intervals.",
    };
    let apart = if rows.methods().len() > 1 {
        " The methods are set slightly apart sideways, so that equal values stay visible."
    } else {
        ""
    };
    (charts::arrange(rows, layout, &charts, palette), format!("{points}{apart}"))
}

pub(super) fn gallery(
    material: &Material,
    draft: &mut Draft,
    arguments: &mut Arguments,
) -> Result<Value> {
    let all = material.rows(arguments)?;
    if all.design.written.samples.is_none()
        && all.design.results.is_some_and(|results| results.samples().is_empty())
    {
        return Err(Error::invalid(
            "the experiment keeps no pictures; give its spec a [samples] table",
        ));
    }
    Ok(gallery_of(&all, draft, arguments)?.into())
}

/// One exhibit for each setting that has pictures.
pub(super) fn gallery_of(
    all: &Rows,
    draft: &mut Draft,
    arguments: &mut Arguments,
) -> Result<String> {
    let (design, asked) = (all.design, Caption::take(arguments)?);
    let metrics = take_metrics(arguments, design)?;
    let galleries = pictures::of(&Filter::take(arguments, design)?.apply(all), &metrics[0]);
    let id = format!("{}-pictures", design.spec.id());
    if galleries.is_empty() {
        return draft.numbered(asked.completed(&id, "", ""), None, (all, &metrics));
    }
    let mut markdown = String::new();
    for (index, (setting, panels)) in galleries.into_iter().enumerate() {
        let explanation = "The framed square is enlarged below each picture.";
        let mut caption = asked.clone().completed(&id, "", explanation);
        caption.title = names::joined([caption.title, literal(&setting.label())]);
        caption.is_chosen &= index == 0;
        let body = Body::figure(panels, caption.width, true);
        markdown += &draft.numbered(caption, body, (all, &metrics))?;
    }
    Ok(markdown)
}
