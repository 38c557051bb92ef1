//! The tail of on-off sources as a sum of modes, weighted to fit the boundary conditions.

use super::modes::{self, BoundaryValues, Criteria, Layout, Mode, OnOffMix, OnOffSources, Scope};
use super::pass::Pass;
use super::tail::ExactTail;
use super::terms::{Geometric, Terms};
use crate::numeric::complex::{self, Complex};
use crate::numeric::logs::ln_sum;
use crate::numeric::{Unavailable, budget, dense};
use nalgebra::DMatrix;

/// 1.3 MB for one solved tail.
const MOST_MODES: usize = 40_000;
/// A mode is strong if its effect is above this fraction of that of all the modes.
const STRONG: f64 = 1e-9;
/// How often the first solve updates the weak modes.
const ROUNDS: usize = 3;

pub fn solve(sources: &OnOffSources, pass: Pass) -> Result<ExactTail, Unavailable> {
    let ln_size = |mode: &Mode| (mode.ln_source + mode.ln_mass - mode.ln_rising_norm).re;
    weighted(modes::select(sources, &criteria(ln_size, pass))?, &sources.depths(), pass)
}

pub fn solve_mix(mix: &OnOffMix, pass: Pass) -> Result<ExactTail, Unavailable> {
    // The source of a mix's mode can cancel by chance, and then says little about its weight.
    let ln_size = |mode: &Mode| mode.ln_source_bulk + (mode.ln_mass - mode.ln_rising_norm).re;
    weighted(mix.select(&criteria(ln_size, pass))?, &mix.depths(), pass)
}

fn criteria(ln_size: fn(&Mode) -> f64, pass: Pass) -> Criteria {
    let tolerance = pass.pick(1e-12, 1e-13);
    Criteria { from_level: 1.0, tolerance, ln_size, scope: Scope::AllOrders, most: MOST_MODES }
}

/// A mode's effect on the others is the square of its amplitude at the boundary. Only the strong
/// modes are solved for together. The weak ones take their weights from the sum of all the modes,
/// and the two groups are updated in turn, as in block Gauss-Seidel iteration.
///
/// The unknown of each mode is Δ = cN − B, where c is its weight, N its rising norm and B its
/// source. With A the products of distinct modes, (I + A N⁻¹)Δ = −A N⁻¹ B.
fn weighted(modes: Vec<Mode>, depths: &[usize], pass: Pass) -> Result<ExactTail, Unavailable> {
    let ln_least = ln_sum(modes.iter().map(Mode::ln_effect)) + pass.pick(STRONG, 0.3 * STRONG).ln();
    let is_one_system = are_few(&modes, depths);
    let is_strong =
        |mode: &Mode| is_one_system || mode.theta.im == 0.0 || mode.ln_effect() > ln_least;
    let (strong, weak): (Vec<Mode>, Vec<Mode>) = modes.into_iter().partition(is_strong);

    let layout = Layout::new(&strong)?;
    let alone = weights(&strong, &vec![Complex::ZERO; strong.len()]);
    let (matrix, side) = layout.boundary_system(&strong, depths, &alone)?;
    let factors = dense::Lu::new(matrix)?;
    let solve = |side: DMatrix<f64>| -> Result<Vec<Complex>, Unavailable> {
        let solution = factors.solve(side)?;
        Ok(layout.places.iter().map(|place| place.read_at(&solution, 0)).collect())
    };
    let mut of_strong = solve(side.clone())?;
    let mut of_weak: Vec<Complex> = weak.iter().map(|mode| -mode.ln_source.exp()).collect();

    let rounds = if weak.is_empty() { 0 } else { pass.pick(ROUNDS, ROUNDS + 1) };
    let mut weak_values = None::<BoundaryValues>;
    for round in 1..=rounds {
        let mut values = BoundaryValues::of_modes(&strong, &weights(&strong, &of_strong), depths)?;
        weak_values.iter().for_each(|others| values.add(others));
        budget::spend(values.cost() * weak.len() as f64)?;
        for (mode, correction) in weak.iter().zip(&mut of_weak) {
            // The values hold the mode's own part too, which its rising norm already counts.
            let own_part = -complex::exp_m1(mode.ln_norm - mode.ln_rising_norm);
            *correction = (mode.ln_source.exp() + *correction) * own_part - values.returning(mode);
        }
        if round < rounds {
            let values = BoundaryValues::of_modes(&weak, &weights(&weak, &of_weak), depths)?;
            budget::spend(values.cost() * strong.len() as f64)?;
            let mut side = side.clone();
            for (mode, place) in strong.iter().zip(&layout.places) {
                place.add(&mut side, 0, -values.returning(mode));
            }
            (of_strong, weak_values) = (solve(side)?, Some(values));
        }
    }
    let all = strong.iter().zip(of_strong).chain(weak.iter().zip(of_weak));
    let terms = all.map(|(mode, change)| Geometric::of_mode(mode, change, mode.ln_rising_norm));
    Ok(ExactTail::from_terms(Terms::new(terms.collect(), 1.0)?))
}

/// Whether one system for all the modes costs less than updating the weak ones, which takes time
/// in proportion to the falling phases. The limit is roughly where the two costs meet.
fn are_few(modes: &[Mode], depths: &[usize]) -> bool {
    let states = modes.iter().map(|mode| mode.falling.len()).max().unwrap_or(0);
    let phases: f64 = depths[..states].iter().map(|&depth| depth as f64).sum();
    modes.len() as f64 <= (2.5 * phases.sqrt()).clamp(70.0, 300.0)
}

/// c = (B + Δ)/N for each mode. B and N may each be beyond the range of doubles.
fn weights(modes: &[Mode], corrections: &[Complex]) -> Vec<Complex> {
    let weight = |(mode, correction): (&Mode, &Complex)| {
        (mode.ln_source - mode.ln_rising_norm).exp() + correction * (-mode.ln_rising_norm).exp()
    };
    modes.iter().zip(corrections).map(weight).collect()
}
