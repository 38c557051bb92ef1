//! The Perron root and vectors of G + g·diag(R), for a generator G and a rate R in each state.
//!
//! For a fluid source the gain g is θ. For Poisson arrivals it is E e^(θ·size) − 1.

use crate::model::Chain;
use crate::numeric::checked_root::CheckedRoot;
use crate::numeric::double_double::DoubleDouble;
use crate::numeric::elimination::Rates;
use crate::numeric::extended_float::ExtendedFloat;
use crate::numeric::logs::ln_sum;
use crate::numeric::perron::{self, Perron};
use crate::numeric::{Unavailable, budget, slowest_mode};
use nalgebra::DMatrix;

/// Beyond this gain, products of the scaled quantities could overflow.
pub const LARGEST_GAIN: f64 = 1e100;

/// A continuous-time chain with a rate in each state.
#[derive(Clone, Copy)]
pub struct RateModulated<'a> {
    pub chain: &'a Chain,
    pub rates: &'a [f64],
}

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Forward,
    Reversed,
}

pub struct RateTilt {
    /// The logarithms of the right Perron vector v, scaled so that π·v = 1. For the reversed chain,
    /// π·v entry by entry is the forward chain's left vector.
    pub ln_vector: Vec<f64>,
    /// Σ π R v. The Perron root is the gain times this, which stays accurate for a small gain.
    pub mean_rate: f64,
}

/// π·v entry by entry, for a chain of two states with these rates. `pull` is the gain times the
/// amount by which the second state's R exceeds the first's.
pub fn two_state_tilt(up: f64, down: f64, pull: f64) -> [f64; 2] {
    let lead = pull + (up - down);
    let root = (lead * lead + 4.0 * up * down).sqrt();
    let odds = if lead > 0.0 { (root + lead) / (2.0 * down) } else { 2.0 * up / (root - lead) };
    [1.0 / (1.0 + odds), odds / (1.0 + odds)]
}

