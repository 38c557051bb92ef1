//! The most work that can arrive in a given time, and its probability.

use super::powers::advance;
use crate::model::Modulated;
use crate::numeric::logs::ln_add;
use crate::numeric::{Unavailable, budget};

/// Sums of work this close are the same sum, added in another order.
const TIE: f64 = 16.0 * f64::EPSILON;

#[derive(Clone, Copy, Debug)]
pub struct PeakWork {
    pub work: f64,
    pub ln_probability: f64,
}

impl PeakWork {
    pub const UNLIMITED: Self = Self { work: f64::INFINITY, ln_probability: f64::NEG_INFINITY };
    const IMPOSSIBLE: Self = Self { work: f64::NEG_INFINITY, ln_probability: f64::NEG_INFINITY };

    /// Whether `work` is at the peak to rounding, or above it.
    pub fn is_reached_by(&self, work: f64) -> bool {
        work >= self.work * (1.0 - TIE)
    }

    pub fn is_passed_by(&self, work: f64) -> bool {
        work > self.work * (1.0 + TIE)
    }

    fn or(self, other: Self) -> Self {
        if other.work < 0.0 || other.is_passed_by(self.work) {
            self
        } else if self.is_passed_by(other.work) {
            other
        } else {
            Self {
                work: self.work,
                ln_probability: ln_add(self.ln_probability, other.ln_probability),
            }
        }
    }

    fn then(self, next: Self) -> Self {
        Self {
            work: self.work + next.work,
            ln_probability: self.ln_probability + next.ln_probability,
        }
    }
}

/// The heaviest walks of 1, 2, 4, … slots between each pair of a chain's states.
#[derive(Default)]
pub struct HeaviestWalks(Vec<Vec<PeakWork>>);

impl HeaviestWalks {
    pub fn peak_work(&mut self, source: &Modulated, slots: f64) -> Result<PeakWork, Unavailable> {
        if source.peak().is_infinite() {
            return Ok(PeakWork::UNLIMITED);
        }
        let (chain, n) = (&source.chain, source.work.len());
        let walk = |work: f64, probability: f64| match probability {
            0.0 => PeakWork::IMPOSSIBLE,
            _ => PeakWork { work, ln_probability: probability.ln() },
        };
        if self.0.is_empty() {
            let step =
                |at: usize| walk(source.work[at / n].peak(), chain.matrix()[(at / n, at % n)]);
            self.0.push((0..n * n).map(step).collect());
        }
        let times = |first: &Vec<PeakWork>, second: &Vec<PeakWork>| {
            budget::spend((4 * first.len() * n + 30) as f64)?;
            let mut product = vec![PeakWork::IMPOSSIBLE; first.len()];
            for (row, ends) in first.chunks_exact(n).zip(product.chunks_exact_mut(n)) {
                let possible = row.iter().zip(second.chunks_exact(n)).filter(|it| it.0.work >= 0.0);
                for (walk, onward) in possible {
                    ends.iter_mut()
                        .zip(onward)
                        .for_each(|(end, &next)| *end = end.or(walk.then(next)));
                }
            }
            Ok(product)
        };
        let start = chain.stationary().iter().map(|&probability| walk(0.0, probability)).collect();
        let ends = advance(start, &mut self.0, slots, &times)?;
        Ok(ends.into_iter().fold(PeakWork::IMPOSSIBLE, PeakWork::or))
    }
}
