//! Tails of a slotted link, one method a file.

pub mod exact;
