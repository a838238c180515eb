//! Specs from TOML, with errors that give the line.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::Spec;
use crate::error::unknown_name;
use crate::{Error, Result};

const MAX_BYTES: u64 = 1 << 20;

impl Spec {
    /// Reads a spec from TOML text. Files that it names are looked for in the current folder.
    pub fn from_toml(text: &str) -> Result<Self> {
        let text = text.trim_start_matches('\u{feff}');
        let spec: Self = toml::from_str(text).map_err(|error| explain(text, &error))?;
        spec.check().and_then(|()| spec.check_names()).map_err(|error| locate(text, error))?;
        Ok(Self { builtin: false, ..spec })
    }

    /// Reads a spec from a TOML file. Files that it names are looked for beside it.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let mut text = String::new();
        let read =
            File::open(path).and_then(|file| file.take(MAX_BYTES + 1).read_to_string(&mut text));
        if read.map_err(|cause| Error::io(path, cause))? as u64 > MAX_BYTES {
            return Err(Error::file(path, format!("a spec is limited to {MAX_BYTES} bytes")));
        }
        let spec = Self::from_toml(&text).map_err(|error| Error::file(path, error.to_string()))?;
        Ok(Self { folder: path.parent().unwrap_or(path).into(), ..spec })
    }
}

fn explain(text: &str, error: &toml::de::Error) -> Error {
    let message = error.message();
    let span = error.span().unwrap_or_default();
    let before = text.get(..span.start).unwrap_or_default();
    // serde writes "unknown field `x`, expected one of `a`, `b`".
    let cause = match quoted(message).split_first() {
        Some((name, known))
            if message.contains(", expected ") && message.starts_with("unknown ") =>
        {
            let kind = if before.trim_end().ends_with('=') { "value" } else { "key" };
            unknown_name(kind, name, known).to_string()
        }
        _ => message.replace("missing field", "missing key"),
    };
    Error::invalid(format!("line {}: {cause}", 1 + before.matches('\n').count()))
}

/// Adds the line of the first value or key that an error quotes, if just one line has it.
fn locate(text: &str, error: Error) -> Error {
    let message = error.to_string();
    let Some(&culprit) = quoted(&message).first() else { return error };
    let sets = |line: &str| line.split_once('=').is_some_and(|(key, _)| key.trim() == culprit);
    let holds = |line: &str| !line.starts_with('#') && line.contains(&format!("\"{culprit}\""));
    let mut lines = (1..).zip(text.lines()).filter(|(_, line)| sets(line) || holds(line));
    match (lines.next(), lines.next()) {
        (Some((number, _)), None) => Error::invalid(format!("line {number}: {message}")),
        _ => error,
    }
}

fn quoted(message: &str) -> Vec<&str> {
    message.split('`').skip(1).step_by(2).collect()
}
