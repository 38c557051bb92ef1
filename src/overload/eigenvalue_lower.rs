//! Theorem 1.5's lower bound, P(τ ≤ T) ≥ 1 − e^(−ΛT), with the full chain's least eigenvalue Λ.

use super::{Killed, Stationary};
use crate::model::{BurstLink, Curve, Solved, Term};
use crate::numeric::wide::Wide;
use crate::numeric::{Outcome, budget};
use std::rc::Rc;

pub fn bound(link: &BurstLink) -> Solved {
    Ok(Rc::new(Eigenvalue(Killed::full(link)?.slowest_mode()?.rate)))
}

/// ln(1 − e^(−rate · horizon)).
pub fn ln_at(rate: Wide, horizon: f64) -> f64 {
    match rate * horizon {
        exponent if exponent.value() < 1e-17 => exponent.ln(),
        exponent => (-(-exponent.value()).exp_m1()).ln(),
    }
}

/// θ E e^(−θτ) ≥ θπ(F) + (1 − π(F)) θΛ/(θ + Λ). The paper's Proposition 3.4 lacks the factor
/// 1 − π(F), and is false without it.
pub fn theta_capacity(stationary: &Stationary, rate: Wide, theta: f64) -> Wide {
    (stationary.overloaded + stationary.carried * rate / (rate + Wide::new(theta))) * theta
}

struct Eigenvalue(Wide);

impl Curve for Eigenvalue {
    fn ln_at(&self, horizon: f64) -> Outcome<f64> {
        budget::spend(2.0 * budget::TRANSCENDENTAL)?;
        Ok(ln_at(self.0, horizon))
    }

    fn terms(&self, horizon: f64) -> Vec<Term> {
        vec![Term { name: "Lambda", ln_value: self.0.ln() }, Term::new("T", horizon)]
    }
}
