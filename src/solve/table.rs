//! The table from names to methods, which specs, the command and bindings share.

use super::declaration::Declaration;
use super::parameters::Parameters;
use crate::error::unknown_name;
use crate::{Error, Result};

type Build<M> = Box<dyn Fn(&Parameters) -> Box<M> + Send + Sync>;

/// One line of a [`Table`].
pub struct Entry<M: ?Sized> {
    /// The name in specs and after `--method`.
    pub name: &'static str,
    /// What the method does, in one line.
    pub description: &'static str,
    /// The parameters that it takes, besides those that every method of its table takes.
    pub takes: &'static [&'static str],
    /// Starts at 1, and rises with each release that changes the method's results.
    pub revision: u32,
    is_listed: bool,
    build: Build<M>,
}

impl<M: ?Sized> Entry<M> {
    pub(crate) fn new(
        name: &'static str,
        description: &'static str,
        takes: &'static [&'static str],
        build: impl Fn(&Parameters) -> Box<M> + Send + Sync + 'static,
    ) -> Self {
        Self { name, description, takes, revision: 1, is_listed: true, build: Box::new(build) }
    }

    pub(crate) fn revised(self, revision: u32) -> Self {
        Self { revision, ..self }
    }

    /// Leaves a method that only serves studies out of `--help` and of lists of names.
    pub(crate) fn unlisted(self) -> Self {
        Self { is_listed: false, ..self }
    }

    /// The method alone, for parameters that have been checked.
    pub(crate) fn make(&self, parameters: &Parameters) -> Box<M> {
        (self.build)(parameters)
    }
}

/// The methods for one kind of problem, where `M` is their trait.
pub struct Table<M: ?Sized + 'static> {
    /// What errors call a method, such as `recovery method`.
    pub(crate) noun: &'static str,
    pub(crate) entries: Vec<Entry<M>>,
    /// The parameters that every method takes.
    pub(crate) shared: &'static [&'static str],
    /// Checks what holds only for this kind of problem.
    pub(crate) check: fn(&Entry<M>, &Parameters) -> Result<()>,
    /// Makes an entry's method, with what the shared parameters add to it.
    pub(crate) assemble: fn(&'static Entry<M>, &Parameters) -> Box<M>,
}

impl<M: ?Sized> Table<M> {
    /// The methods that users are offered. Ablations are left out.
    pub fn entries(&self) -> impl Iterator<Item = &Entry<M>> {
        self.entries.iter().filter(|entry| entry.is_listed)
    }

    /// The names of the [`entries`](Self::entries).
    pub fn names(&self) -> Vec<&'static str> {
        self.entries().map(|entry| entry.name).collect()
    }

    /// The method of this name. The error suggests the nearest one.
    pub fn entry(&self, name: &str) -> Result<&Entry<M>> {
        let entry = self.entries.iter().find(|entry| entry.name == name);
        entry.ok_or_else(|| unknown_name(self.noun, name, &self.names()))
    }

    /// Whether a method of this table takes the parameter of this name.
    pub fn takes(&self, entry: &Entry<M>, parameter: &str) -> bool {
        entry.takes.contains(&parameter) || self.shared.contains(&parameter)
    }

    /// The parameters that some method takes.
    pub fn parameters(&self) -> impl Iterator<Item = &'static Declaration> {
        let is_taken = |name| self.entries.iter().any(|entry| self.takes(entry, name));
        Parameters::DECLARED.iter().filter(move |declared| is_taken(declared.name))
    }

    /// Makes the method of this name. A parameter that it does not take is an error.
    pub fn build(&'static self, name: &str, parameters: &Parameters) -> Result<Box<M>> {
        let entry = self.entry(name)?;
        if let Some(extra) = parameters.given().into_iter().find(|given| !self.takes(entry, given))
        {
            let flag = Parameters::declaration(extra)?.flag();
            return Err(Error::invalid(format!("the method `{name}` takes no {flag}")));
        }
        (self.check)(entry, parameters)?;
        parameters.check()?;
        Ok((self.assemble)(entry, parameters))
    }
}
