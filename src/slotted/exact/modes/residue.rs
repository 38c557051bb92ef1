//! The weight of a mode from the solution's values next to an empty queue. Those values fix the
//! tail's generating function, so the weight is a residue and needs no linear solve.

use super::profile::Mode;
use crate::numeric::complex::Complex;
use crate::numeric::slices::{add_multiple, dot_in_lanes};
use crate::numeric::{Unavailable, budget};

/// For each falling state, from the shortest step n_j on, √π_j f_j(b) at b = n_j + 1, …, 0.
pub struct BoundaryValues(pub Vec<Vec<f64>>);

impl BoundaryValues {
    /// Those of a weighted sum of modes. `depths` says how far each falling state falls.
    pub fn of_modes(
        modes: &[Mode],
        weights: &[Complex],
        depths: &[usize],
    ) -> Result<Self, Unavailable> {
        let states = modes.iter().map(|mode| mode.falling.len()).max().unwrap_or(0);
        let phases: f64 = depths[..states].iter().map(|&depth| depth as f64).sum();
        budget::spend((1.5 * phases + 4.0 * depths[states - 1] as f64) * modes.len() as f64)?;
        let mut values: Vec<Vec<f64>> = depths[..states].iter().map(|&n| vec![0.0; n]).collect();
        for (mode, weight) in modes.iter().zip(weights) {
            let [real, imaginary] = powers(mode, depths[states - 1]);
            for (values, entry) in values.iter_mut().zip(&mode.falling) {
                let amplitude = weight * entry * mode.copies();
                if amplitude.l1_norm() > 1e-150 {
                    add_multiple(values, amplitude.re, &real);
                    add_multiple(values, -amplitude.im, &imaginary);
                }
            }
        }
        Ok(Self(values))
    }

    /// Adds those of another sum of modes.
    pub fn add(&mut self, other: &Self) {
        for (state, theirs) in other.0.iter().enumerate() {
            match self.0.get_mut(state) {
                Some(own) => add_multiple(own, 1.0, theirs),
                None => self.0.push(theirs.clone()),
            }
        }
    }

    /// The cost of [`Self::returning`].
    pub fn cost(&self) -> f64 {
        let longest = self.0.last().map_or(0, Vec::len);
        self.0.iter().map(|values| 1.5 * values.len() as f64 + 4.0).sum::<f64>()
            + 4.0 * longest as f64
    }

    /// What these values take from a mode's source.
    pub fn returning(&self, mode: &Mode) -> Complex {
        let mut powers = powers(mode, self.0.last().map_or(0, Vec::len));
        powers.iter_mut().for_each(|parts| parts.reverse());
        let of_state = |(values, entry): (&Vec<f64>, &Complex)| {
            let with = |parts: &[f64]| {
                let length = values.len().min(parts.len());
                dot_in_lanes(&values[values.len() - length..], &parts[parts.len() - length..])
            };
            entry * Complex::new(with(&powers[0]), with(&powers[1]))
        };
        self.0.iter().zip(&mode.falling).map(of_state).sum()
    }
}

/// The real and the imaginary parts of e^(−θ), e^(−2θ), …, for as long as they matter.
fn powers(mode: &Mode, most: usize) -> [Vec<f64>; 2] {
    let (shrink, mut parts) = ((-mode.theta).exp(), [(); 2].map(|()| Vec::with_capacity(most)));
    let next = |power: &Complex| Some(power * shrink).filter(|next| next.l1_norm() > 1e-100);
    for power in std::iter::successors(Some(shrink), next).take(most) {
        parts[0].push(power.re);
        parts[1].push(power.im);
    }
    parts
}
