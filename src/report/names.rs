//! How columns, values and methods are named for a reader.

use crate::experiment::{Method, Source, Spec, Value};
use crate::plot::{OURS, text};

/// The columns that belong to a method and not to a problem, but can be swept like a setting.
pub(super) const PARAMETERS: [&str; 2] = ["lambda", "rho"];

/// A setting's column in the paper's notation.
pub(super) fn symbol(column: &str) -> &str {
    match column {
        "e" => "E",
        "d" => "D",
        "lambda" => "λ",
        "rho" => "ρ",
        other => other,
    }
}

/// A setting's column as the label of an axis.
pub(super) fn axis(column: &str) -> String {
    let meaning = match column {
        "s" => "Nonzeros",
        "m" => "Measurements",
        "n" => "Unknowns",
        "e" => "Coherence",
        "d" => "Dynamic range",
        "r" => "Correlation",
        "lambda" => "Weight",
        "rho" => "ADMM parameter",
        "noise" => return "Standard deviation of the noise".into(),
        other => return capitalised(other),
    };
    format!("{meaning} {}", symbol(column))
}

pub(super) fn value(value: &Value) -> String {
    value.number().map_or_else(|| value.to_string(), text::plain)
}

/// Whether the method is `auto` or a part of it, which the paper does not have.
pub(super) fn is_ours(method: &Method) -> bool {
    let is_auto = |name: &str| name.split('-').next() == Some("auto");
    method.source == Source::Builtin && is_auto(method.solver_name())
}

pub(super) fn label(spec: &Spec, method: &Method) -> String {
    // `oracle` says so itself, and the report's own sections explain the paper's stop.
    let is_marked = spec.sees_truth(&method.name) && method.name != "oracle" && !spec.is_builtin();
    let mark = if is_marked { " (sees the truth)" } else { "" };
    format!("{}{mark}{}", method.name, if is_ours(method) { OURS } else { "" })
}

pub(super) fn capitalised(text: &str) -> String {
    let mut characters = text.chars();
    characters
        .next()
        .map(|first| first.to_ascii_uppercase())
        .into_iter()
        .chain(characters)
        .collect()
}

/// The parts that are not empty, between commas.
pub(super) fn joined(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ")
}

/// For example `a, b and c`.
pub(super) fn listed(parts: impl IntoIterator<Item = String>) -> String {
    let mut parts: Vec<String> = parts.into_iter().collect();
    let last = parts.pop().unwrap_or_default();
    if parts.is_empty() { last } else { format!("{} and {last}", parts.join(", ")) }
}

/// For example `1 trial` or `2,700 trials`.
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// A count with commas between its thousands.
pub(super) fn grouped(count: usize) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}
