//! Cumulants of sources in continuous time, all net of the mean input.

use super::fluid;
use super::moments::Moments;
use super::rate_tilt::{Direction, LARGEST_GAIN, RateTilt, two_state_tilt};
use crate::model::{
    ContinuousLink, ContinuousSource, MarkovFluid, Poisson, SizeDistribution, Traffic,
};
use crate::numeric::Unavailable;
use crate::numeric::budget::{self, TRANSCENDENTAL};
use crate::numeric::checked_root::{CheckedRoot, Equation};
use crate::numeric::double_double::DoubleDouble;
use crate::numeric::logs::{exp_remainder, exp_remainder_and_derivatives, ln_sum};

pub(super) fn moments(
    source: &ContinuousSource,
    time: f64,
    theta: f64,
) -> Result<Moments, Unavailable> {
    let gaussian = |variance: f64| Moments {
        cumulant: theta * theta * variance / 2.0,
        mean: theta * variance,
        variance,
    };
    Ok(match source {
        ContinuousSource::OrnsteinUhlenbeck(source) => {
            let scale = source.rate_std * source.correlation_time;
            gaussian(2.0 * scale * scale * exp_remainder(-time / source.correlation_time))
        }
        ContinuousSource::FractionalBrownian(source) => {
            gaussian(source.variance * time.powf(2.0 * source.hurst))
        }
        ContinuousSource::Poisson(source) => jobs(source, time, theta),
        ContinuousSource::OnOffFluid(source) => fluid::on_off_moments(*source, time, theta),
        ContinuousSource::MarkovFluid(source) => match source.to_on_off() {
            Some(source) => fluid::on_off_moments(source, time, theta),
            None => fluid::chain_moments(source, time, theta)?,
        },
    })
}

fn jobs(source: &Poisson, time: f64, theta: f64) -> Moments {
    let (count, size, x) = (source.rate * time, source.size, theta * source.size);
    let [cumulant, mean, variance] = match source.size_distribution {
        SizeDistribution::Fixed => exp_remainder_and_derivatives(x),
        SizeDistribution::Exponential if x >= 1.0 => return Moments::OVERFLOW,
        SizeDistribution::Exponential => {
            let boost = 1.0 / (1.0 - x);
            [x * x * boost, x * (2.0 - x) * boost * boost, 2.0 * boost.powi(3)]
        }
    };
    Moments {
        cumulant: count * cumulant,
        mean: count * size * mean,
        variance: count * size * size * variance,
    }
}

/// c(θ)/θ less the mean, for θ > 0. Long memory makes it infinite, and negative correlation makes it 0.
fn excess_bandwidth(source: &ContinuousSource, theta: f64) -> Result<f64, Unavailable> {
    let gain = theta.min(LARGEST_GAIN);
    match source {
        ContinuousSource::OrnsteinUhlenbeck(source) => {
            Ok(source.rate_std.powi(2) * source.correlation_time * theta)
        }
        ContinuousSource::FractionalBrownian(source) if source.hurst > 0.5 => Ok(f64::INFINITY),
        ContinuousSource::FractionalBrownian(source) if source.hurst < 0.5 => Ok(0.0),
        ContinuousSource::FractionalBrownian(_) | ContinuousSource::Poisson(_) => {
            Ok(moments(source, 1.0, theta)?.cumulant / theta)
        }
        ContinuousSource::OnOffFluid(on_off) => {
            let [_, on] = two_state_tilt(on_off.on_rate(), on_off.off_rate(), gain * on_off.peak());
            Ok(on * on_off.peak() - source.mean())
        }
        ContinuousSource::MarkovFluid(chain) => {
            Ok(fluid::modulated(chain).tilt(gain, Direction::Reversed)?.mean_rate - source.mean())
        }
    }
}

/// Σ L_i c_i(θ)/θ, less the mean input.
pub fn total_excess_bandwidth(link: &ContinuousLink, theta: f64) -> Result<f64, Unavailable> {
    budget::spend(link.classes().len() as f64 * 8.0 * TRANSCENDENTAL)?;
    link.active().try_fold(0.0, |sum, class| {
        Ok(sum + class.count as f64 * excess_bandwidth(&class.source, theta)?)
    })
}

