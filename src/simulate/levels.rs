//! The buffers or waits at which a tail is wanted, sorted so that a value is placed quickly.

const MOST_CELLS: u64 = 1 << 14;

pub struct Levels {
    /// Ascending and distinct.
    sorted: Vec<f64>,
    /// The bits of a positive double rise with it, so its leading bits index a geometric grid.
    /// Entry k counts the levels below cell k.
    cell_starts: Vec<u32>,
    first_bits: u64,
    shift: u32,
}

impl Levels {
    /// From nonnegative levels in any order.
    pub fn new(levels: &[f64]) -> Self {
        let mut sorted: Vec<f64> = levels.iter().map(|level| level.abs()).collect();
        sorted.sort_unstable_by(f64::total_cmp);
        sorted.dedup();
        let first_bits = sorted.iter().find(|&&level| level > 0.0).map_or(0, |x| x.to_bits());
        let span = sorted.last().map_or(0, |last| last.to_bits() - first_bits);
        let cells = (16 * sorted.len() as u64).clamp(1, MOST_CELLS);
        let shift = (0..63).find(|shift| span >> shift < cells).unwrap_or(63);
        let mut cell_starts = vec![0; (span >> shift) as usize + 2];
        for level in &sorted {
            cell_starts[(level.to_bits().saturating_sub(first_bits) >> shift) as usize + 1] += 1;
        }
        for cell in 1..cell_starts.len() {
            cell_starts[cell] += cell_starts[cell - 1];
        }
        Self { sorted, cell_starts, first_bits, shift }
    }

    pub fn sorted(&self) -> &[f64] {
        &self.sorted
    }

    /// How many levels a nonnegative value exceeds. For a level, this is its index.
    #[inline]
    pub fn below(&self, value: f64) -> usize {
        let cell = value.abs().to_bits().saturating_sub(self.first_bits) >> self.shift;
        let cell = cell.min(self.cell_starts.len() as u64 - 2) as usize;
        let (start, end) = (self.cell_starts[cell] as usize, self.cell_starts[cell + 1] as usize);
        start + self.sorted[start..end].partition_point(|&level| level < value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_counting() {
        for levels in [&[][..], &[0.0], &[7.0], &[400.0, 0.0, 1e-30, 3.0, 3.5, 1e30]] {
            let sorted = Levels::new(levels);
            for value in [0.0, 1e-40, 1e-30, 1.0, 3.0, 3.2, 7.0, 400.0, 400.1, 1e30, 1e300] {
                let expected = levels.iter().filter(|&&level| level < value).count();
                assert_eq!(sorted.below(value), expected, "{value} among {levels:?}");
            }
        }
    }
}
