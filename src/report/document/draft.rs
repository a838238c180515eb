//! What the functions of a text have made so far.

use std::collections::BTreeSet;

use super::exhibit::{Body, Caption, Exhibit};
use crate::metrics::Metric;
use crate::plot::text::escape;
use crate::plot::{Palette, Table};
use crate::report::claim::Claim;
use crate::report::markup::tokens::{self, Inline};
use crate::report::query::Rows;
use crate::{Error, Result};

/// A part of the page between paragraphs. The numbers are places in the draft's lists.
pub(super) enum Block {
    Html(String),
    Exhibit(usize),
    /// Tables that open on a click.
    Folds(Vec<usize>),
    Claim {
        claim: usize,
        table: Option<usize>,
        is_first: bool,
    },
    Verdicts,
}

/// The experiment that an exhibit is of, and its metrics.
pub(super) type Subject<'a> = (&'a Rows<'a>, &'a [Metric]);

#[derive(Default)]
pub(super) struct Draft {
    pub(super) palette: Palette,
    pub(super) number_prefix: String,
    pub(super) claims: Vec<Claim>,
    pub(super) inlines: Vec<Inline>,
    pub(super) blocks: Vec<Block>,
    pub(super) exhibits: Vec<Exhibit>,
    /// The ids of the exhibits for which there are no rows.
    pub(super) absent: Vec<String>,
    /// Their captions, which are checked all the same.
    pub(super) unshown_captions: Vec<String>,
    /// The names and the values of the macros in `numbers.tex`.
    pub(super) macros: Vec<(String, String)>,
    /// The experiments whose details have been placed, and the claims that have.
    pub(super) detailed: BTreeSet<String>,
    pub(super) placed_claims: BTreeSet<usize>,
    pub(super) has_placed_others: bool,
}

// Each method that places something returns the Markdown that stands for it.
impl Draft {
    pub(super) fn inline(&mut self, html: String, plain: String) -> String {
        self.inlines.push(Inline { html, plain });
        tokens::inline(self.inlines.len() - 1)
    }

    pub(super) fn block(&mut self, block: Block) -> String {
        self.blocks.push(block);
        tokens::block(self.blocks.len() - 1)
    }

    pub(super) fn paragraph(&mut self, class: &str, text: &str) -> String {
        self.block(Block::Html(format!("<p class=\"{class}\">{}</p>\n", escape(text))))
    }

    /// Nothing if there are no items.
    pub(super) fn list(&mut self, class: &str, items: &[String]) -> String {
        let items: String = items.iter().map(|item| format!("<li>{}</li>", escape(item))).collect();
        if items.is_empty() {
            items
        } else {
            self.block(Block::Html(format!("<ul class=\"{class}\">{items}</ul>\n")))
        }
    }

    /// Places a numbered exhibit, or says that the run has no rows for it.
    pub(super) fn numbered(
        &mut self,
        mut caption: Caption,
        body: Option<Body>,
        (rows, metrics): Subject,
    ) -> Result<String> {
        caption.id = self.new_id(&caption)?;
        let Some(body) = body else {
            let note = format!("“{}” is left out, since this run has no rows for it.", caption.id);
            self.absent.push(caption.id);
            self.unshown_captions.extend([caption.title, caption.text]);
            return Ok(self.paragraph("quiet", &note));
        };
        let kind = |body: &Body| if matches!(body, Body::Table(_)) { "Table" } else { "Figure" };
        let before = self
            .exhibits
            .iter()
            .filter(|other| other.number.is_some() && kind(&other.body) == kind(&body));
        let number = Some(format!("{} {}{}", kind(&body), self.number_prefix, before.count() + 1));
        let shows =
            metrics.iter().map(|metric| (rows.spec().id().into(), metric.name().into())).collect();
        self.exhibits.push(Exhibit { caption, number, body, shows });
        Ok(self.block(Block::Exhibit(self.exhibits.len() - 1)))
    }

    /// Adds a table without a number, unless it is empty, and gives its place.
    pub(super) fn unnumbered(&mut self, mut caption: Caption, table: Table) -> Option<usize> {
        caption.id = self.new_id(&caption).ok()?;
        self.exhibits.push(Exhibit {
            caption,
            number: None,
            body: Body::table(table)?,
            shows: Vec::new(),
        });
        Some(self.exhibits.len() - 1)
    }

    /// An id that is safe for a file and new even where case does not count.
    fn new_id(&self, caption: &Caption) -> Result<String> {
        let ids = || self.exhibits.iter().map(|exhibit| &exhibit.caption.id).chain(&self.absent);
        let is_new = |id: &String| !ids().any(|other| other.eq_ignore_ascii_case(id));
        if caption.is_chosen && !is_new(&caption.id) {
            return Err(Error::invalid(format!("another exhibit has the id `{}`", caption.id)));
        }
        let safe = |c: char| if c.is_ascii_alphanumeric() || c == '_' { c } else { '-' };
        let stem: String = caption.id.chars().take(120).map(safe).collect();
        let numbered = (2..).map(|count| format!("{stem}-{count}"));
        Ok([stem.clone()].into_iter().chain(numbered).find(is_new).unwrap_or_default())
    }

    /// Defines a macro of `numbers.tex`.
    pub(super) fn define(&mut self, name: &str, tex: String) -> Result<()> {
        if name.is_empty()
            || !name.chars().all(|c| c.is_ascii_alphabetic())
            || name.starts_with("end")
        {
            return Err(Error::invalid(format!(
                "the id `{name}` names a macro of LaTeX, so it must be letters alone and not begin with `end`"
            )));
        }
        if self.macros.iter().any(|(other, _)| other == name) {
            return Err(Error::invalid(format!("another number has the id `{name}`")));
        }
        self.macros.push((name.into(), tex));
        Ok(())
    }
}
