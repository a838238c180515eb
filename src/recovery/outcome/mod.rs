//! A whole run of `recover`: a named method on every vector of b, and all that is reported of it.

mod json;
mod lambda_path;
mod predict;
mod recovery;
mod request;

pub use lambda_path::LambdaPath;
pub use predict::NewRows;
pub use recovery::Recovery;
pub use request::Request;
