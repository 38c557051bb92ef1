//! Facts about a slotted or continuous link.

use super::Fact;
use crate::model::System;
use crate::numeric::Outcome;
use crate::query::Question;

pub fn facts(_system: &System, _question: &Question) -> Vec<Outcome<Fact>> {
    Vec::new()
}
