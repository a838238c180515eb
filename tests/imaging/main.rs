//! Kernels, image operators, restoration methods and their scores.

mod allocations;
mod kernels;
mod methods;
mod naive;
mod operators;
mod optimality;
mod scores;
mod tables;
