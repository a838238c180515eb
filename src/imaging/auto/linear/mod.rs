//! The linear half of the method: the most likely image near a given one, under the data.

mod border;
mod wiener;

pub(super) use wiener::WienerFilter;
