//! The files that go with a page: those of its exhibits, `claims.csv` and `numbers.tex`.

use super::draft::Draft;
use super::exhibit::{Body, Exhibit};
use crate::Result;
use crate::experiment::is_timing;
use crate::plot::Table;
use crate::report::markup::Writer;

/// A path within the run's folder, and the contents.
pub(super) type File = (String, Vec<u8>);

pub(super) fn of_exhibit(exhibit: &Exhibit, writer: &Writer) -> Result<[File; 2]> {
    let (caption, id) = (&exhibit.caption, &exhibit.caption.id);
    Ok(match &exhibit.body {
        Body::Figure(drawing) => [
            (format!("figures/{id}.svg"), drawing.whole.svg().into()),
            (format!("figures/{id}.pdf"), drawing.for_print.pdf()?),
        ],
        Body::Table(table) => {
            let words =
                format!("{}. {}", writer.plain(&caption.title), writer.plain(&caption.text));
            [
                (format!("tables/{id}.csv"), table.csv().into()),
                (format!("tables/{id}.tex"), table.captioned_latex(&words, caption.width).into()),
            ]
        }
    })
}

pub(super) fn claims(draft: &Draft, writer: &Writer) -> Table {
    let mut table = Table::new([
        "id",
        "verdict",
        "text",
        "source",
        "experiment",
        "evidence",
        "trials_needed",
        "timed",
    ]);
    for claim in &draft.claims {
        let finding = |(reading, verdict, evidence): &(String, _, String)| match reading.as_str() {
            "" => evidence.clone(),
            _ => format!("{reading}: {verdict}. {evidence}"),
        };
        let evidence: Vec<String> =
            claim.findings.iter().map(finding).chain([claim.remark.clone()]).collect();
        table.push([
            claim.id.as_str().into(),
            claim.verdict.as_str().into(),
            writer.plain(&claim.text).into(),
            writer.plain(&claim.source).into(),
            claim.experiment.as_str().into(),
            evidence.join(" ").trim().into(),
            claim.trials_needed.into(),
            if claim.metrics.iter().any(|metric| is_timing(metric)) { "yes" } else { "no" }.into(),
        ]);
    }
    table
}

pub(super) fn numbers(draft: &Draft) -> File {
    let macros =
        draft.macros.iter().map(|(name, value)| format!("\\newcommand{{\\{name}}}{{{value}}}\n"));
    let heading = "% The numbers of the study that have an id. ratioprox writes this file anew at each run.\n";
    (
        "numbers.tex".into(),
        [heading.to_string()].into_iter().chain(macros).collect::<String>().into(),
    )
}
