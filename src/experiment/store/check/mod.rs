//! Compares a stored run with its manifest, with a rerun from its seeds, or with another run.

mod compare;
mod diff;
mod files;
mod movement;
mod repeat;
mod tolerance;
mod verification;
mod verify;

pub use compare::Difference;
pub use diff::{Diff, Flip};
pub use movement::{ColumnChange, Movement};
pub use verification::Verification;
pub use verify::Verifier;
