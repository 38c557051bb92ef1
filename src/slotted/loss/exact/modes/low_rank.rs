//! A matrix as a product of two thin ones, by Gaussian elimination with complete pivoting.

use crate::numeric::slices::{add_multiple, greatest_product};
use crate::numeric::{Unavailable, budget};
use nalgebra::DMatrix;

/// F and G with `matrix` ≈ F Gᵀ. Entries are measured after multiplying by the scales of their row
/// and column, and what is left out is below `tolerance` times the largest.
pub fn factors(
    mut matrix: DMatrix<f64>,
    [row_scales, column_scales]: [&[f64]; 2],
    tolerance: f64,
) -> Result<[DMatrix<f64>; 2], Unavailable> {
    let (rows, columns) = matrix.shape();
    let (mut left, mut right, mut least) = (Vec::new(), Vec::new(), None);
    for _ in 0..rows.min(columns) {
        budget::spend(1.5 * matrix.len() as f64)?;
        let (mut size, mut row, mut column) = (0.0, 0, 0);
        for (j, (entries, scale)) in matrix.as_slice().chunks(rows).zip(column_scales).enumerate() {
            if greatest_product(entries, row_scales) * scale > size {
                for (i, (entry, row_scale)) in entries.iter().zip(row_scales).enumerate() {
                    if entry.abs() * row_scale * scale > size {
                        (size, row, column) = (entry.abs() * row_scale * scale, i, j);
                    }
                }
            }
        }
        // Near load 1 the answer rests on the first row and column, and a pivot's are kept exactly.
        if least.is_none() && matrix[0].abs() * row_scales[0] * column_scales[0] > 0.1 * size {
            (row, column) = (0, 0);
        }
        if size <= *least.get_or_insert(tolerance * size) {
            break;
        }
        let (scale, pivot) = (column_scales[column], matrix[(row, column)]);
        let down: Vec<f64> = matrix.column(column).iter().map(|entry| entry * scale).collect();
        let across: Vec<f64> =
            matrix.row(row).iter().map(|entry| entry / (pivot * scale)).collect();
        for (entries, factor) in matrix.as_mut_slice().chunks_mut(rows).zip(&across) {
            add_multiple(entries, -factor, &down);
        }
        left.extend(down);
        right.extend(across);
    }
    let rank = left.len() / rows;
    Ok([DMatrix::from_vec(rows, rank, left), DMatrix::from_vec(columns, rank, right)])
}
