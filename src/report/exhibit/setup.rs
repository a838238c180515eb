//! What a spec says of its grid and its methods, for a reader.

use super::lines::{Line, table_of};
use crate::experiment::{Method, Source, Spec};
use crate::metrics::table::SUCCESS;
use crate::plot::{Cell, Table};
use crate::report::query::Rows;
use crate::report::query::names::{self, counted};

/// A longer list of values is cut in the middle.
const MOST_VALUES: usize = 8;

/// For example `50 trials of each of 6 settings: m = 64; s = 2, 6, …`.
pub(crate) fn design(rows: &Rows) -> String {
    let values = |column: &'static str| {
        let mut values: Vec<String> =
            rows.groups(&[column]).iter().map(|group| names::value(group.0.first())).collect();
        if values.len() > MOST_VALUES {
            values.splice(3..values.len() - 1, ["…".into()]);
        }
        format!("{} = {}", rows.design.symbol(column), values.join(", "))
    };
    let grid: Vec<String> = rows.spec().setting_columns().into_iter().map(values).collect();
    let settings = match rows.settings().len() {
        1 => "one setting".into(),
        count => format!("each of {}", counted(count, "setting")),
    };
    let success = match rows.design.main_metric() == SUCCESS {
        true => format!(" A success is {}.", rows.design.success()),
        false => String::new(),
    };
    let (trials, colon) =
        (counted(rows.spec().trials, "trial"), if grid.is_empty() { "" } else { ": " });
    format!(
        "{trials} of {settings}{colon}{}. Every method meets the same trials.{success}",
        grid.join("; ")
    )
}

/// What each method is. Those with the same note share a sentence.
pub(crate) fn notes(rows: &Rows) -> Vec<String> {
    let built_in = (rows.spec().measure().domain().methods)();
    let note = |method: &Method| match method.source {
        _ if !method.note.is_empty() => Some(method.note.clone()),
        Source::Builtin => {
            built_in.description(method.solver_name()).map(|words| format!("{words}."))
        }
        Source::Answers => {
            Some("Answers from another program. A missing one counts as a failure.".into())
        }
        Source::Command => method
            .command
            .as_ref()
            .map(|command| format!("The author's own code, run as “{command}”.")),
        Source::Library => Some("The author's own code, in Rust.".into()),
    };
    let methods = rows.methods();
    let sentence = |text: String| {
        let having = methods.iter().filter(|method| note(method).as_ref() == Some(&text));
        format!(
            "{}: {text}",
            names::joined(having.map(|method| rows.design.method_label(&method.name)))
        )
    };
    names::distinct(methods.iter().copied().filter_map(note)).into_iter().map(sentence).collect()
}

pub(crate) fn parameters(rows: &Rows) -> Table {
    let line = |method: &Method| {
        let mut line: Line = vec![("method".into(), rows.design.method_label(&method.name).into())];
        for (name, values) in method.given() {
            line.push((rows.design.symbol(name), unless_empty(values.iter().map(names::value))));
        }
        line.push(("start".into(), method.start.as_deref().into()));
        line.push(("also".into(), unless_empty(options(rows.spec(), method))));
        line
    };
    let mut lines: Vec<Line> =
        rows.spec().methods.iter().filter(|method| !method.hidden).map(line).collect();
    // The first line decides the order of the columns, in which the remarks come last.
    let mut header = names::distinct(lines.iter().flatten().map(|(name, _)| name.clone()));
    header.sort_by_key(|name| ["start", "also"].iter().position(|last| last == name));
    if let Some(first) = lines.first_mut() {
        let cell = |name: &String| {
            first.iter().find(|cell| cell.0 == *name).map(|cell| cell.1.clone()).into()
        };
        *first = header.iter().map(|name| (name.clone(), cell(name))).collect();
    }
    table_of(&lines, 1)
}

fn options(spec: &Spec, method: &Method) -> Vec<String> {
    let flags = [
        (method.table.is_some(), "parameters from a table, by setting"),
        (method.feasible_start, "start moved within the bound on the residual"),
        (spec.sees_truth(&method.name), "sees the truth"),
        (!matches!(method.source, Source::Builtin | Source::Answers), "the author's own code"),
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
