//! A mode's eigenvector, and the sums over it that fix the mode's weight.
//!
//! With z = e^θ and n_j the step in state j, the numbers Y_j = π_j h_j z^(−n_j) are the
//! coefficients of (t + α)^(L−k) (t + β)^k, where β = −(a + e)/a and αβ = −d e^(θ·peak)/a.

use super::roots::Root;
use super::sources::OnOffSources;
use super::two_state::TwoState;
use crate::numeric::complex::{self, Complex, Series, inverse};
use crate::numeric::logs::ln_choose;
use crate::numeric::slices::greater;

/// Entries of the eigenvector this far below its largest are dropped.
const NEGLIGIBLE: f64 = 1e-18;
/// A sum that has cancelled by more than this logarithm is also taken from the falling side.
const LN_CANCELLED: f64 = 5.0;

/// Its fields share one arbitrary scale. Logarithms are complex, and π is relative to the anchor's.
pub struct Mode {
    pub theta: Complex,
    pub is_real: bool,
    /// Σ Y_j, times the anchor's probability: what a unit of the mode adds to the tail.
    pub ln_mass: Complex,
    /// Σ Y_j (z^(n_j) − 1)/(z − 1) over rising states.
    pub ln_source: Complex,
    /// The same sum with nothing cancelled.
    pub ln_source_bulk: f64,
    /// Σ n_j Y_j² z^(n_j − 1)/π_j over rising states.
    pub ln_rising_norm: Complex,
    /// The same over all states.
    pub ln_norm: Complex,
    /// Y_j/√π_j from the anchor downwards, for as long as it matters.
    pub falling: Vec<Complex>,
    /// Each class's part of the root.
    pub(super) roots: Vec<Root>,
}

impl Mode {
    pub fn cost(sources: &OnOffSources) -> f64 {
        26.0 * sources.count as f64 + 600.0
    }

    /// The logarithm of about the square of its amplitude next to an empty queue, which is how
    /// much it affects the other modes.
    pub fn ln_effect(&self) -> f64 {
        self.ln_source_bulk + (self.ln_source - self.ln_rising_norm).re
    }

    /// How many modes it stands for, since its conjugate is not listed.
    pub fn copies(&self) -> f64 {
        if self.is_real { 1.0 } else { 2.0 }
    }

    /// θ·peak, less full turns, for a single class.
    pub fn gain(&self) -> Complex {
        self.roots[0].gain
    }

    /// For each state j, Y_j/√π_j over the same for the state before.
    pub fn entry_ratios(&self, sources: &OnOffSources) -> Vec<Complex> {
        let (ratios, _) = ratios(&sources.class(), self.roots[0]);
        ratios.iter().zip(&sources.odds).map(|(ratio, odds)| ratio * odds.sqrt()).collect()
    }

    pub fn new(sources: &OnOffSources, root: Root) -> Self {
        let (class, count) = (sources.class(), sources.count);
        let (alpha, beta) = factors(&class, root);
        let (ratios, centre) = ratios(&class, root);
        let (falling, ln_scale) = falling_side(sources, &ratios, centre);
        let (top, source, rising_norm) = rising_side(sources, root, &ratios);

        let (ln_sum, ln_square) = ln_totals(&class, root);
        let (plus, minus) = ((count - root.order) as f64, root.order as f64);
        let ln_top = top.ln_term() - ln_scale;
        let ln_mass = ln_top + ln_sum;
        let gap = alpha - beta;
        let drift =
            (minus * alpha - plus * beta) / gap * sources.peak as f64 - sources.capacity as f64;
        let ln_square = ln_square - root.theta * (sources.capacity + 1) as f64;
        let ln_probability = class.ln_probability(sources.anchor());
        let [(ln_source, ln_source_bulk), (ln_rising_norm, ln_norm_bulk)] =
            [source, rising_norm].map(|sum| (sum.ln_sum(), sum.ln_bulk()));
        let mut mode = Self {
            theta: root.theta,
            is_real: root.is_real,
            ln_mass: ln_mass + ln_probability,
            ln_source: ln_source - ln_scale,
            ln_source_bulk: ln_source_bulk - ln_scale,
            ln_rising_norm: ln_rising_norm - 2.0 * ln_scale,
            ln_norm: ln_square + drift.ln() + 2.0 * ln_top + ln_probability,
            falling,
            roots: vec![root],
        };
        let has_cancelled = |ln_sum: Complex, ln_bulk: f64| ln_bulk > ln_sum.re + LN_CANCELLED;
        if has_cancelled(ln_source, ln_source_bulk) || has_cancelled(ln_rising_norm, ln_norm_bulk) {
            let (other_source, other_norm) = falling_sums(sources, root, &ratios);
            if other_source.ln_bulk() < ln_source_bulk {
                mode.ln_source = other_source.ln_sum() - ln_scale;
                mode.ln_source_bulk = other_source.ln_bulk() - ln_scale;
            }
            let ln_bulk = other_norm.ln_bulk().max(mode.ln_norm.re + 2.0 * ln_scale);
            if ln_bulk < ln_norm_bulk {
                let ln_unit = ln_bulk - 2.0 * ln_scale;
                let sum = (mode.ln_norm - ln_unit).exp() + (other_norm.ln_sum() - ln_bulk).exp();
                mode.ln_rising_norm = sum.ln() + ln_unit;
            }
        }
        mode
    }
}

