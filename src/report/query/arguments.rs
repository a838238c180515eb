//! The named arguments of a function in a study's text, or the keys of a table in its front matter.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value as Json};

use crate::{Error, Result};

/// Each argument is taken once. Those that are left narrow the rows.
#[derive(Clone, Default, Deserialize)]
#[serde(transparent)]
pub(crate) struct Arguments {
    left: Map<String, Json>,
    /// The names that were asked for, the latest last.
    #[serde(skip)]
    asked: Vec<String>,
}

impl Arguments {
    pub(crate) fn take<T: DeserializeOwned>(&mut self, name: &str) -> Result<Option<T>> {
        self.asked.push(name.into());
        let read = |value| T::deserialize(value).map_err(|cause| fault(name, cause));
        self.left.remove(name).map(read).transpose()
    }

    pub(crate) fn take_or_default<T: DeserializeOwned + Default>(
        &mut self,
        name: &str,
    ) -> Result<T> {
        Ok(self.take(name)?.unwrap_or_default())
    }

    pub(crate) fn need<T: DeserializeOwned>(&mut self, name: &str) -> Result<T> {
        self.take(name)?.ok_or_else(|| Error::invalid(format!("`{name}` must be given")))
    }

    /// A list, of which a single item may be written without brackets.
    pub(crate) fn list<T: DeserializeOwned>(&mut self, name: &str) -> Result<Vec<T>> {
        let items = match self.take(name)? {
            None => Vec::new(),
            Some(Json::Array(items)) if items.is_empty() => {
                return Err(fault(name, "the list is empty"));
            }
            Some(Json::Array(items)) => items,
            Some(item) => vec![item],
        };
        items
            .into_iter()
            .map(|item| T::deserialize(item).map_err(|cause| fault(name, cause)))
            .collect()
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.left.contains_key(name)
    }

    pub(crate) fn set(&mut self, name: &str, value: impl Into<Json>) {
        self.left.insert(name.into(), value.into());
    }

    pub(crate) fn remove(&mut self, name: &str) {
        self.left.remove(name);
    }

    /// Takes over every argument of `other`.
    pub(crate) fn extend(&mut self, other: &Self) {
        self.left.extend(other.left.clone());
    }

    pub(super) fn names_left(&self) -> Vec<String> {
        self.left.keys().cloned().collect()
    }

    pub(super) fn names_asked(&self) -> &[String] {
        &self.asked
    }

    /// The name last asked for. Each argument is checked as it is taken, so a mistake is in this one.
    pub(crate) fn culprit(&self) -> Option<&str> {
        self.asked.last().map(String::as_str)
    }

    /// Puts the blame for a mistake where `other` would.
    pub(crate) fn blame_as(&mut self, other: &Self) {
        self.asked.extend(other.asked.last().cloned());
    }

    /// Refuses any argument that has not been taken.
    pub(crate) fn finish(&mut self) -> Result<()> {
        let Some(name) = self.names_left().into_iter().next() else { return Ok(()) };
        let known: Vec<&str> = self.asked.iter().map(String::as_str).collect();
        let error = match known.is_empty() {
            true => Error::invalid(format!("it takes no arguments, but has `{name}`")),
            false => crate::error::unknown_name("argument", &name, &super::names::distinct(known)),
        };
        self.asked.push(name);
        Err(error)
    }
}

fn fault(name: &str, cause: impl std::fmt::Display) -> Error {
    Error::invalid(format!("`{name}`: {cause}"))
}
