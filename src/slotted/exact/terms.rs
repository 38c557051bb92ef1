//! A tail as a sum of geometric terms.

use super::modes::Mode;
use crate::numeric::Unavailable;
use crate::numeric::budget::{self, TRANSCENDENTAL};
use crate::numeric::complex::{self, Complex};
use crate::numeric::slices::greater;
use serde::{Deserialize, Serialize};

/// A term below e^−40 of the slowest one is beneath rounding.
const LN_NEGLIGIBLE: f64 = -40.0;

/// e^(`ln_size` − `decay`·b) cos(`phase` − `frequency`·b) at level b.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "[f64; 4]", into = "[f64; 4]")]
pub struct Geometric {
    pub ln_size: f64,
    pub decay: f64,
    phase: f64,
    frequency: f64,
}

impl From<[f64; 4]> for Geometric {
    fn from([ln_size, decay, phase, frequency]: [f64; 4]) -> Self {
        Self { ln_size, decay, phase, frequency }
    }
}

impl From<Geometric> for [f64; 4] {
    fn from(term: Geometric) -> Self {
        [term.ln_size, term.decay, term.phase, term.frequency]
    }
}

impl Geometric {
    /// The term of a mode, and of its conjugate, whose weight is (source + `correction`)/norm.
    pub fn of_mode(mode: &Mode, correction: Complex, ln_norm: Complex) -> Self {
        let ln_scale = mode.ln_source.re.max(0.0);
        let weight = (mode.ln_source - ln_scale).exp() + correction * (-ln_scale).exp();
        Self::of_ln(mode, weight.ln() + ln_scale + mode.ln_mass - ln_norm)
    }

    /// The term of a mode, and of its conjugate, from the logarithm of its value at level 0.
    pub fn of_ln(mode: &Mode, ln_term: Complex) -> Self {
        let phase = if mode.is_real { ln_term.im.cos().signum().acos() } else { ln_term.im };
        [ln_term.re + mode.copies().ln(), mode.theta.re, phase, mode.theta.im].into()
    }

    pub fn ln_size_at(&self, level: f64) -> f64 {
        self.ln_size - self.decay * level
    }
}

/// The first term is the slowest to decay.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Terms(Vec<Geometric>);

impl Terms {
    pub fn numbers_kept(&self) -> usize {
        4 * self.0.len()
    }

    /// Keeps the terms that matter somewhere from `first_level` on.
    pub fn new(mut terms: Vec<Geometric>, first_level: f64) -> Result<Self, Unavailable> {
        terms.retain(|term| term.ln_size != f64::NEG_INFINITY);
        if terms.is_empty()
            || terms.iter().any(|&term| !<[f64; 4]>::from(term).iter().all(|x| x.is_finite()))
        {
            return Err(Unavailable::ill_conditioned("A mode is beyond double precision."));
        }
        let steady: Vec<Geometric> =
            terms.iter().copied().filter(|term| term.frequency == 0.0).collect();
        budget::spend(terms.len() as f64 * (steady.len() as f64 + 10.0 * TRANSCENDENTAL))?;
        let is_hidden = |term: &Geometric| {
            let ln_size = term.ln_size_at(first_level) - LN_NEGLIGIBLE;
            steady
                .iter()
                .any(|other| other.decay <= term.decay && other.ln_size_at(first_level) > ln_size)
        };
        Ok(Self(terms.iter().copied().filter(|term| !is_hidden(term)).collect()))
    }

    /// NaN where the sum is not positive.
    pub fn ln_at(&self, level: f64) -> f64 {
        let slowest = self.0[0].decay;
        // Taking out the slowest decay keeps the sizes apart at an astronomical level.
        let ln_size = |term: &Geometric| term.ln_size - greater(0.0, term.decay - slowest) * level;
        let largest = self.0.iter().map(ln_size).fold(f64::MIN, greater);
        let (mut sum, turned) = (0.0, level.min(1e18));
        for term in &self.0 {
            let ln_relative = ln_size(term) - largest;
            if ln_relative > LN_NEGLIGIBLE {
                let angle = term.phase - term.frequency * turned;
                sum += ln_relative.exp() * if angle == 0.0 { 1.0 } else { angle.cos() };
            }
        }
        largest + sum.ln() - slowest * level
    }

    /// The cost of [`Self::ln_at`].
    pub fn cost(&self) -> f64 {
        self.0.len() as f64 * (2.0 + 0.5 * TRANSCENDENTAL)
    }

    /// The sum over all levels from `first_level` on.
    pub fn sum_from(&self, first_level: f64) -> f64 {
        let each = |term: &Geometric| {
            let theta = Complex::new(term.decay, term.frequency);
            let first = Complex::new(term.ln_size, term.phase) - theta * first_level;
            -(first.exp() / complex::exp_m1(-theta)).re
        };
        self.0.iter().map(each).sum()
    }

    /// The level at which the last term falls to a target.
    pub fn crossing(&self, ln_target: f64) -> f64 {
        self.0.iter().map(|term| (term.ln_size - ln_target) / term.decay).fold(0.0, f64::max)
    }

    /// A level past which only the slowest term counts, and has fallen by e^30.
    pub fn horizon(&self) -> f64 {
        let slowest = self.0[0];
        let hidden_from = |term: &Geometric| {
            (term.ln_size - slowest.ln_size + 25.0)
                / (term.decay - slowest.decay).max(1e-9 * slowest.decay)
        };
        self.0[1..].iter().map(hidden_from).fold(30.0 / slowest.decay, f64::max)
    }
}
