//! Heaviest walks in a weighted graph. A missing edge weighs −∞.

use crate::numeric::slices::greater;
use crate::numeric::{Unavailable, budget};
use nalgebra::DMatrix;

/// The greatest mean weight of a cycle in a strongly connected graph (Karp, 1978).
pub fn best_cycle_mean(edges: &DMatrix<f64>) -> Result<f64, Unavailable> {
    let n = edges.nrows();
    budget::spend(((n + 2) * n * n + 30 * n) as f64)?;
    let mut walks = vec![vec![0.0; n]];
    for length in 0..n {
        walks.push(extended(&walks[length], edges));
    }
    let mean_into = |end: usize| {
        let means = (0..n).map(|k| (walks[n][end] - walks[k][end]) / (n - k) as f64);
        means.fold(f64::INFINITY, f64::min)
    };
    Ok((0..n).map(mean_into).fold(f64::NEG_INFINITY, f64::max))
}

/// From the heaviest walk into each node, the heaviest after one more edge.
fn extended(walks: &[f64], edges: &DMatrix<f64>) -> Vec<f64> {
    let heaviest = |into: &[f64]| {
        walks.iter().zip(into).map(|(walk, edge)| walk + edge).fold(f64::NEG_INFINITY, greater)
    };
    edges.as_slice().chunks_exact(walks.len()).map(heaviest).collect()
}
