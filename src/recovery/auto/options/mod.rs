//! What the search of `auto` can add to any method: a robust fit, and a limit on the nonzeros.

mod max_nonzeros;
mod robust;
mod suspects;

pub use max_nonzeros::MaxNonzeros;
pub use robust::Robust;
pub(crate) use robust::RobustInBasis;
