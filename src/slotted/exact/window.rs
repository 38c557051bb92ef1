//! Which states of the joint chain a walk that climbs far is likely to visit.
//!
//! The second solve of the self-check takes more states than the first, so it tests this choice.

use crate::cumulant::Tilted;
use crate::model::{OnOff, SlottedLink};
use crate::numeric::Outcome;
use crate::numeric::budget::{self, TRANSCENDENTAL};
use crate::numeric::logs::ln_sum;
use crate::slotted::joint::JointChain;

/// The states above e^`ln_least` as a climb starts or ends, on its way, or while it hovers.
///
/// It holds only at a load that is not light, where these laws overlap. A short climb may be
/// `steepest` times as steep as a long one.
pub fn near_capacity(
    chain: &JointChain,
    decay_rate: f64,
    steepest: f64,
    ln_least: f64,
) -> Outcome<Vec<usize>> {
    let climbing = chain.tilted(decay_rate)?;
    let weighted =
        |ln_weights: &[f64]| shares(ln_weights.iter().zip(&chain.ln_law).map(|(a, b)| a + b));
    let steady = |slope: f64| tilted_law(&chain.tilted(slope * decay_rate)?);
    let mut laws = vec![weighted(&climbing.ln_forward)?, weighted(&climbing.ln_reversed)?];
    laws.extend([steady(0.5)?, steady(1.0)?, steady(steepest)?]);
    // Sources that alternate climb most easily in a single slot. For others this law adds little.
    let leap = shares(chain.ln_law.iter().zip(&climbing.ln_gain).map(|(a, b)| a + b))?;
    let top =
        |law: &[f64]| law.iter().zip(&chain.work).map(|(ln, work)| ln.exp() * work).sum::<f64>();
    if top(&leap) > top(&laws[3]) {
        laws.push(leap);
    }
    Ok((0..chain.states()).filter(|&state| laws.iter().any(|law| law[state] > ln_least)).collect())
}

/// For equal on-off sources with a + d ≤ 1, at any load: the counts from well below the capacity to
/// well above those of the steepest climb.
pub fn of_bursty(
    link: &SlottedLink,
    source: OnOff,
    chain: &JointChain,
    decay_rate: f64,
    ln_least: f64,
) -> Outcome<Vec<usize>> {
    let share = link.capacity() / link.peak();
    let ln_odds = (share / (1.0 - share) * source.d() / source.a()).ln();
    let hovering =
        shares(chain.ln_law.iter().enumerate().map(|(on, ln)| ln + on as f64 * ln_odds))?;
    // A short climb takes a whole number of slots, so it may be steeper than a long one.
    let steepest = tilted_law(&chain.tilted(decay_rate * (1.0 + source.a() + source.d()))?)?;
    let first = hovering.iter().position(|&ln_share| ln_share > ln_least).unwrap_or(0);
    let last =
        steepest.iter().rposition(|&ln_share| ln_share > ln_least).unwrap_or(chain.states() - 1);
    Ok((first..=last).collect())
}

/// The logarithms of the tilted chain's stationary law.
pub fn tilted_law(tilted: &Tilted) -> Outcome<Vec<f64>> {
    shares(tilted_weights(tilted))
}

/// The same before it is scaled. At θ = δ these weights sum to e^(Lν).
pub fn tilted_weights(tilted: &Tilted) -> impl Iterator<Item = f64> + Clone {
    let Tilted { ln_root, ln_forward, ln_reversed, ln_gain, ln_law } = tilted;
    (0..ln_law.len())
        .map(move |j| ln_law[j] + ln_forward[j] + ln_reversed[j] + ln_gain[j] - ln_root)
}

/// The logarithms of weights, scaled to sum to 1.
fn shares(ln_weights: impl Iterator<Item = f64>) -> Outcome<Vec<f64>> {
    let ln_weights: Vec<f64> = ln_weights.collect();
    budget::spend(TRANSCENDENTAL * ln_weights.len() as f64)?;
    let total = ln_sum(ln_weights.iter().copied());
    Ok(ln_weights.iter().map(|ln_weight| ln_weight - total).collect())
}
