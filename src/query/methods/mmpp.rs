//! Methods for the waiting time.

use super::Method;

pub const METHODS: &[Method] = &[];
