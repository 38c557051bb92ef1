//! Comparisons for unit tests.

/// Asserts a purely relative agreement: an absolute slack would make all small tails equal.
#[track_caller]
pub fn assert_close(actual: f64, expected: f64, tolerance: f64) {
    assert!(
        actual == expected || (actual / expected - 1.0).abs() <= tolerance,
        "{actual:e} is not within a relative {tolerance:e} of {expected:e}"
    );
}
