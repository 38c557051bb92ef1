//! The closed forms that can take over from the table: a geometric decay, or for equal on-off
//! sources a sum of modes, weighted by the iteration's values next to an empty queue.
//!
//! The sum of modes may be useless at small levels, so it is used only where it meets the table.

use super::sweeps::Sweeps;
use crate::numeric::extended_float::ExtendedFloat;
use crate::numeric::{Unavailable, budget};
use crate::slotted::exact::modes::{self, BoundaryValues, Criteria, Mode, OnOffSources, Scope};
use crate::slotted::exact::terms::{Geometric, Terms};
use crate::slotted::joint::Walk;

/// A closed form must match the table this closely, over the last part of it.
const MATCH: f64 = 3e-11;
const MATCHED_FRACTION: f64 = 0.3;
/// 640 kB for one solved tail.
const MOST_MODES: usize = 20_000;
/// A sum of modes that cancels by more than this logarithm cannot match the table.
const LN_MOST_CANCELLATION: f64 = 10.0;

fn is_match(ln_tail: f64, other: f64) -> bool {
    (ln_tail - other).abs() <= MATCH + 16.0 * f64::EPSILON * ln_tail.abs()
}

/// Whether the end of the table is its last period over and over, falling at `decay`.
pub fn repeats(
    table: &[f64],
    longest_step: usize,
    period: usize,
    decay: f64,
) -> Result<bool, Unavailable> {
    let span = (MATCHED_FRACTION * table.len() as f64) as usize;
    if span < longest_step + 2 * period {
        return Ok(false);
    }
    let back = |levels: usize| table[table.len() - 1 - levels];
    let matched = (0..span).rev().take_while(|&levels| {
        is_match(back(levels), back(levels % period) + decay * (levels - levels % period) as f64)
    });
    let matched = matched.count();
    budget::spend(5.0 * matched as f64)?;
    Ok(matched == span)
}

/// The search for a sum of modes that matches the end of a growing table.
pub struct Ending<'a> {
    sources: &'a OnOffSources,
    boundary: BoundaryValues,
    tolerance: f64,
    /// For sums without ripples and with them, how much sweeping must come before the next try.
    next_tries: [f64; 2],
}

impl<'a> Ending<'a> {
    pub fn new(
        sources: &'a OnOffSources,
        walk: &Walk,
        sweeps: &Sweeps,
        tolerance: f64,
    ) -> Result<Self, Unavailable> {
        budget::spend(4.0 * walk.falling() as f64 * walk.reach().0 as f64)?;
        let mut ln_probability = 0.0;
        let of_state = |state: usize| {
            let weight = ExtendedFloat::exp(0.5 * ln_probability);
            ln_probability += sources.ln_odds(walk.origins[state]);
            (walk.steps[state] + 1..=0)
                .map(|level| (weight * sweeps.at(level)[state]).value())
                .collect()
        };
        let boundary = BoundaryValues((0..walk.falling()).rev().map(of_state).collect());
        Ok(Self { sources, boundary, tolerance, next_tries: [0.0; 2] })
    }

    /// The modes that ripple are left out at first. They are many, and they can be far larger than
    /// the tail long after their sum has died out.
    pub fn find(&mut self, table: &[f64], spent_sweeping: f64) -> Option<Terms> {
        for has_ripples in [false, true] {
            if spent_sweeping > self.next_tries[usize::from(has_ripples)] {
                // So many modes may matter that sweeping on is cheaper. Neither gets far ahead.
                let allowance = (2.0 * spent_sweeping).min(budget::remaining() / 2.0);
                let (outcome, cost) =
                    budget::metered(allowance, || self.matching(table, has_ripples));
                if let Ok(Some(terms)) = outcome {
                    return Some(terms);
                }
                let wait = (3.0 * cost).min(spent_sweeping);
                self.next_tries[usize::from(has_ripples)] = spent_sweeping + wait;
            }
        }
        None
    }

    fn matching(&self, table: &[f64], has_ripples: bool) -> Result<Option<Terms>, Unavailable> {
        let first = ((1.0 - MATCHED_FRACTION) * table.len() as f64) as usize + 1;
        let criteria = Criteria {
            from_level: first as f64,
            tolerance: self.tolerance,
            ln_size: |mode| mode.ln_source_bulk + (mode.ln_mass - mode.ln_norm).re,
            scope: Scope::Leading {
                has_ripples,
                ln_ceiling: table[first - 1] + LN_MOST_CANCELLATION,
            },
            most: MOST_MODES,
        };
        let modes = modes::select(self.sources, &criteria)?;
        budget::spend(self.boundary.cost() * modes.len() as f64)?;
        let term =
            |mode: &Mode| Geometric::of_mode(mode, -self.boundary.returning(mode), mode.ln_norm);
        let terms = Terms::new(modes.iter().map(term).collect(), first as f64)?;

        // Unevenly spaced levels cannot all miss a ripple.
        let span = (table.len() - first) as f64;
        let place = |i: u32| first + (span * (f64::from(i) / 200.0).powi(2)) as usize;
        let mut levels: Vec<usize> = (0..=200).map(place).collect();
        levels.dedup();
        for level in levels {
            budget::spend(terms.cost())?;
            if !is_match(table[level - 1], terms.ln_at(level as f64)) {
                return Ok(None);
            }
        }
        Ok(Some(terms))
    }
}
