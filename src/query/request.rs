//! A checked query.

use super::read;
use crate::model::{Error, System, SystemKind};
use crate::simulate::Sampling;
use serde::{Deserialize, Serialize};
use std::str::FromStr;

/// A system, a question about it and the methods to use, all checked.
///
/// Parse one from JSON text, or convert a [`serde_json::Value`]:
///
/// ```
/// let json = serde_json::json!({"version": 1,
///     "system": {"kind": "slotted", "capacity": -1, "classes": []},
///     "question": {"kind": "mean"}});
/// assert_eq!(tailbound::Query::try_from(&json).unwrap_err().field, "system.capacity");
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Query {
    pub(crate) system: System,
    pub(crate) question: Question,
    pub(crate) methods: Option<Vec<String>>,
    pub(crate) sampling: Sampling,
}

impl FromStr for Query {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::try_from(&read::json(text)?)
    }
}

impl TryFrom<&serde_json::Value> for Query {
    type Error = Error;

    fn try_from(json: &serde_json::Value) -> Result<Self, Error> {
        read::query(json)
    }
}

/// On a `bursts` system the `buffers` of `Capacity` are horizons.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Question {
    Tail { buffers: Vec<f64> },
    Buffer { targets: Vec<f64> },
    Capacity { buffers: Vec<f64>, target: f64 },
    Admission { buffers: Vec<f64>, target: f64 },
    Region { buffer: f64, target: f64, counts: Vec<u64> },
    Mean,
    Transient { slots: u64, buffers: Vec<f64> },
    Shape { buffers_per_source: Vec<f64> },
    EffectiveBandwidth { thetas: Vec<f64>, time: Option<f64> },
    Overload { horizons: Vec<f64>, thetas: Vec<f64> },
}

impl Question {
    pub fn has_meaning_for(&self, system: SystemKind) -> bool {
        use SystemKind::{Bursts, Continuous, Mmpp, Slotted};
        match self {
            Self::Overload { .. } => system == Bursts,
            Self::Capacity { .. } => system != Mmpp,
            Self::Transient { .. } => system == Slotted,
            Self::Shape { .. } => matches!(system, Slotted | Continuous),
            _ => system != Bursts,
        }
    }

    /// Whether the answer is a number of sources, which a higher tail makes smaller.
    pub fn counts_sources(&self) -> bool {
        matches!(self, Self::Admission { .. } | Self::Region { .. })
    }
}
