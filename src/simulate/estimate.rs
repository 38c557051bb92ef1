//! What a simulation is asked for, and what it returns.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sampling {
    pub seed: u64,
    /// Slots, customers or paths. `None` leaves it to the method.
    pub effort: Option<u64>,
}

/// A value inside its 95% interval. A probability is held as its natural logarithm.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Estimate {
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Estimates {
    /// One for each point asked for; `None` where the event was never seen.
    pub points: Vec<Option<Estimate>>,
    /// Sentences for the user, such as where no overflow was seen and in how many slots.
    pub notes: Vec<String>,
}