impl RateModulated<'_> {
    pub fn peak(self) -> f64 {
        self.rates.iter().copied().fold(0.0, f64::max)
    }

    fn is_constant(self) -> bool {
        self.rates.iter().all(|&rate| rate == self.rates[0])
    }

    fn generator(self, direction: Direction) -> DMatrix<f64> {
        match direction {
            Direction::Forward => self.chain.matrix().clone(),
            Direction::Reversed => self.chain.reversed(),
        }
    }

    pub fn tilt(self, gain: f64, direction: Direction) -> Result<RateTilt, Unavailable> {
        let (Self { chain, rates }, n) = (self, self.rates.len());
        budget::spend(60.0 * n as f64)?;
        if gain == 0.0 || self.is_constant() {
            let mean_rate = chain.mean_of(rates.iter().copied());
            return Ok(RateTilt { ln_vector: vec![0.0; n], mean_rate });
        }
        if n == 2 {
            return Ok(self.tilt_two_states(gain));
        }
        let (generator, peak) = (self.generator(direction), self.peak());
        let killing_rates: Vec<f64> = rates.iter().map(|rate| gain * (peak - rate)).collect();
        let start = vec![ExtendedFloat::ONE; n];
        let vector =
            slowest_mode::solve(&|| Rates::dense(&generator), &killing_rates, start, 1e-13)?.vector;
        let total: ExtendedFloat =
            vector.iter().zip(chain.stationary()).map(|(&v, &p)| v * ExtendedFloat::new(p)).sum();
        let weighted = vector.iter().zip(rates).map(|(&v, rate)| (v / total).value() * rate);
        Ok(RateTilt {
            ln_vector: vector.iter().map(|&v| (v / total).ln()).collect(),
            mean_rate: chain.mean_of(weighted),
        })
    }

    /// A chain of two states is its own reversal.
    fn tilt_two_states(self, gain: f64) -> RateTilt {
        let (generator, stationary) = (self.chain.matrix(), self.chain.stationary());
        let (up, down) = (generator[(0, 1)], generator[(1, 0)]);
        let pull = gain * (self.rates[1] - self.rates[0]);
        let tilted = two_state_tilt(up, down, pull);
        // πv − π without cancellation, since a logarithm is multiplied by up to 1e9 sources.
        let moved = pull * tilted[0] * tilted[1] / (up + down);
        let ln_ratio = |state: usize, change: f64| match change / stationary[state] {
            relative if relative > -0.5 => relative.ln_1p(),
            _ => (tilted[state] / stationary[state]).ln(),
        };
        RateTilt {
            ln_vector: vec![ln_ratio(0, -moved), ln_ratio(1, moved)],
            mean_rate: tilted[0] * self.rates[0] + tilted[1] * self.rates[1],
        }
    }

    /// The tilt at a decay rate, worked out in double-double arithmetic if it depends steeply on
    /// that. `gain_at` gives the gain for a value of the root.
    pub fn tilt_at_root(
        self,
        root: &CheckedRoot,
        gain_at: fn(DoubleDouble) -> DoubleDouble,
        direction: Direction,
    ) -> Result<RateTilt, Unavailable> {
        let gain = gain_at(root.value().into()).value();
        let rough = self.tilt(gain, direction)?;
        if self.is_constant()
            || root.suffices_for(gain * self.peak() * self.mixing_time(&rough, direction)?)
        {
            return Ok(rough);
        }
        let ln_stationary = self.chain.stationary().map(f64::ln);
        let ln_vector = root.derive(&|at| {
            let mut ln_vector = self.precise(gain_at(at), direction)?.ln_vector;
            if direction == Direction::Reversed {
                ln_vector.iter_mut().zip(&ln_stationary).for_each(|(ln, ln_p)| *ln -= ln_p);
            }
            let ln_mean = ln_sum(ln_vector.iter().zip(&ln_stationary).map(|(ln, ln_p)| ln + ln_p));
            Ok(ln_vector.iter().map(|ln| ln - ln_mean).collect())
        })?;
        let weighted = ln_vector.iter().zip(self.rates).map(|(ln, rate)| ln.exp() * rate);
        Ok(RateTilt { mean_rate: self.chain.mean_of(weighted), ln_vector })
    }

    /// The longest mean time for the tilted chain to reach its likeliest state. The
    /// Perron vector changes by about this much for each unit of change in the matrix.
    fn mixing_time(self, tilt: &RateTilt, direction: Direction) -> Result<f64, Unavailable> {
        let (generator, n, ln_v) = (self.generator(direction), self.rates.len(), &tilt.ln_vector);
        budget::spend((n * n) as f64 * budget::TRANSCENDENTAL)?;
        let mut tilted = DMatrix::from_fn(n, n, |i, j| {
            if i == j { 0.0 } else { (generator[(i, j)].ln() + ln_v[j] - ln_v[i]).exp() }
        });
        let stationary = crate::numeric::stationary::distribution(&tilted);
        let likeliest = if stationary.sum().is_finite() {
            stationary.imax()
        } else {
            (0..n).max_by(|&i, &j| self.rates[i].total_cmp(&self.rates[j])).unwrap_or(0)
        };
        tilted.row_mut(likeliest).fill(0.0);
        let (mut killing_rates, mut times) = (vec![0.0; n], vec![1.0; n]);
        (killing_rates[likeliest], times[likeliest]) = (1.0, 0.0);
        let Ok(factors) = Rates::dense(&tilted)?.eliminate(killing_rates) else {
            return Ok(f64::INFINITY);
        };
        factors.solve(&mut times);
        Ok(times.into_iter().fold(0.0, f64::max))
    }

    /// [`RateTilt::mean_rate`] in double-double arithmetic, for a positive gain.
    pub fn precise_mean_rate(self, gain: DoubleDouble) -> Result<DoubleDouble, Unavailable> {
        if self.is_constant() {
            return Ok(self.rates[0].into());
        }
        Ok(self.precise(gain, Direction::Forward)?.root / gain)
    }

    /// The stationary mean rate in double-double arithmetic, from a gain too small to matter.
    pub fn precise_mean(self) -> Result<DoubleDouble, Unavailable> {
        self.precise_mean_rate((1e-150 / self.peak()).into())
    }

    /// The right Perron vector, or for `Reversed` the left one.
    fn precise(self, gain: DoubleDouble, direction: Direction) -> Result<Perron, Unavailable> {
        let (generator, n) = (self.chain.matrix(), self.rates.len());
        let estimate = gain.value() * self.tilt(gain.value(), Direction::Reversed)?.mean_rate;
        let mut row_sums: Vec<DoubleDouble> = self.rates.iter().map(|&rate| gain * rate).collect();
        let (mut rates, mut scale) = (generator.transpose(), estimate);
        if direction == Direction::Reversed {
            for (i, j) in (0..n).flat_map(|i| (0..n).map(move |j| (i, j))).filter(|(i, j)| i != j) {
                row_sums[i] = row_sums[i] + generator[(j, i)] - generator[(i, j)];
            }
            (rates, scale) = (generator.clone(), estimate + generator.max());
        }
        let rates: Vec<DoubleDouble> = rates.iter().map(|&rate| rate.into()).collect();
        perron::solve(&rates, &row_sums, estimate, scale)
    }
}
