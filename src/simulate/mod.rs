//! Seeded simulation, with 95% intervals.

mod estimate;

pub use estimate::{Estimate, Estimates, Sampling};
