//! Products of tilted transition matrices, without overflow and without subtraction.

use crate::numeric::Unavailable;
use crate::numeric::budget::{self, TRANSCENDENTAL};
use crate::numeric::extended_float::{Extended, ExtendedFloat, Mantissa};
use crate::numeric::slices::greater;

/// Logarithms of row sums that are safe to take as 1 + expm1.
const MILD: std::ops::Range<f64> = -1.0..50.0;

/// The sum of a row, and its excess over 1 if its logarithm is mild.
type RowSum = (ExtendedFloat, f64);

/// A matrix whose row i is e^(`offset` + `ln_sums[i]`) times a row of `fractions` that sums to 1.
///
/// Rounding the entries of a plain power would move its Perron root by 1e-16 a slot, which is all
/// of a small θ. Here a row sum near 1 keeps every digit of its logarithm, however slow the chain.
#[derive(Clone)]
pub struct ScaledMatrix<M> {
    pub offset: f64,
    pub ln_sums: Vec<f64>,
    /// Row after row.
    pub fractions: Vec<Extended<M>>,
}

impl<M: Mantissa> ScaledMatrix<M> {
    pub fn new(ln_sums: Vec<f64>, fractions: Vec<Extended<M>>) -> Self {
        Self { offset: 0.0, ln_sums, fractions }.centred()
    }

    /// The matrix product, with a square matrix on the right.
    pub fn times(&self, next: &Self) -> Result<Self, Unavailable> {
        let (rows, states) = (self.ln_sums.len(), next.ln_sums.len());
        let is_mild = next.ln_sums.iter().all(|ln| MILD.contains(ln));
        let is_plain = next.fractions.iter().all(|fraction| fraction.is_plain())
            && next.ln_sums.iter().all(|&ln| ln > -170.0);
        let each = if is_plain { M::COST } else { 3.0 * M::COST };
        let (height, width) = (rows as f64, states as f64);
        // The fixed part is mostly allocation, which is slow in wasm.
        budget::spend(
            height * width * (width + 3.0) * each + 3.0 * (height + width) * TRANSCENDENTAL + 500.0,
        )?;

        let row_sum = |&ln: &f64| match is_mild.then(|| ln.exp_m1()) {
            Some(excess) => (ExtendedFloat::new(1.0 + excess), excess),
            None => (ExtendedFloat::exp(ln), 0.0),
        };
        let next_sums: Vec<RowSum> = next.ln_sums.iter().map(row_sum).collect();
        let mut ln_sums = self.ln_sums.clone();
        let mut fractions = vec![Extended::ZERO; rows * states];
        let mut plain = is_plain.then(|| PlainProduct::new(next));
        let rows = self.fractions.chunks_exact(states).zip(fractions.chunks_exact_mut(states));
        for ((old, new), ln_sum) in rows.zip(&mut ln_sums) {
            let (total, excess) = match &mut plain {
                Some(plain) if old.iter().all(|it| it.is_plain()) => {
                    plain.row(old, &next_sums, new)
                }
                _ => next.extended_row(old, &next_sums, new),
            };
            *ln_sum += if is_mild { excess.ln_1p() } else { total.ln() };
        }
        Ok(Self { offset: self.offset + next.offset, ln_sums, fractions }.centred())
    }

    /// Writes the fractions of `old` times this matrix to `new`, and returns that row's sum.
    fn extended_row(
        &self,
        old: &[Extended<M>],
        sums: &[RowSum],
        new: &mut [Extended<M>],
    ) -> RowSum {
        let (mut total, mut excess) = (ExtendedFloat::ZERO, 0.0);
        for ((fraction, sum), row) in
            old.iter().zip(sums).zip(self.fractions.chunks_exact(old.len()))
        {
            if !fraction.is_zero() {
                let through = fraction.scaled(sum.0);
                total = total + through.magnitude();
                excess += fraction.magnitude().value() * sum.1;
                through.add_multiple_to(new, row);
            }
        }
        let inverse = ExtendedFloat::ONE / total;
        new.iter_mut().for_each(|fraction| *fraction = fraction.scaled(inverse));
        (total, excess)
    }

    fn centred(mut self) -> Self {
        let largest = self.ln_sums.iter().copied().fold(f64::NEG_INFINITY, greater);
        if !MILD.contains(&largest) {
            self.offset += largest;
            self.ln_sums.iter_mut().for_each(|ln| *ln -= largest);
        }
        self
    }
}

/// Multiplies by a matrix that needs no extended exponents, which is quicker. Each term has
/// three factors between 2⁻²⁵⁶ and 2⁷³, so it stays in the range of a double.
struct PlainProduct<M> {
    fractions: Vec<M>,
    row: Vec<M>,
}

impl<M: Mantissa> PlainProduct<M> {
    fn new(matrix: &ScaledMatrix<M>) -> Self {
        let fractions = matrix.fractions.iter().map(|fraction| fraction.mantissa()).collect();
        Self { fractions, row: vec![M::ZERO; matrix.ln_sums.len()] }
    }

    /// As [`ScaledMatrix::extended_row`], for an `old` row that is plain too.
    fn row(&mut self, old: &[Extended<M>], sums: &[RowSum], new: &mut [Extended<M>]) -> RowSum {
        let (mut total, mut excess) = (0.0f64, 0.0);
        for ((fraction, sum), row) in
            old.iter().zip(sums).zip(self.fractions.chunks_exact(old.len()))
        {
            if !fraction.is_zero() {
                let through = fraction.mantissa() * sum.0.mantissa();
                total += through.value();
                excess += fraction.mantissa().value() * sum.1;
                through.add_multiple_to(&mut self.row, row);
            }
        }
        let inverse = total.recip();
        for (fraction, entry) in new.iter_mut().zip(&mut self.row) {
            *fraction = Extended::new(std::mem::replace(entry, M::ZERO) * inverse);
        }
        (ExtendedFloat::new(total), excess)
    }
}
