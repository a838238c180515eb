//! Names and counts as a reader meets them.

use std::collections::BTreeMap;

use crate::experiment::Value;
use crate::metrics::format::plain;

/// What a study says about names.
#[derive(Clone, Default)]
pub(crate) struct Naming {
    /// Patterns of the methods that are the author's own.
    pub(crate) ours: Vec<String>,
    /// Words to show in place of a method's or a column's name.
    pub(crate) labels: BTreeMap<String, String>,
}

/// Whether `name` is `pattern`, in which each `*` stands for any text.
pub(crate) fn matches(pattern: &str, name: &str) -> bool {
    let Some((head, rest)) = pattern.split_once('*') else { return pattern == name };
    let (middle, tail) = rest.rsplit_once('*').unwrap_or(("", rest));
    let Some(inside) = name.strip_prefix(head).and_then(|name| name.strip_suffix(tail)) else {
        return false;
    };
    middle.split('*').try_fold(inside, |left, part| Some(left.split_once(part)?.1)).is_some()
}

pub(crate) fn value(value: &Value) -> String {
    value.number().map_or_else(|| value.to_string(), plain)
}

/// The text with a capital, unless it begins with a name from a program such as `snr_db`.
pub(crate) fn capitalised(text: &str) -> String {
    let word = text.split([' ', ',']).next().unwrap_or_default();
    match word.chars().next() {
        Some(first) if word.chars().all(|letter| letter.is_ascii_lowercase()) => {
            format!("{}{}", first.to_ascii_uppercase(), &text[1..])
        }
        _ => text.into(),
    }
}

/// The parts that are not empty, between commas.
pub(crate) fn joined(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ")
}

/// For example `a, b and c`.
pub(crate) fn listed(parts: impl IntoIterator<Item = String>) -> String {
    series(parts, "and")
}

/// For example `a, b or c`.
pub(crate) fn series(parts: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut parts: Vec<String> = parts.into_iter().collect();
    let last = parts.pop().unwrap_or_default();
    if parts.is_empty() { last } else { format!("{} {conjunction} {last}", parts.join(", ")) }
}

/// For example `1 trial` or `2,700 trials`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// A count with commas between its thousands.
pub(crate) fn grouped(count: usize) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

/// The items in the order in which they first appear, each once.
pub(crate) fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut seen = Vec::new();
    for item in items {
        if !seen.contains(&item) {
            seen.push(item);
        }
    }
    seen
}
