//! Facts about a queue with modulated arrivals.

use super::Fact;
use crate::model::MmppQueue;
use crate::numeric::Outcome;
use crate::query::Question;

pub fn facts(_system: &MmppQueue) -> Vec<Outcome<Fact>> {
    Vec::new()
}
