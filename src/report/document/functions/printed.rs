//! Printed tables beside the rerun.

use tera::Value;

use super::numbers::take_method;
use crate::Result;
use crate::metrics::mean;
use crate::report::document::draft::{Block, Draft};
use crate::report::document::exhibit::{Body, Caption};
use crate::report::document::material::Material;
use crate::report::markup::tokens::literal;
use crate::report::query::Arguments;
use crate::report::query::names::{capitalised, counted};
use crate::report::query::statistics::rounding;

/// How much of a table agrees, its numbers beside ours, and where they agree.
pub(super) fn printed(
    material: &Material,
    draft: &mut Draft,
    arguments: &mut Arguments,
) -> Result<Value> {
    let id: String = arguments.need("id")?;
    let printed = material.printed(&id)?;
    let (title, count) = (&printed.title, printed.counterparts().len());
    if count == 0 {
        draft.absent.extend([format!("{id}-agreement"), id]);
        return Ok(draft
            .paragraph("quiet", &format!("This run has no rows that can be held against {title}."))
            .into());
    }
    let partial = (count < printed.len())
        .then(|| format!("This run has {count} of the {} rows of {title}.", printed.len()));
    let sentences: Vec<String> =
        partial.into_iter().chain(printed.tally().map(|tally| capitalised(&tally) + ".")).collect();
    let mut markdown = format!("\n\n{}\n\n", literal(&sentences.join(" ")));
    for (index, (column, metric, table)) in printed.side_by_side().into_iter().enumerate() {
        let id = if index == 0 { id.clone() } else { format!("{id}-{column}") };
        let caption = Caption::new(
            &id,
            &format!("{} and the rerun: {}", capitalised(title), metric.label()),
            &printed.key(),
        );
        markdown += &draft.numbered(
            caption,
            Body::table(table),
            (&printed.rows, std::slice::from_ref(metric)),
        )?;
    }
    if let Some(body) = Body::table(printed.breakdown()) {
        let caption = Caption::new(
            &format!("{id}-agreement"),
            &format!("Where {title} agrees"),
            "A row agrees if all its numbers do.",
        );
        markdown += &draft.numbered(caption, Some(body), (&printed.rows, &[]))?;
    }
    let explanation = "The printed numbers beside all that the rerun gives for them.";
    let caption = Caption::new(
        &format!("{id}-rows"),
        &format!("{}, row by row", capitalised(title)),
        explanation,
    );
    let fold = Vec::from_iter(draft.unnumbered(caption, printed.line_by_line()));
    Ok((markdown + &draft.block(Block::Folds(fold))).into())
}

/// For example `of 60 rows, 46 agree and 14 differ`, or nothing if no row can be judged.
pub(super) fn agreement(
    material: &Material,
    _: &mut Draft,
    arguments: &mut Arguments,
) -> Result<Value> {
    let tally = material.printed(&arguments.need::<String>("id")?)?.tally();
    Ok(tally.unwrap_or(if material.is_check() { "?" } else { "" }.into()).into())
}

/// Whether some row differs: of one of the methods, if any are named.
pub(super) fn differs(
    material: &Material,
    _: &mut Draft,
    arguments: &mut Arguments,
) -> Result<Value> {
    let printed = material.printed(&arguments.need::<String>("id")?)?;
    let methods = printed.rows.design.methods_named(&arguments.list("method")?)?;
    Ok((material.is_check() || printed.differs(&methods)).into())
}

/// How often `method` is as good as what was printed for `over`, or nothing if there are no such rows.
pub(super) fn reaches(
    material: &Material,
    _: &mut Draft,
    arguments: &mut Arguments,
) -> Result<Value> {
    let printed = material.printed(&arguments.need::<String>("id")?)?;
    let design = printed.rows.design;
    let (method, over) =
        (take_method(arguments, "method", design)?, take_method(arguments, "over", design)?);
    let lines = printed.counterparts_by(|name| (name == over).then_some(method.as_str()));
    let gains: Vec<f64> = lines
        .iter()
        .filter_map(|line| line.numbers())
        .map(|(ours, theirs)| ours - theirs)
        .collect();
    if gains.is_empty() {
        return Ok("".into());
    }
    let count = gains
        .iter()
        .filter(|&&gain| if printed.is_lower_better() { gain <= 0.0 } else { gain >= 0.0 })
        .count();
    let (settings, gain) = (counted(gains.len(), "setting"), mean(&gains));
    Ok(format!(
        "{count} of {settings}, with a mean difference of {}",
        rounding(gain, None).show(gain)
    )
    .into())
}