fn precise_mean(source: &ContinuousSource) -> Result<DoubleDouble, Unavailable> {
    Ok(match source {
        ContinuousSource::OrnsteinUhlenbeck(_) | ContinuousSource::FractionalBrownian(_) => {
            source.mean().into()
        }
        ContinuousSource::Poisson(source) => DoubleDouble::product(source.rate, source.size),
        ContinuousSource::OnOffFluid(source) => {
            let switching = DoubleDouble::new(source.on_rate()) + source.off_rate();
            DoubleDouble::product(source.on_rate(), source.peak()) / switching
        }
        ContinuousSource::MarkovFluid(source) => fluid::modulated(source).precise_mean()?,
    })
}

/// The capacity less the mean input, with all its digits however near the load is to 1.
pub fn spare_capacity(link: &ContinuousLink) -> Result<f64, Unavailable> {
    let rough = link.capacity() - link.mean();
    if rough.abs() > 1e-3 * link.capacity() {
        return Ok(rough);
    }
    let mut spare = DoubleDouble::new(link.capacity());
    for class in link.active() {
        spare = spare - precise_mean(&class.source)? * class.count as f64;
    }
    Ok(spare.value())
}

fn has_hurst(link: &ContinuousLink, test: fn(f64) -> bool) -> bool {
    link.active().any(
        |class| matches!(class.source, ContinuousSource::FractionalBrownian(source) if test(source.hurst)),
    )
}

pub(super) fn refuse_long_memory(link: &ContinuousLink) -> Result<(), Unavailable> {
    if has_hurst(link, |hurst| hurst > 0.5) {
        return Err(Unavailable::does_not_apply(
            "Effective bandwidth does not apply in the long run: with a Hurst parameter above 1/2 \
             the variance grows faster than time, so the tail falls more slowly than any \
             exponential and the decay rate is 0.",
        ));
    }
    Ok(())
}

/// δ: 0 under long memory or overload, and infinite if the tail falls faster than any exponential.
pub fn decay_rate(link: &ContinuousLink) -> Result<f64, Unavailable> {
    if !link.is_stable() || has_hurst(link, |hurst| hurst > 0.5) {
        Ok(0.0)
    } else if is_faster_than_exponential(link) {
        Ok(f64::INFINITY)
    } else {
        finite_decay_rate(link)
    }
}

/// δ of a stable link, for a method that needs it to be positive and finite.
pub fn finite_decay_rate(link: &ContinuousLink) -> Result<f64, Unavailable> {
    Ok(Decay::of(link)?.rate())
}

/// Whether the effective bandwidth stays within the capacity at every θ.
fn is_faster_than_exponential(link: &ContinuousLink) -> bool {
    let limit = |source: &ContinuousSource| match source {
        ContinuousSource::FractionalBrownian(source) if source.hurst < 0.5 => source.mean,
        ContinuousSource::FractionalBrownian(_)
        | ContinuousSource::OrnsteinUhlenbeck(_)
        | ContinuousSource::Poisson(_)
        | ContinuousSource::OnOffFluid(_)
        | ContinuousSource::MarkovFluid(_) => source.peak(),
    };
    let total: f64 = link.active().map(|class| class.count as f64 * limit(&class.source)).sum();
    total <= link.capacity() * (1.0 + ContinuousSource::ROUNDING)
}

/// A positive and finite δ, and the fluid sources' Perron vectors there. Both are accurate, or else
/// refused.
pub struct Decay<'a> {
    link: &'a ContinuousLink,
    root: CheckedRoot<'a>,
}

