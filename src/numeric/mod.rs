//! Numerical tools that know nothing of queues.

pub mod budget;
pub mod logs;
pub mod minimum;
mod outcome;
pub mod perron;
pub mod root;
pub mod stationary;

pub use outcome::{Outcome, Unavailable};

#[cfg(test)]
pub mod testing;
