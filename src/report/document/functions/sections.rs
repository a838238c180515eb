//! What any experiment's part of a page can hold.

use tera::Value;

use super::claims::place;
use super::figures::{figure_of, gallery_of, take_metrics};
use super::tables::table_of;
use crate::Result;
use crate::experiment::Source;
use crate::metrics::table::OBJECTIVE;
use crate::report::document::draft::{Block, Draft};
use crate::report::document::exhibit::{Body, Caption};
use crate::report::document::material::Material;
use crate::report::exhibit::{comparisons, findings, setup, summaries, tuning};
use crate::report::manuscript::check_id;
use crate::report::markup::tokens::literal;
use crate::report::query::{Arguments, Filter, Rows};

/// A longer table is folded away.
const MOST_LINES_OPEN: usize = 24;
/// A longer table would crowd out the rest of the page. The result files have its rows.
const MOST_LINES: usize = 4000;
const MEANS: &str =
    "Means over the runs, unless a column says otherwise, with 95% intervals in brackets.";

/// What the spec says of itself.
pub(super) fn description(
    material: &Material,
    _: &mut Draft,
    arguments: &mut Arguments,
) -> Result<Value> {
    Ok(literal(material.rows(arguments)?.spec().description()).into())
}

/// The grid and the number of trials.
pub(super) fn design(
    material: &Material,
    draft: &mut Draft,
    arguments: &mut Arguments,
) -> Result<Value> {
    Ok(design_of(&material.rows(arguments)?, draft).into())
}

fn design_of(rows: &Rows, draft: &mut Draft) -> String {
    if rows.is_empty() { String::new() } else { draft.paragraph("quiet", &setup::design(rows)) }
}

/// Which method did best, and which runs went wrong.
pub(super) fn findings(
    material: &Material,
    draft: &mut Draft,
    arguments: &mut Arguments,
) -> Result<Value> {
    Ok(findings_of(&material.rows(arguments)?, draft, arguments)?.into())
}

fn findings_of(all: &Rows, draft: &mut Draft, arguments: &mut Arguments) -> Result<String> {
    let metrics = take_metrics(arguments, all.design)?;
    let rows = Filter::take(arguments, all.design)?.runs(all);
    let mut sentences: Vec<String> =
        metrics.iter().flat_map(|metric| findings::of(&rows, metric)).collect();
    sentences.extend(findings::failures(&rows).into_iter().chain(findings::limits(&rows)));
    Ok(draft.list("findings", &sentences))
}

/// What the spec says of each method.
pub(super) fn notes(
    material: &Material,
    draft: &mut Draft,
    arguments: &mut Arguments,
) -> Result<Value> {
    Ok(draft.list("notes", &setup::notes(&material.rows(arguments)?)).into())
}

/// What tuning chose, and the folds with all the scores. Differences are taken from each of `over`.
pub(super) fn details(
    material: &Material,
    draft: &mut Draft,
    arguments: &mut Arguments,
) -> Result<Value> {
    let rows = material.rows(arguments)?;
    let over = rows.design.methods_named(&arguments.list("over")?)?;
    draft.detailed.insert(rows.spec().id().into());
    Ok(details_of(&rows, draft, &over, true)?.into())
}

fn pooled_caption(rows: &Rows) -> Caption {
    Caption::new(&format!("{}-pooled", rows.spec().id()), "All settings together", MEANS)
}

fn details_of(
    rows: &Rows,
    draft: &mut Draft,
    over: &[String],
    with_pooled: bool,
) -> Result<String> {
    if rows.is_empty() {
        return Ok(String::new());
    }
    let (spec, ends) = (rows.spec(), rows.ends());
    let caption = |name: &str, title: &str, text: &str| {
        Caption::new(&format!("{}-{name}", spec.id()), title, text)
    };
    let mut markdown = String::new();
    if let Some((table, explanation)) = tuning::table(rows.design) {
        let caption = caption("tuning", "The parameters that tuning chose", &explanation);
        markdown += &draft.numbered(caption, Body::table(table), (rows, &[]))?;
    }
    let mut tables =
        Vec::from_iter(with_pooled.then(|| (pooled_caption(rows), summaries::pooled(rows))));
    if ends.groups(&[rows.design.axes(), vec!["method"]].concat()).len() <= MOST_LINES {
        tables.push((caption("settings", "Every setting", MEANS), summaries::by_setting(rows)));
    }
    if !rows.design.is_convergence() {
        let text = "Trial by trial, over all the settings. The last columns count the trials on each side.";
        let table = comparisons::paired(rows, &rows.design.main_metric(), &references(rows, over));
        tables.push((caption("paired", "Paired differences", text), table));
    }
    let text = "The number of runs with each status. A run stayed at its start if it moved by less than \
                0.0001 of the start's norm. Times include the start and the set-up.";
    tables.push((caption("endings", "How the runs ended", text), summaries::endings(rows)));
    let text = "What the spec sets. Everything else is the method's default.";
    tables.push((caption("parameters", "Parameters", text), setup::parameters(rows)));
    let folds = tables
        .into_iter()
        .filter_map(|(caption, table)| draft.unnumbered(caption, table))
        .collect();
    Ok(markdown + &draft.block(Block::Folds(folds)))
}