impl<'a> Decay<'a> {
    /// For a stable link.
    pub fn of(link: &'a ContinuousLink) -> Result<Self, Unavailable> {
        refuse_long_memory(link)?;
        if is_faster_than_exponential(link) {
            return Err(Unavailable::does_not_apply(
                "The tail falls faster than any exponential, so there is no finite decay rate.",
            ));
        }
        // For one fluid source δ is of the order of its switching rate over its peak.
        let scales = link
            .active()
            .filter_map(|class| class.source.as_fluid())
            .map(|source| -source.chain().matrix().min() / fluid::modulated(&source).peak());
        let guess = scales.filter(|scale| scale.is_normal()).reduce(f64::min).unwrap_or(1.0);
        Ok(Self { link, root: CheckedRoot::find(Box::new(Bandwidth(link)), guess)? })
    }

    pub fn rate(&self) -> f64 {
        self.root.value()
    }

    /// One of the link's fluid sources, tilted by δ.
    pub fn tilt(
        &self,
        source: &MarkovFluid,
        direction: Direction,
    ) -> Result<RateTilt, Unavailable> {
        fluid::modulated(source).tilt_at_root(&self.root, |theta| theta, direction)
    }

    /// The limit of t·c(δ) − K_t(δ), summed over the sources.
    pub fn offset(&self) -> Result<f64, Unavailable> {
        refuse_curved_asymptote(self.link)?;
        let of_fluid = |source: &MarkovFluid| {
            let forward = self.tilt(source, Direction::Forward)?.ln_vector;
            let reversed = self.tilt(source, Direction::Reversed)?.ln_vector;
            let (stationary, states) = (source.chain().stationary(), 0..forward.len());
            // Both vectors have mean 1, so the mean of their product is 1 plus their covariance.
            if forward.iter().chain(&reversed).all(|&ln| ln < 1.0) {
                let products = states.map(|j| forward[j].exp_m1() * reversed[j].exp_m1());
                return Ok(source.chain().mean_of(products).ln_1p());
            }
            Ok(ln_sum(states.map(|j| stationary[j].ln() + forward[j] + reversed[j])))
        };
        self.link.active().try_fold(0.0, |sum, class| {
            let of_one = match &class.source {
                ContinuousSource::OrnsteinUhlenbeck(source) => {
                    (self.rate() * source.rate_std * source.correlation_time).powi(2)
                }
                ContinuousSource::FractionalBrownian(_) | ContinuousSource::Poisson(_) => 0.0,
                ContinuousSource::OnOffFluid(source) => of_fluid(&source.to_markov())?,
                ContinuousSource::MarkovFluid(source) => of_fluid(source)?,
            };
            Ok(sum + class.count as f64 * of_one)
        })
    }
}

pub fn refuse_curved_asymptote(link: &ContinuousLink) -> Result<(), Unavailable> {
    if has_hurst(link, |hurst| hurst != 0.5) {
        return Err(Unavailable::does_not_apply(
            "With a Hurst parameter other than 1/2 the shape function has no straight asymptote.",
        ));
    }
    Ok(())
}

/// The effective bandwidth of a link's traffic over its capacity, less 1.
struct Bandwidth<'a>(&'a ContinuousLink);

impl Equation for Bandwidth<'_> {
    fn rough(&self, theta: f64) -> Result<f64, Unavailable> {
        let spare = self.0.capacity() - self.0.mean();
        Ok((total_excess_bandwidth(self.0, theta)? - spare) / self.0.capacity())
    }

    fn precise(&self, theta: DoubleDouble) -> Result<f64, Unavailable> {
        let mut sum = -DoubleDouble::new(self.0.capacity());
        for class in self.0.active() {
            let bandwidth = match class.source.as_fluid() {
                Some(source) => fluid::modulated(&source).precise_mean_rate(theta)?,
                // This excess is at least proportional to θ, so its rounding hardly moves the root.
                None => match excess_bandwidth(&class.source, theta.value())? {
                    excess if excess > 1e200 => return Ok(f64::INFINITY),
                    excess => precise_mean(&class.source)? + excess,
                },
            };
            sum = sum + bandwidth * class.count as f64;
        }
        Ok(sum.value() / self.0.capacity())
    }
}
