//! `auto` on signals, and what any method gains from an intercept, a basis or a λ from the data.

mod awkward;
mod baselines;
mod exact;
mod faults;
mod large;
mod noisy;
mod options;
mod rough;
mod support;
