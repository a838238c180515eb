//! The generator, the methods and the scorer that are not built in.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::command::Command;
use super::traits::{Generator, Scorer};
use crate::Result;
use crate::experiment::spec::{At, Checked, CommandLine, Setting, Spec};
use crate::imaging::Restorer;
use crate::recovery::Solver;

/// Makes a method from one value of each of its parameters.
pub(crate) type Factory<M> = Arc<dyn Fn(&Setting) -> Result<Arc<M>> + Send + Sync>;

/// A method of the user's.
#[derive(Clone)]
pub(crate) enum Own {
    Solver(Factory<dyn Solver>),
    Restorer(Factory<dyn Restorer>),
    Command(Arc<Command>),
    #[cfg(feature = "cli")]
    Answers(super::answers::Answers),
}

#[derive(Clone, Default)]
pub(crate) struct OwnCode {
    pub(crate) generator: Option<Arc<dyn Generator>>,
    pub(crate) scorer: Option<Arc<dyn Scorer>>,
    /// By label.
    pub(crate) methods: BTreeMap<String, Own>,
    /// Those of all the above that are commands, each with the name of its log.
    pub(crate) commands: Vec<(String, Arc<Command>)>,
}

impl OwnCode {
    /// Adds the spec's commands. None starts before it has a job.
    pub(crate) fn add_commands(&mut self, spec: &Spec) -> Checked {
        let mut add = |role: String, line: CommandLine| -> Result<_> {
            let command = Arc::new(Command::new(line, &spec.folder)?);
            self.commands.push((role, command.clone()));
            Ok(command)
        };
        if let Some(line) = spec.command_of(&spec.generator) {
            self.generator = Some(add("generator".into(), line).at(&["generator"])?);
        }
        if let Some(line) = spec.command_of(&spec.scorer) {
            self.scorer = Some(add("scorer".into(), line).at(&["scorer"])?);
        }
        for (index, method) in spec.methods.iter().enumerate() {
            if let Some(line) = spec.method_command(method) {
                let command = add(format!("method.{}", method.name), line);
                let command = command.at(&["method", &index.to_string(), "command"])?;
                self.methods.insert(method.name.clone(), Own::Command(command));
            }
        }
        Ok(())
    }

    /// Ends the processes that wait for a job.
    pub(crate) fn stop_commands(&self) {
        let idle: Vec<_> = self.commands.iter().map(|(_, command)| command.dismiss()).collect();
        // All have been told to end before any is waited for.
        drop(idle);
    }
}
