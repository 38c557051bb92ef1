//! A nonnegative number that cannot underflow, with its derivatives in θ.

/// Smaller values move into the scale, so that a product of two is still a normal number.
const SMALLEST_PLAIN: f64 = 1e-100;
const LN_SMALLEST_PLAIN: f64 = -230.0;

/// `jet` · e^`ln_scale`. The jet is the value alone (N = 1), or the value and two derivatives
/// (N = 3). The scale is almost always 0, and then no logarithm is taken.
#[derive(Clone, Copy)]
pub struct Weight<const N: usize> {
    jet: [f64; N],
    ln_scale: f64,
}

impl<const N: usize> Weight<N> {
    pub const ZERO: Self = Self { jet: [0.0; N], ln_scale: 0.0 };

    pub fn new(jet: [f64; N]) -> Self {
        Self { jet, ln_scale: 0.0 }.tidied()
    }

    pub fn constant(value: f64) -> Self {
        Self::new(std::array::from_fn(|order| if order == 0 { value } else { 0.0 }))
    }

    /// The constant e^`exponent`.
    pub fn exp(exponent: f64) -> Self {
        Self::constant(1.0).with_ln_value(exponent)
    }

    pub fn ln(&self) -> f64 {
        self.ln_scale + self.jet[0].ln()
    }

    /// The value, which may underflow.
    pub fn value(&self) -> f64 {
        if self.ln_scale == 0.0 { self.jet[0] } else { self.ln().exp() }
    }

    /// The jet divided by the value.
    pub fn relative_jet(&self) -> [f64; N] {
        self.jet.map(|entry| entry / self.jet[0])
    }

    /// Whether the two values are positive and their logarithms differ by at most `tolerance`.
    pub fn is_near(&self, other: &Self, tolerance: f64) -> bool {
        if self.ln_scale == other.ln_scale {
            (self.jet[0] / other.jet[0] - 1.0).abs() <= tolerance
        } else {
            (self.ln() - other.ln()).abs() <= tolerance
        }
    }

    #[inline]
    pub fn times(&self, other: &Self) -> Self {
        let (x, y) = (&self.jet, &other.jet);
        let jet = std::array::from_fn(|order| match order {
            0 => x[0] * y[0],
            1 => x[0] * y[order] + x[order] * y[0],
            _ => x[0] * y[order] + 2.0 * x[order - 1] * y[order - 1] + x[order] * y[0],
        });
        Self { jet, ln_scale: self.ln_scale + other.ln_scale }
    }

    /// Divided by the value of `divisor`, taken as a constant.
    pub fn over(&self, divisor: &Self) -> Self {
        let factor = 1.0 / divisor.jet[0];
        let jet = self.jet.map(|entry| entry * factor);
        Self { jet, ln_scale: self.ln_scale - divisor.ln_scale }.tidied()
    }

    #[inline]
    pub fn add(&mut self, other: Self) {
        if self.ln_scale == other.ln_scale {
            self.jet = std::array::from_fn(|order| self.jet[order] + other.jet[order]);
        } else {
            self.add_unaligned(other);
        }
    }

    #[cold]
    fn add_unaligned(&mut self, mut other: Self) {
        if other.jet[0] == 0.0 {
            return;
        }
        if self.jet[0] == 0.0 || self.ln_scale < other.ln_scale {
            std::mem::swap(self, &mut other);
        }
        let factor = (other.ln_scale - self.ln_scale).min(0.0).exp();
        self.jet = std::array::from_fn(|order| self.jet[order] + factor * other.jet[order]);
    }

    pub fn is_plain(&self) -> bool {
        self.ln_scale == 0.0
    }

    /// Fit to be multiplied again.
    #[inline]
    pub fn tidied(self) -> Self {
        if self.jet[0] == 0.0 {
            Self::ZERO
        } else if self.ln_scale == 0.0 && self.jet[0] >= SMALLEST_PLAIN {
            self
        } else {
            self.with_ln_value(self.ln())
        }
    }

    fn with_ln_value(self, ln_value: f64) -> Self {
        let jet = self.relative_jet();
        if ln_value > LN_SMALLEST_PLAIN {
            let value = ln_value.exp();
            Self { jet: jet.map(|entry| entry * value), ln_scale: 0.0 }
        } else {
            Self { jet, ln_scale: ln_value }
        }
    }
}
