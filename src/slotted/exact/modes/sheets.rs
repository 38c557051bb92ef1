//! The characteristic equation of a mix, det(I − P e^(θ·step)) = 0, one eigenvalue at a time.
//!
//! With y = e^(θ·peak), a tilted source has an eigenvalue near (1 − d)y, as if it were on, and one
//! near 1 − a, as if it were off. So each joint state has an eigenvalue e^φ(θ) of its own: one
//! *sheet* of a many-valued function. The sheets meet along short cuts, where the two are about
//! equal.

use super::roots::Root;
use super::two_state::TwoState;
use crate::numeric::Unavailable;
use crate::numeric::budget::{self, TRANSCENDENTAL};
use crate::numeric::complex::{self, Complex};

pub struct Sheets {
    pub classes: Vec<TwoState>,
    pub capacity: f64,
    /// For each joint state, how many of each class are on.
    counts: Vec<Vec<usize>>,
    steps: Vec<f64>,
    /// ln(1 − a) and ln(1 − a − d) for each class.
    logarithms: Vec<(f64, f64)>,
}

/// A θ at which e^φ is 1 on the sheet of a `state`.
#[derive(Clone, Copy)]
pub struct MixRoot {
    pub theta: Complex,
    pub state: usize,
    /// Whether e^θ is real, so that the root is its own conjugate.
    pub is_real: bool,
}

/// One source's eigenvalues at some θ. Their product is (1 − a − d)y.
#[derive(Clone, Copy)]
pub struct Eigenvalues {
    ln_off: Complex,
    /// The derivative of `ln_off` in θ.
    slope: Complex,
    /// λ_on − (1 − a).
    lead: Complex,
}

impl Sheets {
    pub fn new(classes: Vec<TwoState>, capacity: f64) -> Result<Self, Unavailable> {
        let mut counts = vec![Vec::new()];
        for class in &classes {
            budget::spend(60.0 * counts.len() as f64 * (class.count + 1) as f64)?;
            let with = |earlier: Vec<usize>| {
                (0..=class.count).map(move |on| [&earlier[..], &[on]].concat())
            };
            counts = counts.into_iter().flat_map(with).collect();
        }
        let step = |counts: &Vec<usize>| {
            classes.iter().zip(counts).map(|(class, &on)| class.peak * on as f64).sum::<f64>()
                - capacity
        };
        let steps = counts.iter().map(step).collect();
        let logarithms =
            classes.iter().map(|it| ((-it.a).ln_1p(), (-it.a - it.d).ln_1p())).collect();
        Ok(Self { classes, capacity, counts, steps, logarithms })
    }

    pub fn len(&self) -> usize {
        self.steps.len()
    }

    pub fn counts(&self, state: usize) -> &[usize] {
        &self.counts[state]
    }

    pub fn step(&self, state: usize) -> f64 {
        self.steps[state]
    }

    /// The sums of the rising steps and of the falling ones, which count the roots with Re θ > 0
    /// and the others.
    pub fn phases(&self) -> [f64; 2] {
        [1.0, -1.0].map(|sign| self.steps.iter().map(|step| (sign * step).max(0.0)).sum())
    }

    /// The state in which each class is as in `state`, or else has its on and off sources
    /// exchanged.
    pub fn exchanged(&self, state: usize, is_exchanged: &dyn Fn(usize) -> bool) -> usize {
        let each = self.classes.iter().zip(self.counts(state)).enumerate();
        each.fold(0, |index, (place, (class, &on))| {
            index * (class.count + 1) + if is_exchanged(place) { class.count - on } else { on }
        })
    }

    /// ln P[the state is the same in the next slot, and no source has switched].
    pub fn ln_staying(&self, state: usize) -> f64 {
        let each = self.classes.iter().zip(self.counts(state));
        each.map(|(it, &on)| on as f64 * (-it.d).ln_1p() + (it.count - on) as f64 * (-it.a).ln_1p())
            .sum()
    }

    /// The cost of [`Self::eigenvalues`].
    pub fn evaluation_cost(&self) -> f64 {
        (10.0 * self.classes.len() as f64 + 2.0) * TRANSCENDENTAL
    }

    /// About what it costs to find one root.
    pub fn root_cost(&self) -> f64 {
        5.0 * self.evaluation_cost()
    }

    pub fn eigenvalues(&self, theta: Complex) -> Vec<Eigenvalues> {
        let of_class =
            |(&TwoState { a, d, peak, .. }, &(ln_staying, _)): (&TwoState, &(f64, f64))| {
                // Past this gain the result no longer changes, and squares would overflow.
                let growth =
                    complex::exp_m1(Complex::new((theta.re * peak).min(340.0), theta.im * peak));
                // With Δ the difference of the diagonal entries, each eigenvalue is σ from its entry,
                // where σ² + Δσ = ady. The smaller root is taken in a form that does not cancel.
                let difference = growth * (1.0 - d) + (a - d);
                let inverse = difference.inv();
                let relative = (growth + 1.0) * inverse;
                let root = complex::sqrt(relative * inverse * (4.0 * a * d) + 1.0);
                let shift = relative * (2.0 * a * d) / (root + 1.0);
                Eigenvalues {
                    ln_off: complex::ln_1p(-shift / (1.0 - a)) + ln_staying,
                    slope: relative * (shift * (1.0 - d) - a * d) * peak
                        / (root * (1.0 - a - shift)),
                    lead: difference + shift,
                }
            };
        self.classes.iter().zip(&self.logarithms).map(of_class).collect()
    }

    /// φ on the sheet of a state, and its derivative.
    pub fn exponent(&self, state: usize, theta: Complex, at: &[Eigenvalues]) -> (Complex, Complex) {
        let (mut value, mut slope) = (theta * self.steps[state], Complex::from(self.steps[state]));
        for (place, &on) in self.counts(state).iter().enumerate() {
            let more_off = self.classes[place].count as f64 - 2.0 * on as f64;
            value += at[place].ln_off * more_off + on as f64 * self.logarithms[place].1;
            slope += at[place].slope * more_off;
        }
        (value, slope)
    }

    /// For a real θ, whether the eigenvalue near 1 − a is the larger of a class's two.
    pub fn is_off_larger(at: &Eigenvalues) -> bool {
        at.lead.re < 0.0
    }

    /// Each class's part of a root, and φ' there.
    pub fn class_roots(&self, root: &MixRoot) -> (Vec<Root>, Complex) {
        let &MixRoot { theta, state, is_real } = root;
        let at = self.eigenvalues(theta);
        let of_class = |((class, &on), at): ((&TwoState, &usize), &Eigenvalues)| Root {
            order: class.count - on,
            theta,
            gain: theta * class.peak,
            growth: (theta * class.peak).exp(),
            excess: at.lead - class.a,
            is_real,
        };
        let roots = self.classes.iter().zip(self.counts(state)).zip(&at).map(of_class).collect();
        (roots, self.exponent(state, theta, &at).1)
    }
}
