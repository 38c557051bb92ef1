//! P[Q > b] ≈ e^(−δb).

use crate::cumulant;
use crate::model::{Exponential, SlottedLink, Solved};

pub fn effective_bandwidth(link: &SlottedLink) -> Solved {
    Exponential::plain(0.0, cumulant::finite_decay_rate(link)?).solved()
}
