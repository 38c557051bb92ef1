//! The products of the upper modes with the lower ones, which couple the two ends of the buffer.
//!
//! Let V be a mode, n the step of its own family in each state, α = θ − δ/2 and C = V (e^(αn) − 1).
//! The product of u and v is e^(−δ/2) Σ (C_u V_v − V_u C_v)/(e^(α_u + α_v) − 1) over the rising
//! states. The sum over all states is 0, so it is taken on whichever side cancels less.

use super::family::{Family, Sources};
use crate::numeric::complex::{self, Complex, inverse};
use crate::numeric::slices::greater;
use crate::numeric::{Unavailable, budget, dense};
use crate::slotted::exact::modes::{Mode, OnOffMix, OnOffSources, out_of_range};
use nalgebra::DMatrix;

/// Products of two entries between these stay normal numbers.
const RANGE: (f64, f64) = (1e-140, 1e140);

/// The products of the real and imaginary parts of the upper modes with those of the lower ones.
pub fn products(upper: &Family, lower: &Family) -> Result<DMatrix<f64>, Unavailable> {
    let decay = upper.decay_rate();
    let longest = upper.modes.iter().chain(&lower.modes).map(|mode| mode.falling.len()).max();
    let of_family = |family: &Family| match (&family.sources, &upper.sources) {
        (Sources::Equal(sources), Sources::Equal(original)) => {
            let depth =
                longest.unwrap_or(0).max(20 + (13.0 * original.spread_at_capacity()) as usize);
            let lengths = [sources.rising_states(), sources.anchor() + 1].map(|all| all.min(depth));
            // At a light load one family grows from state to state as fast as the other shrinks.
            // This factor for each state, which cancels in the products, keeps both in range.
            let ln_balance = -0.5 * original.ln_odds(original.anchor() + 1);
            budget::spend(0.6 * Mode::cost(sources) * family.modes.len() as f64)?;
            Entries::of(family, lengths, &|mode| {
                outwards(sources, mode, decay, ln_balance, lengths)
            })
        }
        (Sources::Mix(mix), _) => {
            let (rising, depths) = (mix.rising(), mix.depths());
            budget::spend(100.0 * ((rising.len() + depths.len()) * family.modes.len()) as f64)?;
            let of_mode = |mode: &Mode| of_mix(mix, mode, decay, &rising, &depths);
            Entries::of(family, [rising.len(), depths.len()], &of_mode)
        }
        (Sources::Equal(_), Sources::Mix(_)) => Err(out_of_range()),
    };
    let [upper_rising, upper_falling] = of_family(upper)?;
    let [lower_rising, lower_falling] = of_family(lower)?;
    let sides = [upper_rising.sums(&lower_falling, 1.0)?, upper_falling.sums(&lower_rising, -1.0)?];

    budget::spend(30.0 * (upper.modes.len() * lower.modes.len()) as f64)?;
    let growth = |mode: &Mode| complex::exp_m1(mode.theta - 0.5 * decay);
    let growths: Vec<Complex> = upper.modes.iter().map(growth).collect();
    let half_factor = 0.5 * (-0.5 * decay).exp();
    let mut products = DMatrix::zeros(upper.layout.size, lower.layout.size);
    for (v, (mode, column)) in lower.modes.iter().zip(&lower.layout.places).enumerate() {
        let other = growth(mode);
        for (u, (row, own)) in upper.layout.places.iter().zip(&growths).enumerate() {
            let (sums, bulks) = &sides[usize::from(sides[1].1[(u, v)] < sides[0].1[(u, v)])];
            // Each mode then lies so far from the capacity that their product is nothing.
            if bulks[(u, v)] == f64::INFINITY {
                continue;
            }
            let (real, imaginary) = (row.read_at(sums, column.real), column.imaginary);
            let turned = Complex::I * imaginary.map_or(Complex::ZERO, |at| row.read_at(sums, at));
            let direct = (real + turned) * inverse(own + other + own * other);
            let mirrored = (real - turned) * inverse(own + other.conj() + own * other.conj());
            row.add(&mut products, column.real, (direct + mirrored) * half_factor);
            if let Some(at) = imaginary {
                row.add(&mut products, at, Complex::I * (mirrored - direct) * half_factor);
            }
        }
    }
    Ok(products)
}

/// One mode's V and C in each of some states.
type Pairs = Vec<[Complex; 2]>;

/// A family's V and C in the states on one side of the capacity, from there outwards.
struct Entries {
    values: DMatrix<f64>,
    changes: DMatrix<f64>,
    /// For each mode, the sizes of its values and of its changes.
    sizes: [DMatrix<f64>; 2],
    /// The modes that outgrew the range on this side.
    overflowed: Vec<usize>,
}

