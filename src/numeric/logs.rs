//! Arithmetic on natural logarithms. The logarithm of 0 is −∞ throughout.

use super::slices::greater;

/// ln(eˣ + eʸ).
pub fn ln_add(x: f64, y: f64) -> f64 {
    let (low, high) = if x < y { (x, y) } else { (y, x) };
    if low == f64::NEG_INFINITY || high == f64::INFINITY {
        return high;
    }
    high + (low - high).exp().ln_1p()
}

/// ln Σ e^(xᵢ).
pub fn ln_sum(terms: impl Iterator<Item = f64> + Clone) -> f64 {
    let largest = terms.clone().fold(f64::NEG_INFINITY, greater);
    if largest.is_infinite() {
        return largest;
    }
    largest + terms.map(|x| (x - largest).exp()).sum::<f64>().ln()
}

/// ln(eˣ − 1) for x ≥ 0, without overflow.
pub fn ln_expm1(x: f64) -> f64 {
    x + (-(-x).exp_m1()).ln()
}

/// eˣ − 1 − x, by its series where the terms would cancel.
pub fn exp_remainder(x: f64) -> f64 {
    if x.abs() > 0.1 {
        return x.exp_m1() - x;
    }
    // The divisions do not wait for the sum.
    (3..=12).rev().fold(1.0, |sum, order| 1.0 + sum * (x / f64::from(order))) * x * x / 2.0
}

/// eˣ − 1 − x, eˣ − 1 and eˣ, mostly from a single exponential.
pub fn exp_remainder_and_derivatives(x: f64) -> [f64; 3] {
    if x.abs() <= 0.1 {
        let remainder = exp_remainder(x);
        return [remainder, x + remainder, 1.0 + (x + remainder)];
    }
    let excess = x.exp_m1();
    [excess - x, excess, if x < -0.5 { x.exp() } else { 1.0 + excess }]
}

/// ln n!.
pub fn ln_factorial(n: u64) -> f64 {
    libm::lgamma(n as f64 + 1.0)
}

/// ln of n choose k, for k ≤ n.
pub fn ln_choose(n: u64, k: u64) -> f64 {
    ln_factorial(n) - ln_factorial(k) - ln_factorial(n - k)
}

/// ln(xⁿ) from ln x, with 0⁰ = 1.
pub fn ln_power(ln_base: f64, exponent: f64) -> f64 {
    if exponent == 0.0 { 0.0 } else { exponent * ln_base }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::testing::assert_close;

    #[test]
    fn sums_survive_underflow() {
        assert_close(ln_add(-2000.0, -2000.0), -2000.0 + 2f64.ln(), 1e-15);
        assert_close(ln_sum([-900.0; 3].into_iter()), -900.0 + 3f64.ln(), 1e-15);
        assert_eq!(ln_add(f64::NEG_INFINITY, f64::NEG_INFINITY), f64::NEG_INFINITY);
    }

    #[test]
    fn the_exponential_keeps_its_digits_beside_its_remainder() {
        for x in [-600.0f64, -0.6, -0.4, -0.09, 1e-12, 0.09, 0.2, 30.0] {
            let [_, excess, whole] = exp_remainder_and_derivatives(x);
            assert_close(excess, x.exp_m1(), 1e-15);
            assert_close(whole, x.exp(), 1e-15);
        }
        assert_close(exp_remainder_and_derivatives(1e-20)[0], 5e-41, 1e-15);
        assert_close(exp_remainder_and_derivatives(1.0)[0], std::f64::consts::E - 2.0, 1e-15);
    }

    #[test]
    fn known_values() {
        assert_close(ln_choose(52, 5).exp(), 2_598_960.0, 1e-12);
        assert_close(ln_expm1(1e-20), 1e-20f64.ln(), 1e-15);
        assert_eq!(ln_expm1(1000.0), 1000.0);
    }
}
