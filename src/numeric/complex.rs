//! Complex functions that stay accurate near 0, and products that outgrow double precision.

pub type Complex = nalgebra::Complex<f64>;

/// e^z − 1.
pub fn exp_m1(z: Complex) -> Complex {
    let (sine, cosine) = (0.5 * z.im).sin_cos();
    let (growth, versine) = (z.re.exp_m1(), 2.0 * sine * sine);
    let size = if z.re < -0.5 { z.re.exp() } else { 1.0 + growth };
    Complex::new(growth - size * versine, size * 2.0 * sine * cosine)
}

/// ln(1 + z), for z away from −1.
pub fn ln_1p(z: Complex) -> Complex {
    Complex::new(0.5 * (z.re * (2.0 + z.re) + z.im * z.im).ln_1p(), z.im.atan2(1.0 + z.re))
}

/// 1/z with a single division.
#[inline]
pub fn inverse(z: Complex) -> Complex {
    z.conj() * z.norm_sqr().recip()
}

/// The square root with a real part of 0 or more, without a detour through polar form.
pub fn sqrt(z: Complex) -> Complex {
    let larger = (0.5 * (z.norm_sqr().sqrt() + z.re.abs())).sqrt();
    let smaller = 0.5 * z.im / larger;
    if z.re >= 0.0 {
        Complex::new(larger, smaller)
    } else {
        Complex::new(smaller.abs(), larger.copysign(z.im))
    }
}

/// A running product and a weighted sum of its values, with a common scale kept apart.
#[derive(Clone, Copy)]
pub struct Series {
    term: Complex,
    sum: Complex,
    /// The sum of the terms' sizes, which shows how much has cancelled.
    bulk: f64,
    ln_scale: f64,
}

impl Series {
    const STEP: f64 = 1e60;

    pub fn new(first_term: Complex) -> Self {
        Self { term: first_term, sum: Complex::ZERO, bulk: 0.0, ln_scale: 0.0 }
    }

    /// Multiplies the term by `factor`.
    #[inline(always)]
    pub fn advance(&mut self, factor: Complex) {
        self.term *= factor;
        let size = self.term.l1_norm();
        if size > Self::STEP || (size < 1.0 / Self::STEP && self.bulk < 1.0 / Self::STEP) {
            self.rescale(size.max(self.bulk));
        } else if size < 1e-200 {
            // It can no longer matter beside the sum, and subnormal numbers are slow.
            self.term = Complex::ZERO;
        }
    }

    #[cold]
    fn rescale(&mut self, size: f64) {
        if size > 0.0 {
            (self.term, self.sum, self.bulk) =
                (self.term / size, self.sum / size, self.bulk / size);
            self.ln_scale += size.ln();
        }
    }

    /// Adds the term, times `weight`, to the sum.
    #[inline(always)]
    pub fn add(&mut self, weight: Complex) {
        let part = self.term * weight;
        self.sum += part;
        self.bulk += part.l1_norm();
    }

    pub fn ln_term(&self) -> Complex {
        self.term.ln() + self.ln_scale
    }

    pub fn ln_sum(&self) -> Complex {
        self.sum.ln() + self.ln_scale
    }

    pub fn ln_bulk(&self) -> f64 {
        self.bulk.ln() + self.ln_scale
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::testing::assert_close;

    #[test]
    fn small_arguments_keep_their_digits() {
        let z = Complex::new(3e-20, -4e-20);
        for value in [exp_m1(z), ln_1p(z)] {
            assert_close(value.re, z.re, 1e-15);
            assert_close(value.im, z.im, 1e-15);
        }
        let z = Complex::new(-2.0, 1.5);
        assert!((exp_m1(z) + 1.0 - z.exp()).norm() < 1e-15);
    }

    #[test]
    fn a_geometric_series_passes_overflow() {
        let mut series = Series::new(Complex::ONE);
        for _ in 0..1000 {
            series.advance(Complex::new(10.0, 0.0));
            series.add(Complex::ONE);
        }
        assert_close(series.ln_sum().re, 1001.0 * 10f64.ln() - 9f64.ln(), 1e-14);
    }
}
