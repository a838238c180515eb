//! What release 0.1.0 let a program ask of a spec.

use crate::experiment::Spec;

impl Spec {
    /// Whether this is one of the report's own experiments, perhaps with fewer trials or more methods.
    pub fn is_builtin(&self) -> bool {
        self.shipped
    }
}
