//! Methods that are not built in.

use std::sync::Arc;

use crate::imaging::Restorer;
use crate::recovery::Solver;

#[derive(Clone)]
pub(crate) enum Own {
    Solver(Arc<dyn Solver>),
    Restorer(Arc<dyn Restorer>),
    #[cfg(feature = "cli")]
    Answers(super::answers::Answers),
}
