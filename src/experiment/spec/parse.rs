//! Specs from TOML, with errors that give the line.

use super::Spec;
use crate::error::unknown_name;
use crate::{Error, Result};

impl Spec {
    /// Reads a spec from TOML text.
    pub fn from_toml(text: &str) -> Result<Self> {
        let spec: Self = toml::from_str(text).map_err(|error| explain(text, &error))?;
        Ok(Self { builtin: false, ..spec })
    }
}

fn explain(text: &str, error: &toml::de::Error) -> Error {
    let message = error.message();
    // serde writes "unknown field `x`, expected one of `a`, `b`".
    let quoted: Vec<_> = message.split('`').skip(1).step_by(2).collect();
    let cause = match quoted.split_first() {
        Some((name, known)) if message.starts_with("unknown ") => {
            unknown_name("key or value", name, known).to_string()
        }
        _ => message.replace("missing field", "missing key"),
    };
    let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
    Error::invalid(format!("line {}: {cause}", 1 + before.matches('\n').count()))
}
