//! The page: one HTML file that holds all it shows, and has no script.

mod blocks;
mod notices;
mod templates;

use blocks::Blocks;
use templates::{Download, Templates};
use tera::Context;

use super::draft::Draft;
use super::exhibit::Exhibit;
use super::finished::{Document, Shown};
use super::material::Material;
use super::side_files;
use crate::Result;
use crate::report::markup::{Heading, Mistake, Outline, Writer};
use crate::report::query::names::counted;

/// Turns a draft and its Markdown into the document.
pub(super) fn finish(material: &Material, draft: &Draft, markdown: &str) -> Result<Document> {
    let manuscript = &material.manuscript;
    let located = |Mistake { error, words }| manuscript.fault_near(&words, error);
    let (templates, outline) = (Templates::new()?, outline(material, draft, markdown));
    let mut writer =
        Writer::new(&manuscript.bibliography, &outline, &draft.inlines, material.is_check());
    let title_html = writer.phrase(&manuscript.title).map_err(located)?;
    let mut blocks = Blocks::new(draft, &templates);
    let body =
        writer.body(markdown, &mut |writer, index| blocks.html(writer, index)).map_err(located)?;
    for caption in draft.unshown_captions.iter().filter(|_| material.is_check()) {
        writer.phrase(caption).map_err(located)?;
    }

    let (title, warnings) = (writer.plain(&manuscript.title), notices::warnings(material));
    let results: Vec<_> = material.results.iter().chain(&material.others).cloned().collect();
    let rows = results.iter().map(|results| results.rows().len()).sum();
    let contents: Vec<&Heading> =
        outline.headings.iter().filter(|heading| heading.level <= 2).collect();
    let mut context = Context::new();
    context.insert("title", &title);
    context.insert("title_html", &title_html);
    context.insert(
        "size",
        &format!("{}, {}", counted(results.len(), "experiment"), counted(rows, "row")),
    );
    context.insert("notices", &[notices::of_the_run(material), warnings.clone()].concat());
    context.insert("contents", &contents);
    context.insert("body", &body);
    context.insert("references", &writer.references());
    context.insert("manifest", &material.manifest);
    if let Some(manifest) = &material.manifest {
        let json = serde_json::to_string_pretty(manifest).unwrap_or_default();
        context.insert("commands", &manifest.commands());
        context.insert("manifest_file", &Download::within(&("manifest.json".into(), json.into())));
    }

    let mut side_files = blocks.files;
    side_files.push(("claims.csv".into(), side_files::claims(draft, &writer).csv().into()));
    side_files.push(side_files::numbers(draft));
    let shown = |Exhibit { caption, number, body, .. }: &Exhibit| Shown {
        id: caption.id.clone(),
        caption: number.as_ref().map(|number| {
            format!("{number}. {}. {}", writer.plain(&caption.title), writer.plain(&caption.text))
        }),
        body: body.clone(),
    };
    Ok(Document {
        html: templates.render("page.html", &context)?,
        exhibits: draft.exhibits.iter().map(shown).collect(),
        claims: draft
            .claims
            .iter()
            .map(|claim| (claim.id.clone(), writer.plain(&claim.text), claim.verdict))
            .collect(),
        title,
        side_files,
        warnings: warnings
            .into_iter()
            .chain(draft.exhibits.iter().filter_map(Exhibit::oversize))
            .collect(),
        results,
    })
}

fn outline(material: &Material, draft: &Draft, markdown: &str) -> Outline {
    let mut outline = Outline::default();
    ["manifest", "references"].into_iter().for_each(|anchor| outline.add_anchor(anchor));
    for exhibit in &draft.exhibits {
        outline.add_target(
            &exhibit.caption.id,
            &exhibit.anchor(),
            exhibit.number.as_deref().unwrap_or("the table"),
        );
    }
    // Before the run every exhibit is absent, and may be referred to all the same.
    for id in draft.absent.iter().filter(|_| material.is_check()) {
        outline.add_target(id, &format!("exhibit-{id}"), "");
    }
    for &claim in &draft.placed_claims {
        let id = &draft.claims[claim].id;
        outline.add_target(id, &format!("claim-{id}"), &format!("claim {}", claim + 1));
    }
    outline.read(markdown, &draft.inlines);
    outline
}
