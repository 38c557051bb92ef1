//! Seeded simulation, with 95% intervals.

pub mod batches;
mod estimate;
mod levels;
pub mod random;
pub mod tally;

pub use estimate::{Estimate, Estimates, Sampling};
