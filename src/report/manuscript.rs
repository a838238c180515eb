//! A study as its author wrote it: the front matter, the text and the files that they name.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use toml::Spanned;

use super::markup::{Bibliography, flattened};
use super::query::{Arguments, Naming};
use crate::experiment::Spec;
use crate::{Error, Result};

/// The limit for the text and for each file that it names.
const MOST_BYTES: u64 = 8 << 20;
const FENCE: &str = "+++";

/// All that a study is made of. A run's folder keeps it, so that its page can be drawn again.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Sources {
    pub(crate) text: String,
    /// The bibliographies and the printed tables, by the names that the text gives them.
    pub(crate) files: BTreeMap<String, String>,
    pub(crate) specs: Vec<Spec>,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct FrontMatter {
    title: String,
    experiments: Option<Spanned<Names>>,
    bibliography: Option<Spanned<Names>>,
    claims: BTreeMap<Spanned<String>, Arguments>,
    printed: BTreeMap<Spanned<String>, Arguments>,
    ours: Vec<String>,
    labels: BTreeMap<String, String>,
    checksums: BTreeMap<String, String>,
    number_prefix: String,
    fewest_trials: usize,
}

#[derive(Clone, Deserialize)]
#[serde(untagged, expecting = "this must be the name of a file, or a list of them")]
enum Names {
    One(String),
    Many(Vec<String>),
}

/// A table of the front matter, such as `[claims.ID]`.
#[derive(Clone)]
pub(crate) struct Entry {
    pub(crate) id: String,
    pub(crate) keys: Arguments,
    /// Where its id stands in the text.
    start: usize,
}

#[derive(Clone)]
pub(crate) struct Manuscript {
    pub(crate) path: PathBuf,
    pub(crate) sources: Sources,
    pub(crate) title: String,
    pub(crate) claims: Vec<Entry>,
    pub(crate) printed: Vec<Entry>,
    pub(crate) naming: Naming,
    /// The SHA-256 digest that each named input should have.
    pub(crate) checksums: BTreeMap<String, String>,
    /// What stands before the number of each exhibit.
    pub(crate) number_prefix: String,
    pub(crate) fewest_trials: usize,
    pub(crate) bibliography: Bibliography,
    /// The files of the specs, as the text names them.
    pub(crate) spec_files: Vec<String>,
    /// Where the text begins, after the front matter.
    body_start: usize,
}

pub(crate) fn read_text(path: &Path) -> Result<String> {
    let mut text = String::new();
    let read =
        File::open(path).and_then(|file| file.take(MOST_BYTES + 1).read_to_string(&mut text));
    if read.map_err(|cause| Error::io(path, cause))? as u64 > MOST_BYTES {
        return Err(Error::file(
            path,
            format!("a file of a study is limited to {MOST_BYTES} bytes"),
        ));
    }
    Ok(text)
}

/// Whether an id can name a file and a part of the page.
pub(crate) fn check_id(id: &str) -> Result<()> {
    let is_plain = id.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | '_'));
    if is_plain && (1..=100).contains(&id.len()) {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "the id `{id}` must be 1 to 100 letters, digits, hyphens and underscores"
    )))
}

impl Manuscript {
    pub(crate) fn load(path: &Path) -> Result<Self> {
        let beside = |name: &str| path.with_file_name(name);
        Self::parse(
            path,
            &read_text(path)?,
            |name| read_text(&beside(name)),
            |name| Spec::load(beside(name)),
        )
    }

    pub(crate) fn from_sources(path: &Path, sources: &Sources) -> Result<Self> {
        let missing = |name: &str| Error::invalid(format!("`{name}` is missing"));
        let mut specs = sources.specs.iter().cloned();
        let file = |name: &str| sources.files.get(name).cloned().ok_or_else(|| missing(name));
        let mut manuscript = Self::parse(path, &sources.text, file, |name| {
            specs.next().ok_or_else(|| missing(name))
        })?;
        // A study made in code has specs that its text does not name.
        manuscript.sources.specs.extend(specs);
        Ok(manuscript)
    }

