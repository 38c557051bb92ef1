//! The Perron root and vectors of an irreducible nonnegative matrix.

use super::{Outcome, Unavailable, budget};
use nalgebra::{DMatrix, DVector};

const MAX_SQUARINGS: usize = 160;

pub struct Perron {
    pub root: f64,
    /// Sums to 1.
    pub left: DVector<f64>,
    /// Sums to 1.
    pub right: DVector<f64>,
}

/// By repeated squaring, which never subtracts and so keeps tiny entries accurate.
pub fn solve(matrix: &DMatrix<f64>) -> Outcome<Perron> {
    let n = matrix.nrows();
    let mut power = matrix / matrix.max();
    // A positive diagonal ends any period. It is kept below the root so as not to swamp it.
    let shift = 0.5 * lower_estimate(&power);
    for i in 0..n {
        power[(i, i)] += shift;
    }
    for _ in 0..MAX_SQUARINGS {
        budget::spend((n * n * (n + 6) + 150) as f64)?;
        power = &power * &power;
        power /= power.max();
        let (left, right) = (power.row_sum_tr(), power.column_sum());
        let total = right.sum();
        // Testing for rank one, not for a small change, is not fooled by a chain that barely moves.
        let is_rank_one = (0..n).all(|j| {
            (0..n).all(|i| {
                let product = right[i] * left[j] / total;
                (power[(i, j)] - product).abs() <= 1e-9 * product + 1e-290
            })
        });
        if is_rank_one {
            let (left, right) = (power.tr_mul(&left), &power * right);
            let (left, right) = (&left / left.sum(), &right / right.sum());
            let root = left.dot(&(matrix * &right)) / left.dot(&right);
            if root.is_finite() && root > 0.0 {
                return Ok(Perron { root, left, right });
            }
            break;
        }
    }
    Err(Unavailable::because("The Perron vector is beyond double precision for this chain."))
}

/// The best geometric mean of a closed walk found by following each row's largest entries.
/// Any such mean is at most the Perron root.
fn lower_estimate(matrix: &DMatrix<f64>) -> f64 {
    let n = matrix.nrows();
    let heaviest = |i: usize| matrix.row(i).transpose().argmax();
    let start = (0..n).fold(0, |state, _| heaviest(state).0);
    let (mut state, mut ln_weight, mut length) = (start, 0.0, 0.0);
    while length == 0.0 || state != start {
        let (next, weight) = heaviest(state);
        (state, ln_weight, length) = (next, ln_weight + weight.ln(), length + 1.0);
    }
    f64::exp(ln_weight / length).max(matrix.diagonal().max())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::testing::assert_close;

    #[test]
    fn a_periodic_matrix_with_unequal_entries() {
        let perron = solve(&DMatrix::from_row_slice(2, 2, &[0.0, 1e-40, 1.0, 0.0])).unwrap();
        assert_close(perron.root, 1e-20, 1e-13);
        assert_close(perron.right[0], 1e-20, 1e-13);
        assert_close(perron.left[1], 1e-20, 1e-13);
    }

    #[test]
    fn a_stochastic_matrix_gives_its_stationary_law() {
        let perron = solve(&DMatrix::from_row_slice(2, 2, &[0.9, 0.1, 0.3, 0.7])).unwrap();
        assert_close(perron.root, 1.0, 1e-14);
        assert_close(perron.left[0], 0.75, 1e-14);
    }
}
