//! The linear half of the method: the most likely image near a given one, under the data.

mod border;
mod gaps;
mod model;
mod safeguard;
mod wiener;

pub(crate) use model::{GaussianModel, Observation};
pub(crate) use safeguard::Safeguard;
pub(crate) use wiener::WienerFilter;
