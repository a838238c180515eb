//! A BibTeX file, and its entries as a list of references.

use biblatex::{Chunk, ChunksExt, Entry};

use super::math::mathml;
use crate::plot::text::escape;
use crate::report::query::names::{joined, listed};
use crate::{Error, Result};

#[derive(Clone, Default)]
pub(crate) struct Bibliography(Vec<Entry>);

/// Whether following a link to this address runs nothing.
pub(super) fn is_harmless(address: &str) -> bool {
    let before_path = address.split(['/', '?', '#']).next().unwrap_or_default();
    match before_path.split_once(':') {
        Some((scheme, _)) => {
            ["http", "https", "mailto"].contains(&scheme.to_ascii_lowercase().as_str())
        }
        None => true,
    }
}

impl Bibliography {
    pub(crate) fn add(&mut self, bibtex: &str) -> Result<()> {
        let entries = biblatex::Bibliography::parse(bibtex).map_err(|cause| {
            let line =
                1 + bibtex.bytes().take(cause.span.start).filter(|byte| *byte == b'\n').count();
            Error::invalid(format!("line {line}: {}", cause.kind))
        })?;
        self.0.extend(entries.into_vec());
        Ok(())
    }

    pub(super) fn keys(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|entry| entry.key.as_str())
    }

    /// An entry as HTML.
    pub(super) fn reference(&self, key: &str) -> Option<String> {
        let entry = self.0.iter().find(|entry| entry.key == key)?;
        let field =
            |names: &[&str]| names.iter().find_map(|name| field(entry, name)).unwrap_or_default();
        let name = |person: biblatex::Person| {
            let parts = [person.given_name, person.prefix, person.name, person.suffix];
            escape(&parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" "))
        };
        let authors = entry
            .author()
            .map_or_else(|_| field(&["editor"]), |authors| listed(authors.into_iter().map(name)));
        let venue = match field(&[
            "journal",
            "journaltitle",
            "booktitle",
            "publisher",
            "school",
            "institution",
            "howpublished",
        ]) {
            venue if venue.is_empty() => venue,
            venue => format!("<i>{venue}</i>"),
        };
        let place =
            joined([venue, field(&["volume"]), field(&["pages"]), field(&["year", "date"])]);
        let sentences = [authors, field(&["title"]), place, field(&["note"])]
            .into_iter()
            .filter(|part| !part.is_empty());
        let sentences = sentences.map(|part| format!("{}.", part.trim_end_matches('.')));
        Some(sentences.chain(link(entry)).collect::<Vec<_>>().join(" "))
    }
}

fn field(entry: &Entry, name: &str) -> Option<String> {
    let html = |chunk: &biblatex::Spanned<Chunk>| match &chunk.v {
        Chunk::Math(tex) => mathml(tex, false).unwrap_or_else(|_| escape(tex)),
        other => escape(&without_commands(other.get())),
    };
    Some(entry.get(name)?.iter().map(html).collect())
}

/// The parser leaves commands such as `\emph{…}` in the text. Only their arguments are wanted.
fn without_commands(text: &str) -> String {
    let mut parts = text.split('\\');
    let mut words = parts.next().unwrap_or_default().to_string();
    for part in parts {
        let rest = part.trim_start_matches(|c: char| c.is_ascii_alphabetic());
        words += if rest.starts_with('{') { rest } else { part };
    }
    words.replace(['{', '}'], "")
}

fn link(entry: &Entry) -> Option<String> {
    let text = |name: &str| Some(entry.get(name)?.format_verbatim());
    let doi = text("doi")
        .map(|doi| format!("https://doi.org/{}", doi.trim_start_matches("https://doi.org/")));
    let archive = text("archiveprefix").or(text("eprinttype")).unwrap_or_default();
    let preprint = text("eprint").filter(|_| archive.eq_ignore_ascii_case("arxiv"));
    let preprint = preprint.map(|number| format!("https://arxiv.org/abs/{number}"));
    let address = escape(&doi.or(text("url")).or(preprint).filter(|address| is_harmless(address))?);
    Some(format!("<a href=\"{address}\">{address}</a>"))
}
