//! A study with its results filled in.

use std::fmt;

use super::exhibit::Body;
use super::side_files::File;
use crate::Result;
use crate::error::unknown_name;
use crate::experiment::Results;
use crate::plot::text::escape;
use crate::plot::{self, Figure, Table};
use crate::report::claim::Verdict;

/// What a [`Study`](crate::report::Study) gives when it is run: its page, its exhibits and its verdicts.
#[derive(Clone)]
pub struct Document {
    pub(super) title: String,
    pub(super) html: String,
    pub(super) side_files: Vec<File>,
    pub(super) exhibits: Vec<Shown>,
    /// Each claim's id, words and verdict.
    pub(super) claims: Vec<(String, String, Verdict)>,
    pub(super) warnings: Vec<String>,
    pub(super) results: Vec<Results>,
}

#[derive(Clone)]
pub(super) struct Shown {
    pub(super) id: String,
    /// Its number and its caption as plain text, unless it is in a fold.
    pub(super) caption: Option<String>,
    pub(super) body: Body,
}

fn find<'a, T>(kind: &str, id: &str, items: impl Iterator<Item = (&'a str, T)>) -> Result<T> {
    let (ids, mut items): (Vec<&str>, Vec<T>) = items.unzip();
    let place = ids.iter().position(|known| *known == id);
    place.map(|place| items.swap_remove(place)).ok_or_else(|| unknown_name(kind, id, &ids))
}

impl Document {
    /// The page, as one HTML file that needs no other.
    pub fn html(&self) -> &str {
        &self.html
    }

    /// The figure with this id.
    pub fn figure(&self, id: &str) -> Result<Figure> {
        let figures = self.exhibits.iter().filter_map(|shown| match &shown.body {
            Body::Figure(drawing) => Some((shown.id.as_str(), &drawing.whole)),
            Body::Table(_) => None,
        });
        find("figure", id, figures).cloned()
    }

    /// The table with this id.
    pub fn table(&self, id: &str) -> Result<Table> {
        let tables = self.exhibits.iter().filter_map(|shown| match &shown.body {
            Body::Table(table) => Some((shown.id.as_str(), table)),
            Body::Figure(_) => None,
        });
        find("table", id, tables).cloned()
    }

    /// The verdict on the claim with this id.
    pub fn verdict(&self, id: &str) -> Result<Verdict> {
        find("claim", id, self.claims.iter().map(|(id, _, verdict)| (id.as_str(), *verdict)))
    }

    /// Every claim with its verdict.
    pub fn claims(&self) -> Table {
        let mut table = Table::new(["claim", "text", "verdict"]);
        for (id, text, verdict) in &self.claims {
            table.push([id, text, verdict.as_str()].map(Into::into));
        }
        table
    }

    /// The rows of the experiment with this id.
    pub fn results(&self, id: &str) -> Result<&Results> {
        find("experiment", id, self.results.iter().map(|results| (results.spec().id(), results)))
    }

    /// What the author should look into, such as a tuned value at the end of its range.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Every file of the page and for a manuscript, each under its path within a run's folder.
    pub fn files(&self) -> Vec<(String, Vec<u8>)> {
        [&self.side_files[..], &[("index.html".into(), self.html.clone().into())]].concat()
    }

    /// Shows the verdicts and the numbered exhibits in an evcxr notebook.
    pub fn evcxr_display(&self) {
        let mut html = format!("<p><b>{}</b></p>", escape(&self.title));
        html.extend(
            self.warnings.iter().map(|warning| format!("<p><i>{}</i></p>", escape(warning))),
        );
        html.extend((!self.claims.is_empty()).then(|| self.claims().html()));
        for Shown { caption, body, .. } in &self.exhibits {
            let Some(caption) = caption else { continue };
            let body = match body {
                Body::Figure(drawing) => drawing.whole.html_image(),
                Body::Table(table) => table.html(),
            };
            html += &format!("<p>{}</p>{body}", escape(caption));
        }
        plot::show("text/html", &html);
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}\n{}", self.title, self.claims())
    }
}
