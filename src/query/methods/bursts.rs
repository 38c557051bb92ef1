//! Methods for the time to overload.

use super::Method;

pub const METHODS: &[Method] = &[];
