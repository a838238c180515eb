//! The head of the page: what was run, and what was found.

use serde::Serialize;

use super::claims::{Judged, Verdict};
use super::exhibit::{Exhibit, Exhibits};
use super::printed::{self, IMAGES, TABLES, has_paper_images};
use super::section::Part;
use super::{agreement, auto, built_in, figures, findings};
use crate::experiment::{Measure, StoredRun};
use crate::plot::Table;
use crate::report::names::{self, counted};
use crate::report::quantity::Quantity;
use crate::report::rows::Rows;

#[derive(Serialize)]
pub(super) struct Overview<'a> {
    title: &'a str,
    /// How many experiments and rows there are.
    size: String,
    /// What keeps this run from being the whole reproduction.
    notices: Vec<String>,
    /// A topic, its sentence and the anchor of its evidence.
    headlines: Vec<(&'static str, String, &'static str)>,
    figure: Option<Exhibit>,
    claims: &'a [Judged],
    /// The claims as a table, for its downloads.
    table: Option<Exhibit>,
}

impl<'a> Overview<'a> {
    pub(super) fn new(run: &'a StoredRun, claims: &'a [Judged], exhibits: &mut Exhibits) -> Self {
        let experiments = run.experiments();
        let has = |part: Part| experiments.iter().any(|results| Part::of(results.spec()) == part);
        let title = match experiments {
            _ if experiments.iter().any(|results| results.spec().is_builtin()) => {
                "Sparse recovery with ratio penalties, rerun"
            }
            [only] => only.spec().title(),
            _ => "Experiments with ratioprox",
        };
        let rows = experiments.iter().map(|results| results.rows().len()).sum();
        let size =
            format!("{}, {}", counted(experiments.len(), "experiment"), counted(rows, "row"));
        let claims = if has(Part::Paper) { claims } else { &[] };
        let mut table = Table::new(["claim", "where", "statement", "verdict"]);
        claims.iter().for_each(|claim| table.push(claim.cells()));
        let table = exhibits.table("claims", ["The paper's claims", ""], &table);
        let figure =
            built_in(run, "success-rate").and_then(|rows| figures::glance(&rows, exhibits));
        Self {
            title,
            size,
            figure,
            notices: notices(run),
            headlines: headlines(run, claims),
            claims,
            table,
        }
    }
}

fn notices(run: &StoredRun) -> Vec<String> {
    let mut notices = Vec::new();
    if run.experiments().iter().any(|results| results.spec().is_reduced()) {
        notices.push(
            "This is a reduced run, with fewer trials or settings. Do not quote its numbers."
                .into(),
        );
    }
    if let Some(shard) = run.manifest().shard.filter(|shard| shard.count > 1) {
        notices.push(format!("This is only shard {} of {}.", shard.index, shard.count));
    }
    let is_of_paper_images = |rows: &Rows| {
        Part::of(rows.spec()) == Part::Paper && rows.spec().measure() == Measure::Image
    };
    if run
        .experiments()
        .iter()
        .map(Rows::of)
        .any(|rows| is_of_paper_images(&rows) && !has_paper_images(&rows))
    {
        notices.push(
            "The images are generated stand-ins or crops, so none of their numbers is compared with the \
             paper's. For that, run “make images” and then “make report”."
                .into(),
        );
    }
    let records = run.manifest().experiments.iter().filter(|record| record.spec.is_builtin());
    let inputs: Vec<_> = records.flat_map(|record| &record.inputs).collect();
    for (name, digest) in IMAGES {
        if inputs.iter().any(|input| input.name == name && input.sha256 != digest) {
            notices.push(format!("The file given as {name} is not the usual one, so its numbers may differ from the paper's."));
        }
    }
    notices
}

fn headlines(run: &StoredRun, claims: &[Judged]) -> Vec<(&'static str, String, &'static str)> {
    let from = |id: &'static str, sentence: fn(&Rows) -> Option<String>| {
        sentence(&built_in(run, id)?).zip(Some(id))
    };
    let headlines = [
        ("Claims", tally(claims).zip(Some("claims"))),
        ("Printed numbers", printed_rows(run)),
        ("Exact data", from("success-rate", findings::readings)),
        ("Deblurring without noise", from("deblur", findings::first_iterate)),
        ("Beyond the paper", beyond(run).zip(Some("auto"))),
    ];
    headlines
        .into_iter()
        .filter_map(|(topic, line)| line.map(|(text, anchor)| (topic, text, anchor)))
        .collect()
}

fn tally(claims: &[Judged]) -> Option<String> {
    let part = |verdict: Verdict| {
        let count = claims.iter().filter(|claim| claim.verdict == verdict).count();
        (count > 0).then(|| format!("{count} {}", verdict.predicate(count)))
    };
    let parts = names::listed(Verdict::ALL.into_iter().filter_map(part));
    (!claims.is_empty()).then(|| format!("Of the {} listed below, {parts}.", claims.len()))
}

/// How many printed rows agree with the rerun, and the anchor of the first table.
fn printed_rows(run: &StoredRun) -> Option<(String, &'static str)> {
    let counts = |table: &'static printed::Printed| {
        let (agreeing, judged) = agreement::count(&table.beside(&built_in(run, table.experiment)?));
        (judged > 0).then(|| {
            (format!("{agreeing} of {judged} in Table {}", table.number), table.experiment)
        })
    };
    let (parts, anchors): (Vec<String>, Vec<&str>) = TABLES.iter().filter_map(counts).unzip();
    let sentence = format!(
        "The rows that agree with the rerun, within sampling error or 0.1 dB, are {}.",
        names::listed(parts)
    );
    Some((sentence, anchors.first()?))
}

fn beyond(run: &StoredRun) -> Option<String> {
    let part = |(id, data): (&str, &str)| {
        let rows = built_in(run, id)?;
        let (quantity, (rival, theirs)) = (Quantity::main(rows.results), auto::best_rival(&rows)?);
        let show = |rows: &Rows| Some(quantity.format().show(rows.mean(quantity)?));
        Some(format!(
            "{data} {} against {} for {rival}",
            show(&rows.method("auto"))?,
            show(&theirs)?
        ))
    };
    let experiments = [
        ("success-rate", "on exact data, a success rate of"),
        ("noisy-dct", "on noisy data, a mean error of"),
        ("deblur-noisy", "on noisy images, a mean PSNR in dB of"),
    ];
    let parts: Vec<String> = experiments.into_iter().filter_map(part).collect();
    let opening = "Our own method, auto, beside the best of the others in this run";
    (!parts.is_empty()).then(|| format!("{opening}: {}.", parts.join("; ")))
}
