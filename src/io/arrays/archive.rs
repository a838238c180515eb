//! Files of several named arrays, and the choice of one.

use std::io;

use crate::error::closest;
use crate::io::base::fault::{bad, list, within};
use crate::io::base::stored::Stored;

pub(in crate::io) struct Entry {
    pub(in crate::io) name: String,
    /// What it holds, if not numbers.
    pub(in crate::io) instead: Option<String>,
}

pub(in crate::io) trait Archive {
    fn format(&self) -> &'static str;

    fn entries(&mut self) -> io::Result<Vec<Entry>>;

    fn numeric_names(&mut self) -> io::Result<Vec<String>> {
        let numeric = self.entries()?.into_iter().filter(|entry| entry.instead.is_none());
        Ok(numeric.map(|entry| entry.name).collect())
    }

    /// Whether `name` is known to be a numeric entry without listing the others, which may fail.
    fn finds(&self, _name: &str) -> bool {
        false
    }

    /// Reads a numeric entry of at most `limit` values.
    fn read(&mut self, name: &str, limit: usize) -> io::Result<Stored>;
}

/// Reads the array called `wanted`, or else the only one.
pub(in crate::io) fn pick(
    archive: &mut dyn Archive,
    wanted: Option<&str>,
    limit: usize,
) -> io::Result<Stored> {
    // Paths in HDF5 are often written from the root.
    let wanted = wanted.map(|name| name.trim_start_matches('/'));
    let name = match wanted {
        Some(name) if archive.finds(name) => name.into(),
        _ => choose(&archive.entries()?, wanted)?,
    };
    let stored =
        archive.read(&name, limit).map_err(|fault| within(format!("array `{name}`"), fault))?;
    Ok(stored.named(format!("{}, array `{name}`", archive.format())))
}

fn choose(entries: &[Entry], wanted: Option<&str>) -> io::Result<String> {
    let numeric = entries.iter().filter(|entry| entry.instead.is_none());
    let names: Vec<&str> = numeric.map(|entry| entry.name.as_str()).collect();
    match (wanted, &names[..]) {
        (None, []) => Err(bad(format!("it holds no numeric array{}", others(entries)))),
        (None, [only]) => Ok((*only).into()),
        (None, _) => {
            Err(bad(format!("it holds several arrays: {}. Pick one as FILE:NAME", list(&names))))
        }
        (Some(name), _) if names.contains(&name) => Ok(name.into()),
        (Some(name), _) => Err(absent(name, entries, &names)),
    }
}

fn absent(name: &str, entries: &[Entry], names: &[&str]) -> io::Error {
    let instead = entries.iter().find(|entry| entry.name == name).and_then(|e| e.instead.as_ref());
    let near = names.iter().copied().find(|known| known.eq_ignore_ascii_case(name));
    let cause = match (instead, near.or_else(|| closest(name, names).filter(|_| name.len() > 2))) {
        (Some(instead), _) => format!("`{name}` is {instead}, not a numeric array."),
        (None, Some(near)) => format!("it has no array `{name}`; did you mean `{near}`?"),
        (None, None) => format!("it has no array `{name}`."),
    };
    bad(format!("{cause} Its arrays are: {}", list(names)))
}

fn others(entries: &[Entry]) -> String {
    let described = entries.iter().take(5).filter_map(|entry| {
        entry.instead.as_ref().map(|instead| format!("; `{}` is {instead}", entry.name))
    });
    described.collect()
}
