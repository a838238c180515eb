//! One experiment's part of the page.

use serde::Serialize;
use tera::Context;

use super::claims::Judged;
use super::comparison::Comparison;
use super::exhibit::{Exhibit, Exhibits};
use super::templates::Templates;
use super::{auto, figures, findings, methods, printed};
use crate::Result;
use crate::experiment::{Measure, Source, Spec};
use crate::plot::Table;
use crate::report::quantity::Quantity;
use crate::report::rows::Rows;
use crate::report::{names, tables};

/// A longer table is folded away.
const MOST_LINES_OPEN: usize = 24;
/// A longer table would crowd out the rest of the page. The result files have its rows.
const MOST_LINES: usize = 4000;

/// Where on the page an experiment belongs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Own,
    Paper,
    Further,
    Ablations,
}

impl Part {
    pub(super) const ALL: [Self; 4] = [Self::Own, Self::Paper, Self::Further, Self::Ablations];

    pub(super) fn of(spec: &Spec) -> Self {
        match spec.id() {
            _ if !spec.is_builtin() => Self::Own,
            "convergence" | "success-rate" | "support" | "noisy-dct" | "noisy-gaussian" => {
                Self::Paper
            }
            "deblur" | "deblur-noisy" => Self::Paper,
            id if id.contains("ablation") => Self::Ablations,
            _ => Self::Further,
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Own => "own",
            Self::Paper => "paper",
            Self::Further => "further",
            Self::Ablations => "ablations",
        }
    }
}

#[derive(Serialize)]
pub(super) struct Section<'a> {
    /// A user's id gets a prefix, so that it names neither a template nor another part of the page.
    anchor: String,
    title: &'a str,
    description: &'a str,
    /// The grid and the number of trials.
    design: String,
    /// What the rows show, in sentences.
    findings: Vec<String>,
    figures: Vec<Exhibit>,
    tables: Vec<Exhibit>,
    /// The spec's notes, each with the methods that it is about.
    notes: Vec<(String, String)>,
    comparison: Option<Comparison>,
    claims: Vec<&'a Judged>,
    /// The tables that open on a click.
    folded: Vec<Exhibit>,
}

/// A section as the page and its list of contents need it.
#[derive(Serialize)]
pub(super) struct Rendered {
    anchor: String,
    title: String,
    html: String,
}

impl<'a> Section<'a> {
    pub(super) fn new(rows: &Rows<'a>, claims: &'a [Judged], exhibits: &mut Exhibits) -> Self {
        let spec = rows.spec();
        let is_about = |claim: &&Judged| spec.is_builtin() && claim.experiment == spec.id();
        let mut section = Self {
            anchor: format!("{}{}", if spec.is_builtin() { "" } else { "own-" }, spec.id()),
            title: spec.title(),
            description: spec.description(),
            design: methods::design(rows),
            findings: findings::of(rows),
            figures: figures::of(rows, exhibits),
            tables: Vec::new(),
            notes: Vec::new(),
            comparison: Comparison::new(rows, exhibits),
            claims: claims.iter().filter(is_about).collect(),
            folded: Vec::new(),
        };
        section.add_tables(rows, exhibits);
        section
    }

    fn add_tables(&mut self, rows: &Rows, exhibits: &mut Exhibits) {
        let (spec, quantity) = (rows.spec(), Quantity::main(rows.results));
        let mut add = |name: &str, words: [&str; 2], table: Table, is_open: bool| {
            let is_open = is_open && table.len() <= MOST_LINES_OPEN;
            let place = if is_open { &mut self.tables } else { &mut self.folded };
            place.extend(exhibits.table(&format!("{}-{name}", spec.id()), words, &table));
        };
        let ends = tables::ends(rows);
        let means =
            "Means over the runs, unless a column says otherwise, with 95% intervals in brackets.";
        if Part::of(spec) == Part::Ablations {
            let caption = "Each variant against the whole method, on the same trials.";
            add("steps", ["What each step contributes", caption], auto::ablation(rows), true);
        } else if spec.measure() == Measure::Image {
            let title = format!("{} of every method", names::capitalised(quantity.name()));
            let caption = "One line for each setting, with the mean over its trials.";
            add("methods", [&title, caption], tables::across(rows, quantity), true);
            self.notes = methods::notes(rows);
        } else {
            // A printed table already shows the scores of the built-in methods.
            let has_guests = rows.methods().iter().any(|method| method.source != Source::Builtin);
            let is_short = spec.measure() != Measure::Convergence && tables::swept(rows).is_empty();
            let is_open = is_short && (has_guests || printed::of(rows).is_none());
            add("pooled", ["All settings together", means], tables::pooled(&ends), is_open);
            self.notes = methods::notes(rows);
        }
        if ends.groups(&[spec.axes(), vec!["method"]].concat()).len() <= MOST_LINES {
            add("settings", ["Every setting", means], tables::summary(rows), false);
        }
        if spec.measure() != Measure::Convergence {
            let caption = "Trial by trial, over all the settings. The last columns count the trials in \
                           which the method did better and worse.";
            let table = tables::paired(rows, quantity, &methods::references(rows));
            add("paired", ["Paired differences", caption], table, false);
        }
        let caption = "The number of runs with each status. A run stayed at its start if it moved by less \
                       than 0.0001 of the start's norm. Times include the start and the set-up.";
        add("endings", ["How the runs ended", caption], tables::endings(rows), false);
        let caption = "What the spec sets. Everything else is the method's default.";
        add("parameters", ["Parameters", caption], methods::parameters(rows), false);
    }

    pub(super) fn render(self, templates: &Templates) -> Result<Rendered> {
        let own = format!("sections/{}.html", self.anchor);
        let mut context = Context::new();
        context.insert("section", &self);
        let html =
            templates.render(if templates.has(&own) { &own } else { "section.html" }, &context)?;
        Ok(Rendered { anchor: self.anchor, title: self.title.into(), html })
    }
}
