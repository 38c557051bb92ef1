//! Numerical tools that know nothing of queues.

pub mod budget;
pub mod complex;
pub mod dense;
pub mod elimination;
pub mod logs;
pub mod minimum;
mod outcome;
pub mod poisson;
pub mod quadrature;
pub mod root;
pub mod slices;
pub mod slowest_mode;
pub mod stationary;
mod tiles;
pub mod transition;
pub mod wide;

pub use outcome::{Outcome, Unavailable};

#[cfg(test)]
pub mod testing;
