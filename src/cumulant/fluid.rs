//! K_t(θ) of a fluid source, net of its mean input.

use super::jet::Jet;
use super::moments::Moments;
use super::peak_work::PeakWork;
use super::powers::MatrixPower;
use super::rate_tilt::RateModulated;
use super::scaled_matrix::ScaledMatrix;
use crate::model::{MarkovFluid, OnOffFluid};
use crate::numeric::extended_float::{Extended, Mantissa};
use crate::numeric::logs::ln_sum;
use crate::numeric::{Unavailable, budget};

/// A step is short enough to expect at most this many jumps of the uniformised chain. The series
/// below then leaves out less than 1e-17.
const JUMPS_PER_STEP: f64 = 0.25;
const SERIES_TERMS: u32 = 12;

pub fn modulated(source: &MarkovFluid) -> RateModulated<'_> {
    RateModulated { chain: source.chain(), rates: source.rates() }
}

/// With u > 0 and −w < 0 the eigenvalues of t(G + θ diag(R − mean)), the moment generating function
/// is (w e^u + u e^(−w))/(u + w). It is written so that no term cancels another.
pub fn on_off_moments(source: OnOffFluid, time: f64, theta: f64) -> Moments {
    let (switching, most) = (source.on_rate() + source.off_rate(), source.peak() * time);
    let (on, off) = (source.on_rate() / switching, source.off_rate() / switching);
    if !(theta * most < 1e100) {
        return Moments::OVERFLOW;
    }
    let tilt = Jet(theta * most, 1.0, 0.0);
    let (product, difference) = (tilt * tilt * (on * off), tilt * (on - off) + switching * time);
    let sum = (difference * difference + product * 4.0).sqrt();
    let (rising, falling) = if difference.0 > 0.0 {
        let falling = (sum + difference) * 0.5;
        (product / falling, falling)
    } else {
        let rising = (sum - difference) * 0.5;
        (rising, product / rising)
    };
    let Jet(cumulant, mean, variance) = if rising.0 < 200.0 {
        let terms = falling * rising.exp_remainder() + rising * (falling * -1.0).exp_remainder();
        (terms / sum).ln_1p()
    } else {
        rising + ((falling + rising * (sum * -1.0).exp()) / sum).ln()
    };
    Moments { cumulant, mean: mean * most, variance: variance * most * most }
}

/// ln π exp(t(G + θ diag R)) 1 − θ·mean·t, by scaling and squaring.
pub fn chain_moments(source: &MarkovFluid, time: f64, theta: f64) -> Result<Moments, Unavailable> {
    let least = least_rate(source);
    let rates: Vec<f64> = source.rates().iter().map(|rate| rate - least).collect();
    let peak = rates.iter().copied().fold(0.0, f64::max);
    if peak == 0.0 {
        return Ok(Moments::default());
    }
    if !(theta * peak * time < 1e100) {
        return Ok(Moments::OVERFLOW);
    }
    let jumps = (-source.chain().matrix().min() + theta * peak) * time;
    let squarings = (jumps / JUMPS_PER_STEP).log2().ceil().max(0.0);
    let mut power = MatrixPower::new(short_step(source, &rates, time / squarings.exp2(), theta)?);
    for _ in 0..squarings as u32 {
        power = power.times(&power)?;
    }
    let gross = MatrixPower::stationary(source.chain()).times(&power)?.moments();
    let mean_work = source.chain().mean_of(rates) * time;
    Ok(Moments {
        cumulant: gross.cumulant - theta * mean_work,
        mean: gross.mean - mean_work,
        ..gross
    })
}

/// The rate that the source never falls below. It is left out of all sums, which it would swamp.
pub fn least_rate(source: &MarkovFluid) -> f64 {
    source.rates().iter().copied().fold(f64::INFINITY, f64::min)
}

