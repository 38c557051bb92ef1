//! The roots of λ₊^(L−k) λ₋^k = e^(sθ), in terms that keep their digits for slow sources.
//!
//! Put λ₊ = e^w = 1 + e and G = −de/(a + e), and count work in peaks. Then θ = w − ln(1 + G), and
//! the equation is (L − k − s)w + (s − k) ln(1 + G) = 2πil − k ln(1 − a − d).

use super::sources::OnOffSources;
use crate::numeric::Unavailable;
use crate::numeric::budget::{self, TRANSCENDENTAL};
use crate::numeric::complex::{self, Complex};
use std::f64::consts::PI;

const MAX_STEPS: usize = 500;
/// A mode that falls by e^40 a unit faster than the slowest is beneath rounding from the start.
const STEEPEST: f64 = 40.0;
/// Past this θ·peak, squares of the eigenvector's coefficients overflow.
const LARGEST_GAIN: f64 = 150.0;

/// Which root: k, and the imaginary part of the right-hand side in multiples of π.
#[derive(Clone, Copy)]
pub struct Label {
    pub order: usize,
    pub half_turns: i64,
}

#[derive(Clone, Copy)]
pub struct Root {
    pub order: usize,
    /// θ per unit of work.
    pub theta: Complex,
    /// θ·peak, less full turns.
    pub gain: Complex,
    /// e^`gain`.
    pub growth: Complex,
    /// λ₊ − 1.
    pub excess: Complex,
    /// Whether e^θ is real, so that the root is its own conjugate.
    pub is_real: bool,
}

/// `None` for a root too steep to matter.
pub fn find(
    sources: &OnOffSources,
    Label { order, half_turns }: Label,
) -> Result<Option<Root>, Unavailable> {
    let &OnOffSources { a, d, peak, .. } = sources;
    let (k, span) = (order as f64, sources.step(sources.count - order));
    let (slope, bend) = (span as f64 / peak as f64, sources.capacity as f64 / peak as f64 - k);
    // Full turns of w are taken out in integers, or a small e would lose its digits.
    let turns = (half_turns as i128 * peak as i128 + span as i128) / (2 * span as i128);
    let angle = (half_turns as i128 * peak as i128 - 2 * turns * span as i128) as f64 / peak as f64;
    let ln_memory = if a + d < 1.0 { (-a - d).ln_1p() } else { (a + d - 1.0).ln() };
    let side = Complex::new(if order == 0 { 0.0 } else { -k * ln_memory }, PI * angle);
    if side.re.is_infinite() {
        return Ok(None);
    }
    let ln_bend = |e: Complex| match -d * e / (a + e) {
        g if g.l1_norm() < 0.5 => complex::ln_1p(g),
        _ => ((a + (1.0 - d) * e) / (a + e)).ln(),
    };

    let mut w = (side - bend * (-d).ln_1p()) / slope;
    let mut is_found = order == 0 && half_turns == 0;
    if is_found {
        w = (sources.decay_rate * sources.capacity as f64 / sources.count as f64).into();
    } else if w.re > 2.0 * LARGEST_GAIN {
        return Ok(None);
    }
    for _ in 0..MAX_STEPS {
        budget::spend(10.0 * TRANSCENDENTAL)?;
        let e = complex::exp_m1(w);
        if is_found {
            let gain = w - ln_bend(e);
            let theta = (gain + Complex::new(0.0, 2.0 * PI * turns as f64)) / peak as f64;
            let is_real = half_turns == 0 || half_turns == span;
            let matters = theta.re < sources.decay_rate + STEEPEST && gain.re < LARGEST_GAIN;
            let root = Root { order, theta, gain, growth: gain.exp(), excess: e, is_real };
            return Ok(matters.then_some(root));
        }
        let miss = slope * w + bend * ln_bend(e) - side;
        let rate = slope - bend * a * d * (1.0 + e) / ((a + e) * (a + (1.0 - d) * e));
        let newton = miss / rate;
        let step = if newton.re < w.re { newton } else { miss / slope };
        w -= step;
        is_found = step.l1_norm() <= 1e-9 * w.l1_norm() && w.re > 0.0;
    }
    Err(Unavailable::ill_conditioned("A root of the characteristic equation was not found."))
}
