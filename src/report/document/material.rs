//! What a document is made from.

use crate::error::unknown_name;
use crate::experiment::{Manifest, Results, Spec};
use crate::report::manuscript::{Entry, Manuscript};
use crate::report::printed::Printed;
use crate::report::query::{Arguments, Design, Rows};
use crate::{Error, Result};

pub(crate) struct Material {
    pub(crate) manuscript: Manuscript,
    /// The results of the study's experiments. Some may be missing.
    pub(crate) results: Vec<Results>,
    /// Results that the study does not list, which get the usual section each.
    pub(crate) others: Vec<Results>,
    pub(crate) manifest: Option<Manifest>,
    /// The specs that are about to be run, if the text is only being checked.
    pub(crate) planned: Option<Vec<Spec>>,
}

impl Material {
    pub(super) fn is_check(&self) -> bool {
        self.planned.is_some()
    }

    fn design<'a>(&'a self, written: &'a Spec) -> Design<'a> {
        let results = self.results.iter().find(|results| results.spec().id() == written.id());
        let planned = self.planned.iter().flatten().find(|spec| spec.id() == written.id());
        let spec = results.map(Results::spec).or(planned).unwrap_or(written);
        Design { spec, written, results, naming: Some(&self.manuscript.naming) }
    }

    /// The rows of each experiment of the study, even if it has none.
    pub(super) fn experiments(&self) -> impl Iterator<Item = Rows<'_>> {
        self.manuscript.sources.specs.iter().map(|spec| Rows::new(self.design(spec)))
    }

    pub(super) fn other_experiments(&self) -> impl Iterator<Item = Rows<'_>> {
        self.others.iter().map(Rows::of)
    }

    pub(super) fn rows_of(&self, id: &str) -> Result<Rows<'_>> {
        let specs = &self.manuscript.sources.specs;
        match specs.iter().find(|spec| spec.id() == id) {
            Some(spec) => Ok(Rows::new(self.design(spec))),
            None => {
                Err(unknown_name("experiment", id, &specs.iter().map(Spec::id).collect::<Vec<_>>()))
            }
        }
    }

    /// The rows of the experiment that the arguments name, or of the only one.
    pub(super) fn rows(&self, arguments: &mut Arguments) -> Result<Rows<'_>> {
        match (arguments.take::<String>("experiment")?, &self.manuscript.sources.specs[..]) {
            (Some(id), _) => self.rows_of(&id),
            (None, [only]) => self.rows_of(only.id()),
            (None, []) => Err(Error::invalid("the front matter lists no `experiments`")),
            (None, specs) => {
                let ids: Vec<&str> = specs.iter().map(Spec::id).collect();
                Err(Error::invalid(format!("say which `experiment` is meant: {}", ids.join(", "))))
            }
        }
    }

    /// Reads a table of the front matter, and gives a mistake in it its line.
    pub(super) fn read<T>(
        &self,
        entry: &Entry,
        read: impl FnOnce(&mut Arguments) -> Result<T>,
    ) -> Result<T> {
        let mut keys = entry.keys.clone();
        read(&mut keys).map_err(|cause| self.manuscript.fault_in(entry, keys.culprit(), cause))
    }

    pub(super) fn printed(&self, id: &str) -> Result<Printed<'_>> {
        let entries = &self.manuscript.printed;
        let ids: Vec<&str> = entries.iter().map(|entry| entry.id.as_str()).collect();
        let entry = entries
            .iter()
            .find(|entry| entry.id == id)
            .ok_or_else(|| unknown_name("printed table", id, &ids))?;
        self.read(entry, |keys| {
            let rows = self.rows(keys)?;
            let csv = self.manuscript.sources.files.get(&keys.need::<String>("file")?);
            Printed::take(keys, csv.map_or("", String::as_str), rows)
        })
    }
}
