//! What a spec says of its grid and its methods, for a reader.

use crate::experiment::{Method, Source, Spec};
use crate::plot::{Cell, Table};
use crate::report::names::{self, counted};
use crate::report::rows::Rows;

/// A longer list of values is cut in the middle.
const MOST_VALUES: usize = 8;

/// For example `50 trials of each of 6 settings: m = 64; s = 2, 6, …`.
pub(super) fn design(rows: &Rows) -> String {
    let values = |column: &'static str| {
        let groups = rows.groups(&[column]);
        let mut values: Vec<String> =
            groups.iter().map(|group| names::value(group.0.first())).collect();
        if values.len() > MOST_VALUES {
            values.splice(3..values.len() - 1, ["…".into()]);
        }
        format!("{} = {}", names::symbol(column), values.join(", "))
    };
    let grid: Vec<String> = rows.spec().setting_columns().into_iter().map(values).collect();
    let settings = match rows.settings().len() {
        1 => "one setting".into(),
        count => format!("each of {}", counted(count, "setting")),
    };
    format!("{} of {settings}: {}.", counted(rows.spec().trials, "trial"), grid.join("; "))
}

/// Each distinct note, after the labels of the methods that have it.
pub(super) fn notes(rows: &Rows) -> Vec<(String, String)> {
    let mut notes: Vec<(String, String)> = Vec::new();
    for method in rows.methods() {
        let note = match method.source {
            _ if !method.note.is_empty() => &method.note,
            Source::Answers => "Answers from another program. A missing one counts as a failure.",
            _ => continue,
        };
        match notes.iter_mut().find(|(_, known)| known == note) {
            Some((labels, _)) => *labels += &format!(", {}", names::label(rows.spec(), method)),
            None => notes.push((names::label(rows.spec(), method), note.into())),
        }
    }
    notes
}

/// The methods against which the others are paired: the user's own, the usual rival, and `auto`.
pub(super) fn references<'a>(rows: &Rows<'a>) -> Vec<&'a str> {
    let methods = rows.methods();
    let named = |name: &str| methods.iter().find(|method| method.name == name);
    let usual = ["l-a1", "mba", "l1-l2", "tikhonov", "l1"].into_iter().find_map(named);
    let own = methods.iter().filter(|method| method.source != Source::Builtin).take(3);
    let mut references = Vec::new();
    for method in own.chain(usual.or(methods.first())).chain(named("auto")) {
        if !references.contains(&method.name.as_str()) {
            references.push(method.name.as_str());
        }
    }
    references
}

pub(super) fn parameters(rows: &Rows) -> Table {
    let mut table =
        Table::new(["method", "λ", "ρ", "start", "tolerance", "iteration limit", "also"]);
    for method in rows.spec().methods.iter().filter(|method| !method.hidden) {
        let list = |name| unless_empty(method.values(name).iter().map(names::value));
        table.push([
            names::label(rows.spec(), method).into(),
            list("lambda"),
            list("rho"),
            method.start.as_deref().into(),
            list("tol"),
            list("max_iter"),
            unless_empty(options(rows.spec(), method)),
        ]);
    }
    table.without_empty_columns()
}

fn options(spec: &Spec, method: &Method) -> Vec<String> {
    let is_on = |name| method.values(name) == [true.into()];
    let flags = [
        (method.table.is_some(), "parameters from a table, by setting"),
        (method.feasible_start, "start moved within the bound on the residual"),
        (is_on("rescale"), "b rescaled"),
        (is_on("refit"), "refit"),
        (is_on("nonnegative"), "nonnegative"),
        (spec.sees_truth(&method.name), "sees the truth"),
        (method.source == Source::Library, "the user's own code"),
    ];
    let solver = method.solver.iter().map(|solver| format!("solver {solver}"));
    let boundary = method.boundary.iter().map(|boundary| format!("{boundary} boundary"));
    let version = method.version.iter().map(|version| format!("version {version}"));
    let flags = flags.into_iter().filter(|flag| flag.0).map(|flag| flag.1.to_string());
    solver.chain(flags).chain(boundary).chain(version).collect()
}

fn unless_empty(parts: impl IntoIterator<Item = String>) -> Cell {
    Some(names::joined(parts)).filter(|text| !text.is_empty()).into()
}
