//! Specs from TOML, with errors that give the line.

use std::fmt::Display;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use serde::Deserialize;
use toml::de::DeValue;

use super::definition::{Spec, Written};
use super::mistake::{At, Checked, Mistake};
use super::reader::{INTERNAL_KEYS, Node};
use crate::{Error, Result};

const MAX_BYTES: u64 = 1 << 20;

impl Spec {
    /// Reads a spec from TOML text. Files that it names are looked for in the current folder.
    pub fn from_toml(text: &str) -> Result<Self> {
        let text = text.trim_start_matches('\u{feff}');
        let tree = document(text)
            .map_err(|error| on_line(text, error.span().map(|span| span.start), error.message()))?;
        refuse_internal_keys(tree.get_ref()).map_err(|mistake| locate(text, mistake))?;
        let spec = Self::deserialize(Node(tree))
            .map_err(|refusal| on_line(text, refusal.offset, &refusal))?;
        spec.check_as_written().map_err(|mistake| locate(text, mistake))?;
        Ok(Self { written: Written(text.into()), ..spec })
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
    pub(crate) fn located_fault(&self, mistake: Mistake) -> Error {
        self.fault(locate(&self.written.0, mistake))
    }
}

fn document(text: &str) -> Result<toml::Spanned<DeValue<'_>>, toml::de::Error> {
    let table = toml::de::DeTable::parse(text)?;
    Ok(toml::Spanned::new(table.span(), DeValue::Table(table.into_inner())))
}

/// Refuses what only a manifest may say of a spec.
fn refuse_internal_keys(spec: &DeValue) -> Checked {
    let refuse =
        |table: &DeValue, keys: &[&str]| match keys.iter().find(|key| table.get(**key).is_some()) {
            Some(key) => {
                Err(Mistake::new(&[key], format!("unknown key `{key}`: only a manifest has it")))
            }
            None => Ok(()),
        };
    refuse(spec, &INTERNAL_KEYS)?;
    for key in ["generator", "scorer"] {
        if spec.get(key).is_some_and(|value| !value.get_ref().is_str()) {
            return Err(Mistake::new(&[key], format!("`{key}` must be a command in quotes")));
        }
    }
    let methods = spec.get("method").and_then(|methods| methods.get_ref().as_array());
    for (index, method) in methods.into_iter().flatten().enumerate() {
        let method = method.get_ref();
        // A command's `version` is for changes that are in no file that we know of.
        let keys = ["source", "answers", "version"];
        let keys = if method.get("command").is_some() { &keys[..2] } else { &keys };
        refuse(method, keys).at(&["method", &index.to_string()])?;
    }
    Ok(())
}

fn on_line(text: &str, offset: Option<usize>, cause: impl Display) -> Error {
    let Some(before) = offset.and_then(|offset| text.get(..offset)) else {
        return Error::invalid(cause.to_string());
    };
    Error::invalid(format!("line {}: {cause}", 1 + before.matches('\n').count()))
}

/// Adds the line of the innermost part of the mistake's place that the text has.
fn locate(text: &str, Mistake { place, cause }: Mistake) -> Error {
    let Ok(tree) = document(text) else { return cause };
    let (mut node, mut offset) = (&tree, None);
    for part in &place {
        let index = part.parse::<usize>().ok().filter(|_| node.get_ref().is_array());
        match index.map_or_else(|| node.get_ref().get(part.as_str()), |i| node.get_ref().get(i)) {
            Some(inner) => (node, offset) = (inner, Some(inner.span().start)),
            // A method that was added in code has no line.
            None if index.is_some() => return cause,
            None => break,
        }
    }
    on_line(text, offset, cause)
}
