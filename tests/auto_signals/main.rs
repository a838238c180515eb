//! `auto` on signals, and what any method gains from an intercept, a basis or a λ from the data.

mod awkward;
mod exact;
mod large;
mod noisy;
mod options;
mod rough;
mod support;
