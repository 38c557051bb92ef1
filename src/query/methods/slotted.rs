//! Methods for a slotted link that work source by source.

use super::Method;

pub const METHODS: &[Method] = &[];
