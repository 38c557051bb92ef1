//! The boundary conditions on a sum of modes, in Galerkin form.
//!
//! They are imposed in the bilinear product that reversibility gives, so a dropped mode costs only
//! the square of its amplitude. Two modes are orthogonal over all states. Their product over the
//! rising states is therefore taken as minus that over the falling ones, where both are small and
//! nothing cancels even at a very light load.

use super::profile::Mode;
use crate::numeric::complex::{self, Complex, inverse};
use crate::numeric::{Unavailable, budget, dense};
use nalgebra::DMatrix;

/// Their linear system fills up to 130 MB.
const MOST_UNKNOWNS: usize = 4000;

/// The real unknowns of a list of modes. A mode and its conjugate have two, and a real mode has
/// one.
pub struct Layout {
    pub places: Vec<Place>,
    pub size: usize,
}

impl Layout {
    /// Refuses at once if the unknowns would be too many to solve for.
    pub fn new(modes: &[Mode]) -> Result<Self, Unavailable> {
        let mut size = 0;
        let place_of = |mode: &Mode| {
            let first = size;
            size += if mode.is_real { 1 } else { 2 };
            Place { real: first, imaginary: (!mode.is_real).then_some(first + 1) }
        };
        let places = modes.iter().map(place_of).collect();
        if size > MOST_UNKNOWNS || dense::solve_cost(size, 1) > budget::remaining() {
            return Err(Unavailable::OutOfBudget);
        }
        Ok(Self { places, size })
    }

    /// I + A N⁻¹ and −A·`coefficients`, where N holds the modes' rising norms and A the products of
    /// distinct modes. The matrix stays well scaled while N ranges over thousands of decades.
    /// `depths` says how far each falling state falls.
    pub fn boundary_system(
        &self,
        modes: &[Mode],
        depths: &[usize],
        coefficients: &[Complex],
    ) -> Result<(DMatrix<f64>, DMatrix<f64>), Unavailable> {
        let (places, size) = (&self.places, self.size);
        let sums = cross_sums(modes, depths, places, size)?;
        budget::spend(12.0 * (modes.len() as f64).powi(2))?;

        let etas: Vec<Complex> = modes.iter().map(|mode| complex::exp_m1(mode.theta)).collect();
        let mut matrix = DMatrix::identity(size, size);
        let mut side = DMatrix::zeros(size, 1);
        for (v, (mode, column)) in modes.iter().zip(places).enumerate() {
            let inverse_norm = (-mode.ln_rising_norm).exp();
            let known = coefficients[v];
            for (u, row) in places.iter().enumerate() {
                let with = |column: usize| row.read_at(&sums, column);
                let (real, imaginary) = (with(column.real), column.imaginary.map(with));
                let turned = Complex::I * imaginary.unwrap_or_default();
                let direct = if u == v {
                    Complex::ZERO
                } else {
                    (real + turned) * inverse(etas[u] - etas[v])
                };
                let mirrored = imaginary
                    .map_or(Complex::ZERO, |_| (real - turned) * inverse(etas[u] - etas[v].conj()));
                row.add(&mut side, 0, -direct * known - mirrored * known.conj());
                let (direct, mirrored) = (direct * inverse_norm, mirrored * inverse_norm.conj());
                row.add(&mut matrix, column.real, direct + mirrored);
                if let Some(column) = column.imaginary {
                    row.add(&mut matrix, column, Complex::I * (direct - mirrored));
                }
            }
        }
        Ok((matrix, side))
    }
}

/// Σ (X_u E_v − E_u X_v) over falling states for the real and imaginary parts of all modes, where
/// X = V z^n and E = X − V.
fn cross_sums(
    modes: &[Mode],
    depths: &[usize],
    places: &[Place],
    size: usize,
) -> Result<DMatrix<f64>, Unavailable> {
    let depth = modes.iter().map(|mode| mode.falling.len()).max().unwrap_or(0);
    budget::spend(size as f64 * (8.0 * depth as f64 + 2.0 * size as f64))?;
    let (mut values, mut changes) = (DMatrix::zeros(size, depth), DMatrix::zeros(size, depth));
    for (mode, place) in modes.iter().zip(places) {
        let (mut power, mut change, mut depth) = (Complex::ONE, Complex::ZERO, 0);
        let (mut gap, mut factor, mut shift) = (0, Complex::ONE, Complex::ZERO);
        for (state, (entry, &own)) in mode.falling.iter().zip(depths).enumerate() {
            if own > depth {
                if own - depth != gap {
                    budget::spend(6.0 * budget::TRANSCENDENTAL)?;
                    gap = own - depth;
                    let exponent = -mode.theta * gap as f64;
                    (factor, shift) = (exponent.exp(), complex::exp_m1(exponent));
                }
                power = if power.l1_norm() > 1e-100 { power * factor } else { Complex::ZERO };
                (change, depth) = (change * factor + shift, own);
            }
            place.add(&mut values, state, entry * power);
            place.add(&mut changes, state, entry * change);
        }
    }
    let half = dense::product(&values, &changes.transpose())?;
    Ok(&half - half.transpose())
}

/// Where a mode's parts stand among the real unknowns.
pub struct Place {
    pub real: usize,
    pub imaginary: Option<usize>,
}

impl Place {
    #[inline(always)]
    pub fn read_at(&self, matrix: &DMatrix<f64>, column: usize) -> Complex {
        let (entries, top) = (matrix.as_slice(), column * matrix.nrows());
        Complex::new(entries[top + self.real], self.imaginary.map_or(0.0, |row| entries[top + row]))
    }

    #[inline(always)]
    pub fn add(&self, matrix: &mut DMatrix<f64>, column: usize, value: Complex) {
        // Entries this small change nothing, and would breed slow subnormal numbers.
        if value.l1_norm() < 1e-120 {
            return;
        }
        let (top, entries) = (column * matrix.nrows(), matrix.as_mut_slice());
        entries[top + self.real] += value.re;
        if let Some(row) = self.imaginary {
            entries[top + row] += value.im;
        }
    }
}
