//! K_t(θ) of a source driven by a chain, from repeated squaring of its tilted matrix.

use super::jet::Jet;
use super::modulated::slot_moments;
use super::moments::Moments;
use super::scaled_matrix::ScaledMatrix;
use crate::model::{Chain, Modulated};
use crate::numeric::Unavailable;
use crate::numeric::extended_float::{Extended, ExtendedFloat, Mantissa};

/// M, M², M⁴, … at the last θ, so that another time at that θ costs only vector products.
#[derive(Default)]
pub struct Powers {
    theta: f64,
    squares: Vec<MatrixPower>,
}

/// A power of a tilted matrix. Its derivatives in θ count only the work beyond `base`, since the
/// variance over a long time would otherwise be lost in the square of the mean.
pub struct MatrixPower {
    matrix: ScaledMatrix<Jet>,
    base: f64,
}

impl MatrixPower {
    pub fn new(matrix: ScaledMatrix<Jet>) -> Self {
        Self { matrix, base: 0.0 }
    }

    /// The chain's stationary distribution, as a matrix of one row.
    pub fn stationary(chain: &Chain) -> Self {
        let row =
            chain.stationary().iter().map(|&probability| Extended::new(Jet::ONE * probability));
        Self::new(ScaledMatrix::new(vec![0.0], row.collect()))
    }

    pub fn times(&self, next: &Self) -> Result<Self, Unavailable> {
        let mut matrix = self.matrix.times(&next.matrix)?;
        let rows = matrix.fractions.chunks_exact(next.matrix.ln_sums.len());
        let least = rows.map(|row| relative_sum(row).1).fold(f64::INFINITY, f64::min);
        let shift = Extended::new(Jet(1.0, -least, least * least));
        for fraction in &mut matrix.fractions {
            let shifted = *fraction * shift;
            *fraction =
                if shifted.is_plain() { shifted } else { shifted.scaled(ExtendedFloat::ONE) };
        }
        Ok(Self { matrix, base: self.base + next.base + least })
    }

    /// For a matrix of one row: the logarithm of its sum, with two derivatives.
    pub fn moments(&self) -> Moments {
        let Jet(_, mean, square) = relative_sum(&self.matrix.fractions);
        let cumulant = self.matrix.offset + self.matrix.ln_sums[0];
        Moments { cumulant, mean: self.base + mean, variance: square - mean * mean }
    }
}

fn relative_sum(row: &[Extended<Jet>]) -> Jet {
    if row.iter().all(|entry| entry.is_plain()) {
        return Extended::new(row.iter().fold(Jet::ZERO, |sum, entry| sum + entry.mantissa()))
            .relative();
    }
    row.iter().copied().sum::<Extended<Jet>>().relative()
}

impl Powers {
    pub fn moments(
        &mut self,
        source: &Modulated,
        slots: f64,
        theta: f64,
    ) -> Result<Moments, Unavailable> {
        if theta != self.theta || self.squares.is_empty() {
            let Some(matrix) = one_slot(source, theta) else { return Ok(Moments::OVERFLOW) };
            (self.theta, self.squares) = (theta, vec![MatrixPower::new(matrix)]);
        }
        let start = MatrixPower::stationary(&source.chain);
        Ok(advance(start, &mut self.squares, slots, &MatrixPower::times)?.moments())
    }
}

fn one_slot(source: &Modulated, theta: f64) -> Option<ScaledMatrix<Jet>> {
    let (transitions, states) = (source.chain.matrix(), source.chain.states());
    let (mut ln_sums, mut fractions) = (Vec::new(), Vec::with_capacity(states * states));
    for (i, &work) in source.work.iter().enumerate() {
        let Moments { cumulant, mean, variance } = slot_moments(work, theta);
        if !(cumulant < 1e100) {
            return None;
        }
        ln_sums.push(cumulant);
        let jet = Jet(1.0, mean, variance + mean * mean);
        fractions.extend((0..states).map(|j| Extended::new(jet * transitions[(i, j)])));
    }
    Some(ScaledMatrix::new(ln_sums, fractions))
}

/// `start` times the `slots`-th power of `squares[0]`, adding to the squares as needed.
pub fn advance<M>(
    mut start: M,
    squares: &mut Vec<M>,
    slots: f64,
    times: &dyn Fn(&M, &M) -> Result<M, Unavailable>,
) -> Result<M, Unavailable> {
    let (mut left, mut level) = (slots, 0);
    while left >= 1.0 {
        if level == squares.len() {
            squares.push(times(&squares[level - 1], &squares[level - 1])?);
        }
        let half = (left / 2.0).floor();
        if left > 2.0 * half {
            start = times(&start, &squares[level])?;
        }
        (left, level) = (half, level + 1);
    }
    Ok(start)
}
