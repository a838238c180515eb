//! Exhibits and claims as HTML.

use serde::Serialize;
use tera::Context;

use super::templates::{Download, Templates};
use crate::plot::Figure;
use crate::plot::text::escape;
use crate::report::claim::{Claim, Verdict};
use crate::report::document::draft::{Block, Draft};
use crate::report::document::exhibit::Body;
use crate::report::document::side_files::{self, File};
use crate::report::markup::{Mistake, Writer};
use crate::report::query::names::capitalised;

/// The bytes that exhibits may take, and those for the copies of them that the page offers to
/// download. Together they keep it under 10 MB.
const ROOM_FOR_EXHIBITS: usize = 6_500_000;
const ROOM_FOR_DOWNLOADS: usize = 3_000_000;

type Written = Result<String, Mistake>;

pub(super) struct Blocks<'a> {
    draft: &'a Draft,
    templates: &'a Templates,
    room_for_exhibits: usize,
    room_for_downloads: usize,
    /// The files of the exhibits that have been written.
    pub(super) files: Vec<File>,
}

/// A verdict's words and its class.
#[derive(Serialize)]
struct Badge(String, &'static str);

impl From<Verdict> for Badge {
    fn from(verdict: Verdict) -> Self {
        Self(capitalised(verdict.as_str()), verdict.class())
    }
}

/// What the list of claims and a claim's own box both show. The text and the source are HTML.
#[derive(Serialize)]
struct Heading<'a> {
    id: &'a str,
    number: usize,
    text: String,
    source: String,
    remark: &'a str,
    badge: Badge,
    is_placed: bool,
}

/// Takes the texts' length from `room`, if that is large enough.
fn fits<'a>(room: &mut usize, texts: impl Iterator<Item = &'a String>) -> bool {
    room.checked_sub(texts.map(String::len).sum()).map(|left| *room = left).is_some()
}

impl<'a> Blocks<'a> {
    pub(super) fn new(draft: &'a Draft, templates: &'a Templates) -> Self {
        Self {
            draft,
            templates,
            room_for_exhibits: ROOM_FOR_EXHIBITS,
            room_for_downloads: ROOM_FOR_DOWNLOADS,
            files: Vec::new(),
        }
    }

    pub(super) fn html(&mut self, writer: &mut Writer, index: usize) -> Written {
        match self.draft.blocks.get(index) {
            None => Ok(String::new()),
            Some(Block::Html(html)) => Ok(html.clone()),
            Some(Block::Exhibit(exhibit)) => self.exhibit(writer, *exhibit),
            Some(Block::Folds(tables)) => self.folds(writer, tables),
            Some(&Block::Claim { claim, table, is_first }) => {
                self.claim(writer, claim, table, is_first)
            }
            Some(Block::Verdicts) => self.verdicts(writer),
        }
    }

    fn exhibit(&mut self, writer: &mut Writer, index: usize) -> Written {
        let exhibit = &self.draft.exhibits[index];
        let files = side_files::of_exhibit(exhibit, writer)?;
        let svgs = |figures: &[Figure]| figures.iter().map(Figure::svg).collect::<Vec<_>>();
        let mut context = Context::new();
        let (kind, mut parts, legend) = match &exhibit.body {
            Body::Table(table) => ("table", vec![table.html()], Vec::new()),
            Body::Figure(drawing) => {
                context.insert("columns", &drawing.columns);
                context.insert("width", &(drawing.columns * drawing.panels[0].width() as usize));
                (
                    if drawing.has_pictures { "pictures" } else { "charts" },
                    svgs(&drawing.panels),
                    svgs(&drawing.legend),
                )
            }
        };
        if !fits(&mut self.room_for_exhibits, parts.iter().chain(&legend)) {
            parts.clear();
        }
        // Pictures are too large to be in the page three times.
        let within = (kind != "pictures").then(|| files.each_ref().map(Download::within));
        let downloads = within
            .filter(|within| {
                fits(&mut self.room_for_downloads, within.iter().map(|download| &download.address))
            })
            .unwrap_or_else(|| files.each_ref().map(Download::beside));
        context.insert("kind", kind);
        context.insert("anchor", &exhibit.anchor());
        context.insert("number", &exhibit.number);
        context.insert("title", writer.phrase(&exhibit.caption.title)?.trim_end_matches('.'));
        context.insert("caption", &writer.phrase(&exhibit.caption.text)?);
        context.insert("parts", &parts);
        context.insert("legend", &legend);
        context.insert("files", &downloads);
        self.files.extend(files);
        Ok(self.templates.render("exhibit.html", &context)?)
    }

    fn folds(&mut self, writer: &mut Writer, tables: &[usize]) -> Written {
        let mut html = String::new();
        for &table in tables {
            let title = escape(&writer.plain(&self.draft.exhibits[table].caption.title));
            html += &format!(
                "<details><summary>{title}</summary>{}</details>\n",
                self.exhibit(writer, table)?
            );
        }
        Ok(format!("<div class=\"more\">{html}</div>\n"))
    }

    fn heading(&self, writer: &mut Writer, index: usize) -> Result<Heading<'a>, Mistake> {
        let claim: &'a Claim = &self.draft.claims[index];
        Ok(Heading {
            id: &claim.id,
            number: index + 1,
            text: writer.phrase(&claim.text)?,
            source: writer.phrase(&claim.source)?,
            remark: &claim.remark,
            badge: claim.verdict.into(),
            is_placed: self.draft.placed_claims.contains(&index),
        })
    }

    fn claim(
        &mut self,
        writer: &mut Writer,
        index: usize,
        table: Option<usize>,
        is_first: bool,
    ) -> Written {
        let (draft, claim) = (self.draft, &self.draft.claims[index]);
        let is_about = |(experiment, metric): &(String, String)| {
            *experiment == claim.experiment && claim.metrics.contains(metric)
        };
        let showing = draft.exhibits.iter().filter(|exhibit| exhibit.shows.iter().any(is_about));
        let mut links: Vec<(String, &str)> = showing
            .filter_map(|exhibit| Some((exhibit.anchor(), exhibit.number.as_deref()?)))
            .collect();
        links.extend(table.map(|table| (draft.exhibits[table].anchor(), "the numbers by setting")));
        let findings = claim
            .findings
            .iter()
            .map(|(reading, verdict, evidence)| (capitalised(reading), verdict.as_str(), evidence));
        let mut context = Context::new();
        context.insert("claim", &self.heading(writer, index)?);
        context.insert("is_first", &is_first);
        context.insert("findings", &findings.collect::<Vec<_>>());
        context.insert("rule", &claim.rule);
        context.insert("note", &writer.phrase(&claim.note)?);
        context.insert("links", &links);
        context.insert("rows", &table.map(|table| self.folds(writer, &[table])).transpose()?);
        Ok(self.templates.render("claim.html", &context)?)
    }

    fn verdicts(&mut self, writer: &mut Writer) -> Written {
        let claims = (0..self.draft.claims.len()).map(|index| self.heading(writer, index));
        let mut context = Context::new();
        context.insert("claims", &claims.collect::<Result<Vec<_>, _>>()?);
        let csv = side_files::claims(self.draft, writer).csv();
        context.insert("files", &[Download::within(&("claims.csv".into(), csv.into()))]);
        Ok(self.templates.render("verdicts.html", &context)?)
    }
}
