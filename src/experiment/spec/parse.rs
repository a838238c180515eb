//! Specs from TOML, with errors that give the line.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use super::Spec;
use crate::error::unknown_name;
use crate::{Error, Result};

const MAX_BYTES: u64 = 1 << 20;
/// Keys that a manifest adds to a spec, and that a user has no reason to write.
const INTERNAL_KEYS: [&str; 4] = ["builtin", "reduced", "source", "version"];

/// A spec's text, kept so that a mistake found later gets its line. It is no part of the spec's value.
#[derive(Clone, Default)]
pub(super) struct Written(Arc<str>);

impl PartialEq for Written {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl fmt::Debug for Written {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("..")
    }
}

impl Spec {
    /// Reads a spec from TOML text. Files that it names are looked for in the current folder.
    pub fn from_toml(text: &str) -> Result<Self> {
        let text = text.trim_start_matches('\u{feff}');
        let spec: Self = toml::from_str(text).map_err(|error| explain(text, &error))?;
        let checked = spec.check().and_then(|()| spec.check_names());
        checked
            .and_then(|()| spec.figure.check_drawable(&spec))
            .map_err(|error| locate(text, error))?;
        Ok(Self { builtin: false, written: Written(text.into()), ..spec })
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

    /// An error that names this experiment, and the line at fault if the spec was read from text.
    pub(crate) fn located_fault(&self, cause: Error) -> Error {
        self.fault(locate(&self.written.0, cause))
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
            let known: Vec<_> =
                known.iter().copied().filter(|key| !INTERNAL_KEYS.contains(key)).collect();
            unknown_name(kind, name, &known).to_string()
        }
        _ => message.replace("missing field", "missing key"),
    };
    Error::invalid(format!("line {}: {cause}", 1 + before.matches('\n').count()))
}

/// Adds the line of the first value or key that an error quotes, if just one line has it.
fn locate(text: &str, error: Error) -> Error {
    let message = error.to_string();
    let Some(&culprit) = quoted(&message).first() else { return error };
    let sets =
        |line: &str, key: &str| line.split_once('=').is_some_and(|(left, _)| left.trim() == key);
    let holds = |line: &str| {
        !line.starts_with('#')
            && ['"', '\''].iter().any(|mark| line.contains(&format!("{mark}{culprit}{mark}")))
    };
    let about_method = message.strip_prefix(&format!("method `{culprit}`: "));
    let mut lines = (1..).zip(text.lines()).filter(|(_, line)| match about_method {
        Some(_) => sets(line, "name") && holds(line),
        None => sets(line, culprit) || holds(line),
    });
    let (Some((number, _)), None) = (lines.next(), lines.next()) else { return error };
    // What is said of a method mostly begins with the key at fault.
    let line_of_key = about_method.and_then(|cause| {
        let key = cause.split(' ').next()?.trim_matches('`');
        let mut table =
            (1..).zip(text.lines()).skip(number).take_while(|(_, line)| !line.starts_with('['));
        table.find(|(_, line)| sets(line, key)).map(|(number, _)| number)
    });
    Error::invalid(format!("line {}: {message}", line_of_key.unwrap_or(number)))
}

fn quoted(message: &str) -> Vec<&str> {
    message.split('`').skip(1).step_by(2).collect()
}
