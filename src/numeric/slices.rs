//! Vector arithmetic on plain slices.
//!
//! The hot loops name their vector types, since the wasm is optimised for size, and at that level
//! the compiler vectorises nothing by itself.

use wide::{f32x8, f64x4, f64x8};

pub const LANES: usize = 8;

/// `f64x4::splat` stays a loop through memory when optimised for size.
#[inline]
pub fn spread(value: f64) -> f64x4 {
    f64x4::new([value, value, value, value])
}

/// `most.max(value)`, which in wasm is a call to a library. `most` must not be NaN.
#[inline]
pub fn greater(most: f64, value: f64) -> f64 {
    if value > most { value } else { most }
}

/// `sums` += `factor` · `terms`, as far as both go.
#[inline]
pub fn add_multiple(sums: &mut [f64], factor: f64, terms: &[f64]) {
    let length = sums.len().min(terms.len());
    let (sums, last_sums) = sums[..length].as_chunks_mut::<4>();
    let (terms, last_terms) = terms[..length].as_chunks::<4>();
    for (sum, term) in sums.iter_mut().zip(terms) {
        *sum = (f64x4::new(*sum) + spread(factor) * f64x4::new(*term)).to_array();
    }
    last_sums.iter_mut().zip(last_terms).for_each(|(sum, term)| *sum += factor * term);
}

/// `sums` += `left` · `right` entry by entry, as far as all go.
#[inline]
pub fn add_products(sums: &mut [f64], left: &[f64], right: &[f64]) {
    let length = sums.len().min(left.len()).min(right.len());
    let (groups, _) = sums[..length].as_chunks_mut::<4>();
    for (sum, (left, right)) in
        groups.iter_mut().zip(left.as_chunks().0.iter().zip(right.as_chunks().0))
    {
        *sum = (f64x4::new(*sum) + f64x4::new(*left) * f64x4::new(*right)).to_array();
    }
    (length / 4 * 4..length).for_each(|i| sums[i] += left[i] * right[i]);
}

pub fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

/// The dot product of the entries that fill whole groups of [`LANES`].
#[inline]
pub fn dot_of_lanes(left: &[f64], right: &[f64]) -> f64 {
    let mut sums = f64x8::ZERO;
    for (left, right) in left.as_chunks().0.iter().zip(right.as_chunks().0) {
        sums += f64x8::new(*left) * f64x8::new(*right);
    }
    // In a fixed order, so that every machine rounds alike.
    let sums = sums.to_array();
    let half = |lane: usize| (sums[lane] + sums[lane + 2]) + (sums[lane + 4] + sums[lane + 6]);
    half(0) + half(1)
}

/// The dot product of slices of one length, summed in another order than [`dot`] and faster.
#[inline]
pub fn dot_in_lanes(left: &[f64], right: &[f64]) -> f64 {
    let whole = left.len() / LANES * LANES;
    dot_of_lanes(left, right) + dot(&left[whole..], &right[whole..])
}

/// The greatest of the entries that fill whole groups of [`LANES`]. None may be NaN.
pub fn greatest_of_lanes(values: &[f32]) -> f32 {
    let mut best = f32x8::splat(f32::NEG_INFINITY);
    for group in values.as_chunks().0 {
        best = best.fast_max(f32x8::new(*group));
    }
    best.to_array().into_iter().fold(f32::NEG_INFINITY, f32::max)
}

/// The greatest |value|·scale, for slices of one length. None may be NaN.
pub fn greatest_product(values: &[f64], scales: &[f64]) -> f64 {
    let ((values, last_values), (scales, last_scales)) = (values.as_chunks(), scales.as_chunks());
    let mut best = f64x4::ZERO;
    for (values, scales) in values.iter().zip(scales) {
        best = best.fast_max(f64x4::new(*values).abs() * f64x4::new(*scales));
    }
    let last = last_values.iter().zip(last_scales).map(|(value, scale)| value.abs() * scale);
    last.chain(best.to_array()).fold(0.0, greater)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn entries_past_the_last_whole_group_are_treated_as_stated() {
        let rising: Vec<f64> = (1..=19).map(f64::from).collect();
        assert_eq!(dot_of_lanes(&rising, &rising), 16.0 * 17.0 * 33.0 / 6.0);
        assert_eq!(dot_in_lanes(&rising, &rising), 19.0 * 20.0 * 39.0 / 6.0);
        assert_eq!(greatest_product(&[-9.0, 1.0, 2.0, 3.0, 4.0], &rising[..5]), 20.0);
        assert_eq!(greatest_product(&[1.0, -11.0, 2.0, 3.0, 4.0], &rising[..5]), 22.0);
        let rough: Vec<f32> = rising.iter().map(|&value| value as f32).collect();
        assert_eq!(greatest_of_lanes(&rough), 16.0);
        let mut sums = [1.0; 7];
        add_multiple(&mut sums, 2.0, &rising[..6]);
        assert_eq!(sums, [3.0, 5.0, 7.0, 9.0, 11.0, 13.0, 1.0]);
    }
}
