//! The least eigenvalue of a chain that leaks, and its positive eigenvector.

use super::elimination::Rates;
use super::wide::Wide;
use super::{Outcome, Unavailable, budget};

const MAX_STEPS: usize = 400;

pub struct SlowestMode {
    pub rate: Wide,
    /// The right eigenvector, in no particular scale.
    pub shape: Vec<Wide>,
}

/// Inverse iteration from a positive `shape`, until the ratios v / L⁻¹v agree to `tolerance`.
///
/// The least and greatest ratio enclose the eigenvalue. When they close slowly, L is shifted by
/// the least (Noda's iteration), which needs the `rates` afresh.
pub fn solve(
    rates: &dyn Fn() -> Outcome<Rates>,
    leaks: &[f64],
    mut shape: Vec<Wide>,
    tolerance: f64,
) -> Outcome<SlowestMode> {
    let shifted = |shift: f64| rates()?.eliminate(leaks.iter().map(|leak| leak - shift).collect());
    let (mut shift, mut last_spread) = (0.0, f64::INFINITY);
    let mut factors = shifted(shift)?;
    for _ in 0..MAX_STEPS {
        budget::spend(2.0 * factors.solve_cost() + 15.0 * shape.len() as f64 + 100.0)?;
        let mut next = shape.clone();
        factors.solve(&mut next);
        let (mut low, mut high) = (shape[0] / next[0], shape[0] / next[0]);
        for ratio in shape.iter().zip(&next).map(|(&before, &after)| before / after) {
            if ratio.is_below(low) {
                low = ratio;
            } else if high.is_below(ratio) {
                high = ratio;
            }
        }
        shape = next.into_iter().map(|entry| entry * low).collect();
        let spread = (high / low).ln();
        if spread <= tolerance {
            return Ok(SlowestMode { rate: Wide::new(shift) + (low + high) * 0.5, shape });
        }
        if spread > 0.1 * last_spread && low.value() > 1e-6 * shift {
            // Stopping short of the enclosure keeps the last pivot clear of rounding.
            shift += 0.999 * low.value();
            drop(factors);
            factors = shifted(shift)?;
        }
        last_spread = spread;
    }
    Err(Unavailable::because("The search for an eigenvalue did not settle."))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::testing::assert_close;

    /// A walk with a strong drift off the end of a segment has eigenvalues that crowd together:
    /// u + d − 2 √(ud) cos(kπ/(n + 1)).
    #[test]
    fn separates_crowded_eigenvalues() {
        let (n, up, down) = (200, 9.0, 1.0);
        let rates = || {
            let mut rates = Rates::banded(n, 1)?;
            for i in 1..n {
                rates.add(i - 1, i, up);
                rates.add(i, i - 1, down);
            }
            Ok(rates)
        };
        let mut leaks = vec![0.0; n];
        (leaks[0], leaks[n - 1]) = (down, up);
        let mode = solve(&rates, &leaks, vec![Wide::ONE; n], 1e-12).unwrap();
        assert_close(mode.rate.value(), 10.0 - 6.0 * (std::f64::consts::PI / 201.0).cos(), 1e-12);
    }
}
