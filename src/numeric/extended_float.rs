//! A nonnegative number with a double's precision and an exponent that never runs out.

use super::slices;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::f64::consts::LN_2;
use std::ops::{Add, Div, Mul};

const STEP: f64 = f64::from_bits((1023 + 256) << 52);
const LN_STEP: f64 = 256.0 * LN_2;

/// A double, or a double that carries more with it, such as its derivatives.
pub trait Mantissa:
    Copy + Add<Output = Self> + Mul<Output = Self> + Mul<f64, Output = Self>
{
    const ZERO: Self;
    const ONE: Self;
    /// Operations for a multiply-add.
    const COST: f64;
    fn value(self) -> f64;

    /// `sums` += `self` · `terms`.
    #[inline(always)]
    fn add_multiple_to(self, sums: &mut [Self], terms: &[Self]) {
        for (sum, &term) in sums.iter_mut().zip(terms) {
            *sum = *sum + self * term;
        }
    }
}

impl Mantissa for f64 {
    const ZERO: Self = 0.0;
    const ONE: Self = 1.0;
    const COST: f64 = 1.6;

    #[inline]
    fn value(self) -> f64 {
        self
    }

    #[inline]
    fn add_multiple_to(self, sums: &mut [f64], terms: &[f64]) {
        slices::add_multiple(sums, self, terms);
    }
}

/// `mantissa` · 2^(256 `steps`). Unlike a logarithm it adds quickly and keeps every digit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extended<M> {
    mantissa: M,
    steps: f64,
}

pub type ExtendedFloat = Extended<f64>;

impl<M: Mantissa> Extended<M> {
    pub const ZERO: Self = Self { mantissa: M::ZERO, steps: f64::NEG_INFINITY };
    pub const ONE: Self = Self { mantissa: M::ONE, steps: 0.0 };

    #[inline]
    pub fn new(mantissa: M) -> Self {
        Self::tidy(mantissa, 0.0)
    }

    /// The number without what its mantissa carries.
    #[inline]
    pub fn magnitude(self) -> ExtendedFloat {
        Extended { mantissa: self.mantissa.value(), steps: self.steps }
    }

    /// The mantissa, scaled to the value 1.
    pub fn relative(self) -> M {
        self.mantissa * (1.0 / self.mantissa.value())
    }

    /// The product, with no exponent if it can do without, since such numbers add fastest.
    #[inline]
    pub fn scaled(self, factor: ExtendedFloat) -> Self {
        let Self { mantissa, steps } = Self::tidy(self.mantissa, self.steps);
        let (mantissa, steps) = (mantissa * factor.mantissa, steps + factor.steps);
        match steps {
            1.0 => Self::tidy(mantissa * STEP, 0.0),
            -1.0 => Self::tidy(mantissa * (1.0 / STEP), 0.0),
            _ => Self::tidy(mantissa, steps),
        }
    }

    /// Whether it is held with no exponent.
    pub fn is_plain(self) -> bool {
        self.steps == 0.0 || self.is_zero()
    }

    /// The number itself, if it [`Self::is_plain`].
    #[inline]
    pub fn mantissa(self) -> M {
        self.mantissa
    }

    pub fn is_zero(self) -> bool {
        self.mantissa.value() == 0.0
    }

    /// `sums` += `self` · `terms`. The sums must be [`Self::scaled`] before any other use.
    #[inline]
    pub fn add_multiple_to(self, sums: &mut [Self], terms: &[Self]) {
        for (sum, term) in sums.iter_mut().zip(terms) {
            if sum.steps == self.steps + term.steps {
                sum.mantissa = sum.mantissa + self.mantissa * term.mantissa;
            } else if sum.is_zero() {
                *sum = Self {
                    mantissa: self.mantissa * term.mantissa,
                    steps: self.steps + term.steps,
                };
            } else if !term.is_zero() {
                *sum = Self::tidy(sum.mantissa, sum.steps) + self * *term;
            }
        }
    }

    #[inline]
    fn tidy(mantissa: M, steps: f64) -> Self {
        if (1.0 / STEP..=STEP).contains(&mantissa.value()) {
            Self { mantissa, steps }
        } else if mantissa.value() == 0.0 {
            Self::ZERO
        } else {
            Self::rescaled(mantissa, steps)
        }
    }

    #[cold]
    fn rescaled(mantissa: M, steps: f64) -> Self {
        let value = mantissa.value();
        if !(value > 0.0 && value.is_finite()) {
            Self { mantissa, steps }
        } else if value > STEP {
            Self::tidy(mantissa * (1.0 / STEP), steps + 1.0)
        } else {
            Self::tidy(mantissa * STEP, steps - 1.0)
        }
    }
}

impl ExtendedFloat {
    /// Operations for one term of [`Self::dot`].
    pub const COST: f64 = 2.5;

    pub fn exp(exponent: f64) -> Self {
        if exponent.is_infinite() {
            return Self::new(exponent.exp());
        }
        let rest = exponent % LN_STEP;
        Self::tidy(rest.exp(), ((exponent - rest) / LN_STEP).round())
    }

    pub fn ln(self) -> f64 {
        self.mantissa.ln() + self.steps * LN_STEP
    }

