//! The keys of a spec that bring in the user's generator, methods and scorer.

use super::definition::Spec;
use super::method::Method;
use super::plugin::{CommandLine, Plugin};
use crate::experiment::rows::Value;

/// The seconds that a command may take for one job, unless the spec says otherwise.
const DEFAULT_TIMEOUT: f64 = 600.0;

impl Spec {
    /// Sets the values of a key that your own generator reads. Any name will do.
    pub fn free_grid<V: Into<Value>>(
        mut self,
        key: &str,
        values: impl IntoIterator<Item = V>,
    ) -> Self {
        self.set_grid(key, values.into_iter().map(Into::into).collect());
        self
    }

    /// Lets a command draw the trials. `docs/own-code.md` says what it reads and writes.
    pub fn generator(self, command: &str) -> Self {
        Self { generator: Some(Plugin::Command(command.into())), ..self }
    }

    /// Lets a command score the answers, beside the usual columns.
    pub fn scorer(self, command: &str) -> Self {
        Self { scorer: Some(Plugin::Command(command.into())), ..self }
    }

    /// Whether the rows may have columns that are known only after the run.
    pub(crate) fn has_scorer(&self) -> bool {
        self.scorer.is_some()
    }

    /// The command of the spec's generator or scorer.
    pub(crate) fn command_of<'a>(&'a self, plugin: &'a Option<Plugin>) -> Option<CommandLine<'a>> {
        Some(CommandLine {
            text: plugin.as_ref()?.command()?,
            inputs: &self.inputs,
            format: self.format,
            timeout: self.timeout.unwrap_or(DEFAULT_TIMEOUT),
        })
    }

    pub(crate) fn method_command<'a>(&self, method: &'a Method) -> Option<CommandLine<'a>> {
        Some(CommandLine {
            text: method.command.as_deref()?,
            inputs: &method.inputs,
            format: method.format.unwrap_or(self.format),
            timeout: method.timeout.or(self.timeout).unwrap_or(DEFAULT_TIMEOUT),
        })
    }

    pub(crate) fn commands(&self) -> Vec<CommandLine<'_>> {
        let plugins = [&self.generator, &self.scorer].map(|plugin| self.command_of(plugin));
        let methods = self.methods.iter().map(|method| self.method_command(method));
        plugins.into_iter().chain(methods).flatten().collect()
    }
}
