//! Theorem 1.5's bounds, which need only the entry rate κ and the gap.

use super::{Stationary, eigenvalue_lower};
use crate::model::{BurstLink, Curve, Solved, Term};
use crate::numeric::logs::ln_add;
use crate::numeric::wide::Wide;
use crate::numeric::{Outcome, Unavailable, budget};
use std::rc::Rc;

/// P(τ ≤ T) ≤ 1 − (1 − κ/gap) e^(−κT).
pub fn bound(link: &BurstLink) -> Solved {
    Ok(Rc::new(ClosedForm(Stationary::of(link)?)))
}

/// E τ ≥ 1/κ − 1/gap.
pub fn mean_time(stationary: &Stationary) -> Outcome<Wide> {
    Ok(Wide::new(1.0 - over_gap(stationary)?.value()) / stationary.entry_rate)
}

/// κ/gap, if it is below 1.
fn over_gap(stationary: &Stationary) -> Outcome<Wide> {
    match stationary.entry_rate / Wide::new(stationary.gap) {
        ratio if ratio.value() < 1.0 => Ok(ratio),
        _ => Err(Unavailable::because(
            "Overloads begin at least as often as the longest bursts end (κ ≥ gap), so Theorem 1.5 \
             says nothing.",
        )),
    }
}

struct ClosedForm(Stationary);

impl Curve for ClosedForm {
    fn ln_at(&self, horizon: f64) -> Outcome<f64> {
        budget::spend(6.0 * budget::TRANSCENDENTAL)?;
        let ln_early = over_gap(&self.0)?.ln() - (self.0.entry_rate * horizon).value();
        Ok(ln_add(eigenvalue_lower::ln_at(self.0.entry_rate, horizon), ln_early))
    }

    fn is_vacuous_at(&self, _: f64) -> bool {
        over_gap(&self.0).is_err()
    }

    fn terms(&self, horizon: f64) -> Vec<Term> {
        let kappa = Term { name: "kappa", ln_value: self.0.entry_rate.ln() };
        vec![kappa, Term::new("gap", self.0.gap), Term::new("T", horizon)]
    }
}
