//! What makes a spec fit to run, short of building its generators and methods.

mod commands;
mod figure;
mod grid;
mod methods;
mod scores;
mod size;

use super::definition::Spec;
use super::mistake::{At, Checked, Mistake};

impl Spec {
    /// Refuses an id that could not safely name a file.
    pub(crate) fn check_id(&self) -> Checked {
        let allowed = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
        let id = &self.id;
        if (1..=64).contains(&id.len()) && id.chars().all(allowed) && !id.starts_with('-') {
            return Ok(());
        }
        let message = format!(
            "the id `{id}` names files, so it must be 1 to 64 letters, digits, `-` or `_`, \
             and not begin with `-`"
        );
        Err(Mistake::new(&["id"], message))
    }

    pub(crate) fn check(&self) -> Checked {
        self.check_id()?;
        size::check(self)?;
        grid::check(self)?;
        methods::check(self)?;
        commands::check(self)?;
        scores::check(self)?;
        figure::check_names(self).at(&["figure"])
    }

    /// The checks of a spec as it was written. One that is cut down later, as by `--quick`, gets the
    /// nearest figure that can be drawn.
    pub(super) fn check_as_written(&self) -> Checked {
        self.check()?;
        grid::check_quick(self)?;
        commands::check_as_written(self)?;
        figure::check_drawable(self).at(&["figure"])
    }
}
