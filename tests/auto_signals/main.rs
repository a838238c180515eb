//! `auto` on signals, and what any method gains from an intercept, a basis or a λ from the data.

mod awkward;
mod baselines;
mod exact;
mod faults;
mod few_terms;
mod large;
mod noisy;
mod options;
mod robust;
mod rough;
mod support;
mod weak;
