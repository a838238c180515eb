//! Kernels, image operators, restoration methods and their scores.

mod allocations;
mod blind;
mod kernels;
mod light;
mod methods;
mod naive;
mod operators;
mod optimality;
mod scores;
mod support;
mod tables;
mod wrong_kernels;
