//! Closed forms for an on-off source.

use super::Tilted;
use crate::model::OnOff;

/// Past this θ·peak the closed forms would overflow, and the source is treated as any chain.
const LARGEST_GAIN: f64 = 150.0;

/// The tilted matrix of one source, in terms that never subtract nearly equal numbers.
pub struct Spectrum {
    source: OnOff,
    /// θ·peak.
    gain: f64,
    /// The larger eigenvalue minus 1.
    excess: f64,
}

impl Spectrum {
    pub fn new(source: OnOff, theta: f64) -> Option<Self> {
        let (a, d, gain) = (source.a(), source.d(), theta * source.peak());
        if gain > LARGEST_GAIN {
            return None;
        }
        let eta = gain.exp_m1();
        let slope = a + d - (1.0 - d) * eta;
        let gap = (slope * slope + 4.0 * a * eta).sqrt();
        let excess = if slope > 0.0 { 2.0 * a * eta / (slope + gap) } else { (gap - slope) / 2.0 };
        Some(Self { source, gain, excess })
    }

    pub fn ln_root(&self) -> f64 {
        self.excess.ln_1p()
    }

    pub fn tilted(&self) -> Tilted {
        let (a, d) = (self.source.a(), self.source.d());
        let (off, on) = (d / (a + d), a / (a + d));
        let ln_ratio = (self.excess / a).ln_1p() - self.gain;
        let ln_mean = if ln_ratio.abs() < 0.5 {
            (on * ln_ratio.exp_m1()).ln_1p()
        } else {
            (off + on * ln_ratio.exp()).ln()
        };
        // A chain of two states is its own reversal.
        let ln_vector = vec![-ln_mean, ln_ratio - ln_mean];
        Tilted {
            ln_root: self.ln_root(),
            ln_forward: ln_vector.clone(),
            ln_reversed: ln_vector,
            ln_gain: vec![0.0, self.gain],
            ln_law: vec![off.ln(), on.ln()],
        }
    }
}

/// The most work a slot that the source can keep up for ever.
pub fn sustained_peak(source: OnOff) -> f64 {
    if source.d() < 1.0 { source.peak() } else { source.peak() / 2.0 }
}
