//! Methods for sources in continuous time.

use super::Method;

pub const METHODS: &[Method] = &[];
