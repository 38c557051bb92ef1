//! Facts about a link without a buffer.

use super::Fact;
use crate::model::BurstLink;
use crate::numeric::Outcome;
use crate::query::Question;

pub fn facts(_system: &BurstLink, _question: &Question) -> Vec<Outcome<Fact>> {
    Vec::new()
}