/// The methods against which the others are paired: the user's own, and then `over` or else the first.
fn references<'a>(rows: &Rows<'a>, over: &'a [String]) -> Vec<&'a str> {
    let methods = rows.methods();
    let own = methods.iter().filter(|method| method.source != Source::Builtin).take(3);
    let first = methods.iter().take(usize::from(over.is_empty()));
    let names =
        own.chain(first).map(|method| method.name.as_str()).chain(over.iter().map(String::as_str));
    crate::report::query::names::distinct(names)
}

/// All that an experiment shows by itself.
pub(super) fn summary(
    material: &Material,
    draft: &mut Draft,
    arguments: &mut Arguments,
) -> Result<Value> {
    let rows = material.rows(arguments)?;
    let over = rows.design.methods_named(&arguments.list("over")?)?;
    draft.detailed.insert(rows.spec().id().into());
    Ok(summary_of(&rows, draft, &over)?.into())
}

fn summary_of(rows: &Rows, draft: &mut Draft, over: &[String]) -> Result<String> {
    if rows.is_empty() {
        return Ok(String::new());
    }
    let (design, usual) = (rows.design, Arguments::default);
    let mut markdown = format!("\n\n{}\n\n", literal(rows.spec().description()));
    markdown += &design_of(rows, draft);
    markdown += &findings_of(rows, draft, &mut usual())?;
    if design.is_convergence() {
        let mut objective = usual();
        objective.set("value", OBJECTIVE.name());
        markdown += &figure_of(rows, draft, &mut objective)?;
    }
    markdown += &figure_of(rows, draft, &mut usual())?;
    let has_pictures = design.results.is_some_and(|results| !results.samples().is_empty());
    if has_pictures {
        markdown += &gallery_of(rows, draft, &mut usual())?;
    }
    let pooled = summaries::pooled(rows);
    let is_open = !has_pictures && pooled.len() <= MOST_LINES_OPEN && design.swept().is_empty();
    if is_open {
        markdown += &draft.numbered(
            pooled_caption(rows),
            Body::table(pooled),
            (rows, &[design.main_metric()]),
        )?;
    } else if has_pictures && rows.settings().len() <= MOST_LINES_OPEN {
        markdown += &table_of(rows, draft, &mut usual())?;
    }
    markdown += &draft.list("notes", &setup::notes(rows));
    Ok(markdown + &details_of(rows, draft, over, !is_open)?)
}

/// A link to an exhibit, a claim, an equation or a heading.
pub(super) fn reference(_: &Material, _: &mut Draft, arguments: &mut Arguments) -> Result<Value> {
    let id: String = arguments.need("id")?;
    check_id(&id)?;
    Ok(format!("[@{id}]").into())
}

/// A section for each experiment of the run that the study does not list.
pub(super) fn others(material: &Material, draft: &mut Draft, _: &mut Arguments) -> Result<Value> {
    Ok(others_of(material, draft)?.into())
}

fn others_of(material: &Material, draft: &mut Draft) -> Result<String> {
    let mut markdown = String::new();
    if std::mem::replace(&mut draft.has_placed_others, true) {
        return Ok(markdown);
    }
    // The page's own title serves an experiment that has the page to itself.
    let is_alone = material.others.len() == 1 && material.manuscript.sources.specs.is_empty();
    for rows in material.other_experiments() {
        if !is_alone {
            markdown += &format!(
                "\n\n# {} {{#own-{}}}\n\n",
                literal(rows.spec().title()),
                rows.spec().id()
            );
        }
        markdown += &summary_of(&rows, draft, &[])?;
    }
    Ok(markdown)
}

/// What a reader must be able to find, whether or not the text places it: every claim, and how
/// each experiment was run.
pub(crate) fn closing(material: &Material, draft: &mut Draft) -> Result<String> {
    let mut markdown = others_of(material, draft)?;
    let was_run =
        |id: &str| material.is_check() || material.rows_of(id).is_ok_and(|rows| !rows.is_empty());
    let is_left = |claim: &usize| {
        !draft.placed_claims.contains(claim) && was_run(&draft.claims[*claim].experiment)
    };
    let left: Vec<usize> = (0..draft.claims.len()).filter(is_left).collect();
    if !left.is_empty() {
        markdown += "\n\n# Claims\n\n";
        markdown.extend(left.into_iter().map(|claim| place(draft, claim)));
    }
    let left: Vec<Rows> = material
        .experiments()
        .filter(|rows| !rows.is_empty() && !draft.detailed.contains(rows.spec().id()))
        .collect();
    if !left.is_empty() {
        markdown += &format!(
            "\n\n# The experiment{} in detail\n\n",
            if left.len() == 1 { "" } else { "s" }
        );
    }
    for rows in &left {
        if left.len() > 1 {
            markdown += &format!("\n\n## {}\n\n", literal(rows.spec().title()));
        }
        markdown +=
            &format!("\n\n{}\n\n{}", literal(rows.spec().description()), design_of(rows, draft));
        let troubles: Vec<String> =
            findings::failures(rows).into_iter().chain(findings::limits(rows)).collect();
        markdown += &draft.list("findings", &troubles);
        markdown += &draft.list("notes", &setup::notes(rows));
        markdown += &details_of(rows, draft, &[], true)?;
    }
    Ok(markdown)
}