impl Entries {
    /// On the family's own rising side, and on its own falling side.
    fn of(
        family: &Family,
        lengths: [usize; 2],
        of_mode: &dyn Fn(&Mode) -> [Pairs; 2],
    ) -> Result<[Self; 2], Unavailable> {
        let Family { modes, layout, .. } = family;
        budget::spend(20.0 * (modes.len() * (lengths[0] + lengths[1])) as f64)?;
        let mut sides = lengths.map(|length| Self {
            values: DMatrix::zeros(layout.size, length),
            changes: DMatrix::zeros(layout.size, length),
            sizes: [(); 2].map(|()| DMatrix::zeros(modes.len(), length)),
            overflowed: Vec::new(),
        });
        for (index, (mode, place)) in modes.iter().zip(&layout.places).enumerate() {
            for (side, entries) in sides.iter_mut().zip(of_mode(mode)) {
                if !entries.iter().flatten().all(|entry| entry.l1_norm() < RANGE.1) {
                    side.overflowed.push(index);
                    continue;
                }
                for (state, [value, change]) in entries.into_iter().enumerate() {
                    place.add(&mut side.values, state, value);
                    place.add(&mut side.changes, state, change);
                    side.sizes[0][(index, state)] = greater(RANGE.0, value.l1_norm());
                    side.sizes[1][(index, state)] = greater(RANGE.0, change.l1_norm());
                }
            }
        }
        Ok(sides)
    }

    /// `sign` Σ (C_u V_v − V_u C_v) for each pair of real unknowns, and for each pair of modes the
    /// sum of the sizes of its terms.
    fn sums(&self, other: &Self, sign: f64) -> Result<(DMatrix<f64>, DMatrix<f64>), Unavailable> {
        let paired = |left: [&DMatrix<f64>; 2], right: [&DMatrix<f64>; 2]| {
            let right = dense::beside(right[0], right[1]).transpose();
            dense::product(&dense::beside(left[0], left[1]), &right)
        };
        let sums = paired([&self.changes, &-&self.values], [&other.values, &other.changes])?;
        let mut bulks = paired([&self.sizes[1], &self.sizes[0]], other.sizes.each_ref())?;
        self.overflowed.iter().for_each(|&u| bulks.row_mut(u).fill(f64::INFINITY));
        other.overflowed.iter().for_each(|&v| bulks.column_mut(v).fill(f64::INFINITY));
        Ok((sums * sign, bulks))
    }
}

/// One mode's V and C, times e^`ln_balance` for each peak of the step, on its rising side and on
/// its falling side.
fn outwards(
    sources: &OnOffSources,
    mode: &Mode,
    decay: f64,
    ln_balance: f64,
    [rising, falling]: [usize; 2],
) -> [Pairs; 2] {
    let (anchor, ratios) = (sources.anchor(), mode.entry_ratios(sources));
    let (peak, step) = ((sources.step(1) - sources.step(0)) as f64, sources.step(anchor) as f64);
    let (per_level, per_peak) = (mode.theta - 0.5 * decay, mode.gain() - 0.5 * decay * peak);
    let (shrink, shift, balance) =
        ((-per_peak).exp(), complex::exp_m1(-per_peak), ln_balance.exp());
    let at_anchor = mode.falling[0] * (ln_balance * step / peak).exp();

    let mut below = Vec::with_capacity(falling);
    let (mut value, mut change) = (at_anchor, complex::exp_m1(per_level * step));
    for on in (0..=anchor).rev().take(falling) {
        below.push([value, value * change]);
        if on == 0 || value.l1_norm() < RANGE.0 {
            break;
        }
        (value, change) = (value * inverse(ratios[on] * balance), change * shrink + shift);
    }

    // Above the capacity V e^(αn) is followed, since its two factors may each leave the range.
    let mut above = Vec::with_capacity(rising);
    let (mut grown, growth) = (at_anchor * (per_level * step).exp(), shrink.inv() * balance);
    let mut change = complex::exp_m1(-per_level * sources.step(anchor + 1) as f64);
    for (on, ratio) in ratios.iter().enumerate().skip(anchor + 1) {
        grown *= ratio * growth;
        if above.len() == rising || grown.l1_norm() < RANGE.0 {
            break;
        }
        if sources.step(on) > 0 {
            above.push([grown * (change + 1.0), -grown * change]);
        }
        change = change * shrink + shift;
    }
    [above, below]
}

/// The same for a mix, whose classes are small enough to need no balancing.
fn of_mix(
    mix: &OnOffMix,
    mode: &Mode,
    decay: f64,
    rising: &[(usize, f64)],
    depths: &[usize],
) -> [Pairs; 2] {
    let per_level = mode.theta - 0.5 * decay;
    let above = |(ln_entry, &(_, step)): (Complex, &(usize, f64))| {
        let grown = (ln_entry + per_level * step).exp();
        let change = complex::exp_m1(-per_level * step);
        [grown * (change + 1.0), -grown * change]
    };
    let below = |(&value, &depth): (&Complex, &usize)| {
        [value, value * complex::exp_m1(-per_level * depth as f64)]
    };
    let above = mix.ln_entries(mode, rising).into_iter().zip(rising).map(above).collect();
    [above, mode.falling.iter().zip(depths).map(below).collect()]
}