    /// The nearest double, which may be 0 or infinite.
    #[inline]
    pub fn value(self) -> f64 {
        // Multiplying down through the subnormal numbers is many times slower.
        if self.steps <= -6.0 && self.mantissa <= STEP {
            return 0.0;
        }
        let factor = if self.steps > 0.0 { STEP } else { 1.0 / STEP };
        (0..self.steps.abs().min(6.0) as u32).fold(self.mantissa, |value, _| value * factor)
    }

    /// The value of `self` · `one` · `other`, with none of the branches of two products.
    #[inline]
    pub fn value_times(self, one: Self, other: Self) -> f64 {
        let steps = self.steps + one.steps + other.steps;
        if steps < -7.0 {
            return 0.0;
        }
        let steps = if steps < 7.0 { steps as i32 } else { 7 };
        let root = f64::from_bits(((1023 + 128 * steps) as u64) << 52);
        self.mantissa * one.mantissa * other.mantissa * root * root
    }

    pub fn sqrt(self) -> Self {
        let half = (self.steps / 2.0).floor();
        let odd = if self.steps > 2.0 * half { STEP } else { 1.0 };
        Self::tidy((self.mantissa * odd).sqrt(), half)
    }

    /// Σ weight · value. Neighbouring values seldom differ in their steps, so most terms are plain.
    #[inline]
    pub fn dot(weights: &[f64], values: &[Self]) -> Self {
        let mut sum = Self::ZERO;
        for (&weight, value) in weights.iter().zip(values) {
            if value.steps == sum.steps {
                sum.mantissa += weight * value.mantissa;
            } else if weight > 0.0 {
                let (earlier, term) = (Self::tidy(sum.mantissa, sum.steps), *value * weight);
                sum = earlier + term;
            }
        }
        Self::tidy(sum.mantissa, sum.steps)
    }

    #[inline]
    pub fn is_below(self, other: Self) -> bool {
        if self.steps == other.steps {
            self.mantissa < other.mantissa
        } else {
            (self / other).value() < 1.0
        }
    }
}

/// As two finite numbers, so that it survives JSON.
impl Serialize for ExtendedFloat {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        [self.mantissa, if self.is_zero() { 0.0 } else { self.steps }].serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for ExtendedFloat {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        <[f64; 2]>::deserialize(deserializer).map(|[mantissa, steps]| Self::tidy(mantissa, steps))
    }
}

impl Default for ExtendedFloat {
    fn default() -> Self {
        Self::ZERO
    }
}

impl<M: Mantissa> Add for Extended<M> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        if self.steps == other.steps {
            return Self::tidy(self.mantissa + other.mantissa, self.steps);
        }
        let (low, high) = if self.steps < other.steps { (self, other) } else { (other, self) };
        let factor = match high.steps - low.steps {
            1.0 => 1.0 / STEP,
            2.0 => 1.0 / STEP / STEP,
            _ => return high,
        };
        Self::tidy(high.mantissa + low.mantissa * factor, high.steps)
    }
}

impl<M: Mantissa> Mul for Extended<M> {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::tidy(self.mantissa * other.mantissa, self.steps + other.steps)
    }
}

/// The factor must lie between 1e-230 and 1e230, or be negligible.
impl Mul<f64> for ExtendedFloat {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self::tidy(self.mantissa * factor, self.steps)
    }
}

impl Div for ExtendedFloat {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        Self::tidy(self.mantissa / other.mantissa, self.steps - other.steps)
    }
}

impl<M: Mantissa> std::iter::Sum for Extended<M> {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::logs::ln_factorial;
    use crate::numeric::testing::assert_close;

    #[test]
    fn the_value_of_a_product_does_not_need_those_of_its_factors() {
        let value = |lns: [f64; 3]| {
            let [first, second, third] = lns.map(ExtendedFloat::exp);
            first.value_times(second, third)
        };
        for ln in [-700.0, -1.0, 300.0, 700.0] {
            assert_close(value([9000.0, ln - 4000.0, -5000.0]), ln.exp(), 1e-11);
        }
        assert_eq!(value([-900.0, -900.0, 1.0]), 0.0);
        assert_eq!(value([f64::NEG_INFINITY, 9000.0, 1.0]), 0.0);
        assert_eq!(value([900.0, 900.0, 1.0]), f64::INFINITY);
    }

    #[test]
    fn sums_the_series_of_a_huge_exponential() {
        let terms = (1..9000).scan(ExtendedFloat::ONE, |term, n| {
            *term = *term * (5000.0 / f64::from(n));
            Some(*term)
        });
        assert_close(
            (terms.sum::<ExtendedFloat>() * ExtendedFloat::exp(-5000.0)).value(),
            1.0,
            1e-11,
        );
    }

    #[test]
    fn roots_and_order_hold_across_steps() {
        let mut factorial = ExtendedFloat::ONE;
        for n in 2..500 {
            let next = factorial * n as f64;
            assert!(factorial.is_below(next) && !next.is_below(factorial));
            assert_close((ExtendedFloat::ONE / next).sqrt().ln(), -0.5 * ln_factorial(n), 1e-14);
            factorial = next;
        }
        assert_eq!(
            (factorial.value(), (ExtendedFloat::ONE / factorial).value()),
            (f64::INFINITY, 0.0)
        );
        assert!(
            ExtendedFloat::ZERO.is_below(ExtendedFloat::ONE / factorial)
                && ExtendedFloat::ZERO.sqrt().is_zero()
        );
    }
}
