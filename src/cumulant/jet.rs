//! A value with its first two derivatives, carried through a formula by the chain rule.

use crate::numeric::extended_float::Mantissa;
use crate::numeric::logs::exp_remainder_and_derivatives;
use std::ops::{Add, Div, Mul, Sub};

#[derive(Clone, Copy)]
pub struct Jet(pub f64, pub f64, pub f64);

impl Jet {
    /// f(self), from f and its two derivatives at this value.
    fn through(self, value: f64, slope: f64, bend: f64) -> Self {
        Self(value, slope * self.1, slope * self.2 + bend * self.1 * self.1)
    }

    pub fn exp(self) -> Self {
        let value = self.0.exp();
        self.through(value, value, value)
    }

    pub fn exp_m1(self) -> Self {
        let value = self.0.exp_m1();
        self.through(value, 1.0 + value, 1.0 + value)
    }

    /// eˣ − 1 − x.
    pub fn exp_remainder(self) -> Self {
        let [value, slope, bend] = exp_remainder_and_derivatives(self.0);
        self.through(value, slope, bend)
    }

    pub fn ln(self) -> Self {
        self.logarithm(self.0.ln(), self.0)
    }

    pub fn ln_1p(self) -> Self {
        self.logarithm(self.0.ln_1p(), 1.0 + self.0)
    }

    fn logarithm(self, value: f64, argument: f64) -> Self {
        let slope = self.1 / argument;
        Self(value, slope, self.2 / argument - slope * slope)
    }

    pub fn sqrt(self) -> Self {
        let value = self.0.sqrt();
        let half_inverse = 0.5 / value;
        let slope = self.1 * half_inverse;
        Self(value, slope, (self.2 - 2.0 * slope * slope) * half_inverse)
    }
}

impl Mantissa for Jet {
    const ZERO: Self = Self(0.0, 0.0, 0.0);
    const ONE: Self = Self(1.0, 0.0, 0.0);
    const COST: f64 = 2.8;

    #[inline]
    fn value(self) -> f64 {
        self.0
    }
}

impl Add for Jet {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1, self.2 + other.2)
    }
}

impl Sub for Jet {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1, self.2 - other.2)
    }
}

impl Mul for Jet {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let bend = self.0 * other.2 + 2.0 * self.1 * other.1 + self.2 * other.0;
        Self(self.0 * other.0, self.0 * other.1 + self.1 * other.0, bend)
    }
}

impl Div for Jet {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        let inverse = 1.0 / other.0;
        let value = self.0 * inverse;
        let slope = (self.1 - value * other.1) * inverse;
        Self(value, slope, (self.2 - 2.0 * slope * other.1 - value * other.2) * inverse)
    }
}

impl Add<f64> for Jet {
    type Output = Self;
    fn add(self, constant: f64) -> Self {
        Self(self.0 + constant, self.1, self.2)
    }
}

impl Mul<f64> for Jet {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self(self.0 * factor, self.1 * factor, self.2 * factor)
    }
}