/// exp(`step`·(G + θ diag R)) with its derivatives in θ, by uniformisation: it is e^(−ν) e^B for the
/// nonnegative matrix B = `step`·(G + θ diag R) + νI.
fn short_step(
    source: &MarkovFluid,
    rates: &[f64],
    step: f64,
    theta: f64,
) -> Result<ScaledMatrix<Jet>, Unavailable> {
    let (generator, n) = (source.chain().matrix(), rates.len());
    let fastest = -generator.min();
    let mut entries = Vec::new();
    for i in 0..n {
        let stay = step * (fastest + generator[(i, i)] + theta * rates[i]);
        entries.push((i, i, Jet(stay, step * rates[i], 0.0)));
        let onward = (0..n).filter(|&j| generator[(i, j)] > 0.0);
        entries.extend(onward.map(|j| (i, j, Jet::ONE * (step * generator[(i, j)]))));
    }
    budget::spend(f64::from(SERIES_TERMS) * (4 * (entries.len() + n) * (n + 1) + 60) as f64)?;

    // Beside each term Bᵐ/m! go its row sums less νᵐ/m!, so that a small θ keeps its digits.
    let identity = |at: usize| if at / n == at % n { Jet::ONE } else { Jet::ZERO };
    let mut term: Vec<Jet> = (0..n * n).map(identity).collect();
    let (mut series, mut untilted) = (term.clone(), 1.0);
    let (mut excess_term, mut excess) = (vec![0.0; n], vec![0.0; n]);
    let (mut next, mut next_excess) = (term.clone(), excess.clone());
    for order in (1..=SERIES_TERMS).map(f64::from) {
        next.fill(Jet::ZERO);
        for (first, rate) in next_excess.iter_mut().zip(rates) {
            *first = untilted * step * theta * rate / order;
        }
        for &(i, j, entry) in &entries {
            let entry = entry * (1.0 / order);
            entry.add_multiple_to(&mut next[i * n..][..n], &term[j * n..][..n]);
            next_excess[i] += entry.0 * excess_term[j];
        }
        (term, next, excess_term, next_excess) = (next, term, next_excess, excess_term);
        untilted = untilted * step * fastest / order;
        series.iter_mut().zip(&term).for_each(|(sum, &term)| *sum = *sum + term);
        excess.iter_mut().zip(&excess_term).for_each(|(sum, term)| *sum += term);
    }
    let fractions = series.chunks(n).flat_map(|row| {
        let inverse = 1.0 / row.iter().map(|entry| entry.0).sum::<f64>();
        row.iter().map(move |&entry| Extended::new(entry * inverse))
    });
    let discount = (-step * fastest).exp();
    let ln_sums = excess.iter().map(|excess| (discount * excess).ln_1p());
    Ok(ScaledMatrix::new(ln_sums.collect(), fractions.collect()))
}

/// The work of staying at the peak rate throughout. Its probability leaves out paths that change
/// between two states of that rate.
pub fn peak_work(source: &MarkovFluid, time: f64) -> PeakWork {
    let (chain, rates, peak) = (source.chain(), source.rates(), modulated(source).peak());
    let work = chain.mean_of(rates.iter().map(|rate| peak - rate)) * time;
    let staying = |j: usize| chain.stationary()[j].ln() + chain.matrix()[(j, j)] * time;
    let at_peak = (0..rates.len()).filter(|&j| rates[j] == peak);
    PeakWork { work, ln_probability: if work > 0.0 { ln_sum(at_peak.map(staying)) } else { 0.0 } }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::testing::assert_close;

    #[test]
    fn the_on_off_closed_form_agrees_with_the_matrix_exponential() {
        for (on_rate, off_rate) in [(0.4, 0.6), (1e-6, 5e3), (70.0, 0.1)] {
            let source = OnOffFluid::new(on_rate, off_rate, 2.5e10).unwrap();
            for time in [1e-9, 0.3, 40.0] {
                for theta in [0.01, 1.0, 8.0].map(|tilt| tilt / (source.peak() * time)) {
                    let closed = on_off_moments(source, time, theta);
                    let general = chain_moments(&source.to_markov(), time, theta).unwrap();
                    assert_close(general.cumulant, closed.cumulant, 1e-6);
                    assert_close(general.mean, closed.mean, 1e-6);
                    assert_close(general.variance, closed.variance, 1e-8);
                }
            }
        }
    }
}
