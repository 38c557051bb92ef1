//! A system as a cache key.

use std::hash::{DefaultHasher, Hasher};

/// A 64-bit hash of a list that is too long to copy into every key.
pub(super) fn fingerprint(numbers: &[f64]) -> u64 {
    let mut hasher = DefaultHasher::new();
    // Adding 0 turns −0 into 0, so that equal lists have equal hashes.
    numbers.iter().for_each(|number| hasher.write_u64((number + 0.0).to_bits()));
    hasher.finish()
}

/// The bits of every parameter, with a fingerprint for each matrix and trace. Lists carry their
/// lengths, so that one cannot run into the next.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Key(Vec<u64>);

impl Default for Key {
    /// With room for a link of two classes, since a search makes a key at every step.
    fn default() -> Self {
        Self(Vec::with_capacity(20))
    }
}

impl Key {
    pub fn push(&mut self, tag: u64, numbers: &[f64]) {
        self.0.push(tag << 32 | numbers.len() as u64);
        self.0.extend(numbers.iter().map(|number| number.to_bits()));
    }

    pub(super) fn push_hashed(&mut self, tag: u64, fingerprint: u64, per_state: &[f64]) {
        self.push(tag, per_state);
        self.0.push(fingerprint);
    }
}
