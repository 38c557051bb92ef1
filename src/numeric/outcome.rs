//! A result, or the reason why there is none.

use serde::{Deserialize, Serialize};
use std::fmt;

pub type Outcome<T> = Result<T, Unavailable>;

/// Why a method gives no number.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Unavailable {
    /// Outside its conditions, or past a stated size. The text is a sentence for the user.
    Because(String),
    /// It ran out of the operations that [`super::budget`] allowed.
    TooCostly,
}

impl Unavailable {
    pub fn because(reason: impl Into<String>) -> Self {
        Self::Because(reason.into())
    }
}

impl fmt::Display for Unavailable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Because(reason) => reason,
            Self::TooCostly => {
                "It would take more operations than this method's cost limit allows."
            }
        })
    }
}