    /// `file` and `spec` read what the text names.
    pub(crate) fn parse(
        path: &Path,
        text: &str,
        file: impl Fn(&str) -> Result<String>,
        mut spec: impl FnMut(&str) -> Result<Spec>,
    ) -> Result<Self> {
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
        let fault = |place: usize, cause: &dyn Display| fault_at(path, &text, place, cause);
        let (toml, body_start) = front_matter(&text).ok_or_else(|| {
            fault(0, &"a study begins with its front matter, between two lines of `+++`")
        })?;
        let front: FrontMatter = toml::from_str(&toml).map_err(|cause| {
            fault(
                cause.span().unwrap_or_default().start,
                &cause.message().replace("unknown field", "unknown key"),
            )
        })?;
        let (mut files, mut specs, mut bibliography) =
            (BTreeMap::new(), Vec::<Spec>::new(), Bibliography::default());
        let spec_files = named(front.experiments);
        for (place, name) in &spec_files {
            let spec = spec(name).map_err(|cause| fault(*place, &cause))?;
            if specs.iter().any(|other| other.id().eq_ignore_ascii_case(spec.id())) {
                return Err(fault(*place, &format!("two experiments have the id `{}`", spec.id())));
            }
            specs.push(spec);
        }
        for (place, name) in named(front.bibliography) {
            let bibtex = file(&name).map_err(|cause| fault(place, &cause))?;
            bibliography
                .add(&bibtex)
                .map_err(|cause| Error::file(path.with_file_name(&name), cause.to_string()))?;
            files.insert(name, bibtex);
        }
        let (claims, printed) = (entries(front.claims), entries(front.printed));
        for entry in claims.iter().chain(&printed) {
            check_id(&entry.id).map_err(|cause| fault(entry.start, &cause))?;
        }
        for entry in &printed {
            let name: String =
                entry.keys.clone().need("file").map_err(|cause| fault(entry.start, &cause))?;
            let csv = file(&name).map_err(|cause| fault(entry.start, &cause))?;
            files.insert(name, csv);
        }
        let labels =
            front.labels.into_iter().map(|(name, label)| (name, flattened(&label))).collect();
        let untitled = || specs.first().map_or("Untitled", Spec::title).into();
        Ok(Self {
            path: path.into(),
            title: Some(front.title).filter(|title| !title.is_empty()).unwrap_or_else(untitled),
            sources: Sources { text, files, specs },
            claims,
            printed,
            naming: Naming { ours: front.ours, labels },
            checksums: front.checksums,
            number_prefix: front.number_prefix,
            fewest_trials: front.fewest_trials,
            bibliography,
            spec_files: spec_files.into_iter().map(|(_, name)| name).collect(),
            body_start,
        })
    }

    /// The text, after as many empty lines as the front matter has, so that its lines keep their numbers.
    pub(crate) fn body(&self) -> String {
        let (front, body) = self.sources.text.split_at(self.body_start);
        "\n".repeat(front.matches('\n').count()) + body
    }

    pub(crate) fn fault_on_line(&self, line: usize, cause: impl Display) -> Error {
        Error::file(&self.path, format!("line {line}: {cause}"))
    }

    /// An error on the first line that has these words, whatever spaces lie between them.
    pub(crate) fn fault_near(&self, words: &str, cause: impl Display) -> Error {
        let text = &self.sources.text;
        let spaced = text.replace('\n', " ");
        let is_whole =
            |place: &usize| !text[place + words.len()..].starts_with(|c: char| c.is_alphanumeric());
        let places =
            || spaced.match_indices(words).map(|(place, _)| place).filter(|_| !words.is_empty());
        match places().find(is_whole).or(places().next()) {
            Some(place) => fault_at(&self.path, text, place, &cause),
            None => Error::file(&self.path, cause.to_string()),
        }
    }

    /// An error in a table of the front matter, on the line of `key` if the table has it.
    pub(crate) fn fault_in(&self, entry: &Entry, key: Option<&str>, cause: impl Display) -> Error {
        let starts = self.claims.iter().chain(&self.printed).map(|other| other.start);
        let end = starts.filter(|&start| start > entry.start).min().unwrap_or(self.body_start);
        let table = &self.sources.text[entry.start..end];
        let is_set_at = |&(place, key): &(usize, &str)| {
            table[..place].ends_with(['\n', ' ', '{', ','])
                && table[place + key.len()..].trim_start().starts_with('=')
        };
        let place =
            key.and_then(|key| table.match_indices(key).find(is_set_at)).map_or(0, |found| found.0);
        fault_at(
            &self.path,
            &self.sources.text,
            entry.start + place,
            &format!("`{}`: {cause}", entry.id),
        )
    }
}

fn fault_at(path: &Path, text: &str, place: usize, cause: &dyn Display) -> Error {
    let line = 1 + text.bytes().take(place).filter(|byte| *byte == b'\n').count();
    Error::file(path, format!("line {line}: {cause}"))
}

/// The TOML, in which each byte keeps its place, and where the text after it begins.
fn front_matter(text: &str) -> Option<(String, usize)> {
    let mut lines = text.split_inclusive('\n');
    let mut end = lines.next().filter(|line| line.trim_end() == FENCE)?.len();
    for line in lines {
        if line.trim_end() == FENCE {
            return Some((text[..end].replacen(FENCE, "   ", 1), end + line.len()));
        }
        end += line.len();
    }
    None
}

/// Each name with the place of its key.
fn named(names: Option<Spanned<Names>>) -> Vec<(usize, String)> {
    let Some(names) = names else { return Vec::new() };
    let place = names.span().start;
    match names.into_inner() {
        Names::One(name) => vec![(place, name)],
        Names::Many(names) => names.into_iter().map(|name| (place, name)).collect(),
    }
}

/// The tables in the order in which they were written.
fn entries(tables: BTreeMap<Spanned<String>, Arguments>) -> Vec<Entry> {
    let entry = |(id, keys): (Spanned<String>, Arguments)| Entry {
        start: id.span().start,
        id: id.into_inner(),
        keys,
    };
    let mut entries: Vec<Entry> = tables.into_iter().map(entry).collect();
    entries.sort_by_key(|entry| entry.start);
    entries
}
