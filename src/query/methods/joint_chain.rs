//! Methods for a slotted link that work on the joint chain of its sources.

use super::Method;

pub const METHODS: &[Method] = &[];
