//! Deblurring: find the image y from b = Ay + noise, where A is a known blur.

mod auto;
mod problem;
mod protocol;
mod restoration;
mod restorer;
mod table;

#[allow(unused_imports, unreachable_pub)]
pub use auto::*;
pub use problem::ImageProblem;
pub use protocol::{Oracle, restore_with_oracle};
pub use restoration::Restoration;
pub use restorer::{Restorer, Watch};
pub use table::{Parameters, method_names, restorer};