/// ln Σ Y_j and ln Σ Y_j² e^(jθ·peak)/π_j over all of a class's states, for Y_L = 1. These closed
/// forms are free of cancellation.
pub fn ln_totals(class: &TwoState, root: Root) -> (Complex, Complex) {
    let (&TwoState { a, d, count, .. }, (alpha, beta)) = (class, factors(class, root));
    let (plus, minus, gap) = ((count - root.order) as f64, root.order as f64, alpha - beta);
    let ln_square = plus * (alpha * gap).ln() + minus * (-beta * gap).ln()
        - ln_choose(count as u64, root.order as u64)
        + count as f64 * (a / d).ln_1p();
    (plus * complex::ln_1p(alpha) + minus * (-root.excess / a).ln(), ln_square)
}

/// α and β.
pub fn factors(&TwoState { a, d, .. }: &TwoState, root: Root) -> (Complex, Complex) {
    (d * root.growth / (a + root.excess), -(a + root.excess) / a)
}

/// Y_j/Y_(j−1) for each j, and the state at which the mode is centred.
///
/// The three-term recurrence is stable only towards the centre, so it is run from both ends and
/// joined where the two agree best.
pub fn ratios(sources: &TwoState, root: Root) -> (Vec<Complex>, usize) {
    let (alpha, beta) = factors(sources, root);
    let (a_alpha, a_beta) = (sources.a * alpha, sources.a * beta);
    let count = sources.count;
    let (all, k, dy) = (count as f64, root.order as f64, sources.d * root.growth);
    let lower = |j: f64| (all - j + 1.0) * sources.a;
    let diagonal = |j: f64| (all - k - j) * a_beta + (k - j) * a_alpha;
    let least = f64::EPSILON * (a_alpha.l1_norm() + a_beta.l1_norm());
    let nonzero = |pivot: Complex| if pivot == Complex::ZERO { least.into() } else { pivot };

    let mut ratios = vec![Complex::ZERO; count + 2];
    let mut pivots = vec![nonzero(diagonal(0.0)); count + 1];
    // One loop for both directions lets their divisions overlap.
    for (up, down) in (1..=count).zip((1..=count).rev()) {
        let (i, j) = (up as f64, down as f64);
        pivots[up] = nonzero(diagonal(i) - dy * (lower(i) * i) * inverse(pivots[up - 1]));
        ratios[down] =
            -lower(j) * inverse(nonzero(diagonal(j) + dy * (j + 1.0) * ratios[down + 1]));
    }
    let misfits = (0..=count).map(|j| (pivots[j] + dy * (j + 1) as f64 * ratios[j + 1]).l1_norm());
    let best = |best: (usize, f64), next: (usize, f64)| if next.1 < best.1 { next } else { best };
    let (centre, _) = misfits.enumerate().fold((0, f64::INFINITY), best);
    let factor = -inverse(dy);
    for j in 1..=centre {
        ratios[j] = pivots[j - 1] * factor * (j as f64).recip();
    }
    (ratios, centre)
}

/// Y_j/√π_j from the anchor down, scaled to a largest entry of 1, and the logarithm of that scale.
fn falling_side(sources: &OnOffSources, ratios: &[Complex], centre: usize) -> (Vec<Complex>, f64) {
    let (mut entry, mut largest) = (Complex::ONE, 1.0f64);
    let mut entries = Vec::with_capacity(sources.anchor().min(200) + 1);
    entries.push(entry);
    for j in (1..=sources.anchor()).rev() {
        entry *= inverse(ratios[j] * sources.odds[j].sqrt());
        if j < centre && entry.l1_norm() < NEGLIGIBLE * largest {
            break;
        }
        largest = greater(largest, entry.l1_norm());
        entries.push(entry);
    }
    let scale = largest.recip();
    entries.iter_mut().for_each(|entry| *entry *= scale);
    (entries, largest.ln())
}

/// Y_L, the source and the rising norm, for Y = 1 at the anchor.
fn rising_side(sources: &OnOffSources, root: Root, ratios: &[Complex]) -> (Series, Series, Series) {
    let anchor = sources.anchor();
    let (y, step) = (root.growth, sources.step(anchor) as f64);
    let mut top = Series::new(Complex::ONE);
    let mut source = Series::new((root.theta * (step - 1.0)).exp());
    let mut norm = source;
    // `run` is 1 + 1/z + … + 1/z^(n_j − 1).
    let per_unit = complex::exp_m1(-root.theta).inv();
    let (per_peak, shrink) = (complex::exp_m1(-root.gain) * per_unit, y.inv());
    let mut run = complex::exp_m1(-root.theta * sources.step(anchor + 1) as f64) * per_unit;
    for (j, &ratio) in ratios.iter().enumerate().take(sources.count + 1).skip(anchor + 1) {
        let growth = ratio * y;
        top.advance(ratio);
        source.advance(growth);
        source.add(run);
        norm.advance(growth * (ratio * sources.odds[j]));
        norm.add((sources.step(j) as f64).into());
        run = per_peak + run * shrink;
    }
    (top, source, norm)
}

/// Minus the falling states' parts of the source and of the norm, for Y = 1 at the anchor.
///
/// The source sums to 0 over all states, and the norm has a closed form. For an oscillating mode
/// these terms are far smaller than those of the rising states.
fn falling_sums(sources: &OnOffSources, root: Root, ratios: &[Complex]) -> (Series, Series) {
    let step = sources.step(sources.anchor()) as f64;
    let mut source = Series::new(-complex::exp_m1(root.theta).inv());
    let mut norm = Series::new((root.theta * (step - 1.0)).exp());
    let (shrink, shift) = (inverse(root.growth), complex::exp_m1(-root.gain));
    let mut change = complex::exp_m1(root.theta * step);
    for j in (0..=sources.anchor()).rev() {
        source.add(change);
        norm.add((-sources.step(j) as f64).into());
        if j > 0 {
            let ratio = inverse(ratios[j]);
            source.advance(ratio);
            norm.advance(ratio * shrink * (ratio / sources.odds[j]));
            change = change * shrink + shift;
        }
    }
    (source, norm)
}
