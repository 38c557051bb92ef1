//! Vector arithmetic on plain slices, in loops simple enough to be vectorised.

/// `sums` += `factor` · `terms`, as far as both go.
#[inline]
pub fn add_multiple(sums: &mut [f64], factor: f64, terms: &[f64]) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += factor * term);
}

pub fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}
