//! A rank-revealing solve: Gram-Schmidt on rows, longest first.

/// Orthonormal rows. Entries past `width` are right-hand sides, which are carried along.
pub(super) struct Basis {
    width: usize,
    rows: Vec<Vec<f64>>,
}

pub(super) fn length(row: &[f64]) -> f64 {
    row.iter().map(|x| x * x).sum::<f64>().sqrt()
}

impl Basis {
    pub fn new(width: usize) -> Self {
        Self { width, rows: Vec::new() }
    }

    pub fn rows(&self) -> &[Vec<f64>] {
        &self.rows
    }

    /// Removes from `row` all that the basis spans.
    pub fn reject(&self, row: &mut [f64]) {
        self.rows.iter().for_each(|known| self.reject_one(known, row));
    }

    fn reject_one(&self, known: &[f64], row: &mut [f64]) {
        let share: f64 = known[..self.width].iter().zip(&*row).map(|(a, b)| a * b).sum();
        if share != 0.0 {
            row.iter_mut().zip(known).for_each(|(entry, known)| *entry -= share * known);
        }
    }

    /// Adds what is new in `rows`. Returns the indices of those that add no more than `negligible`.
    pub fn extend(&mut self, rows: impl Iterator<Item = Vec<f64>>, negligible: f64) -> Vec<usize> {
        let mut waiting: Vec<_> = rows.enumerate().collect();
        waiting.iter_mut().for_each(|(_, row)| self.reject(row));
        loop {
            let lengths = waiting.iter().map(|(_, row)| length(&row[..self.width])).enumerate();
            // Of equals the first is taken, so that a repeat is the one left over.
            let longest = lengths.rev().max_by(|a, b| a.1.total_cmp(&b.1));
            let Some((position, _)) = longest.filter(|longest| longest.1 > negligible) else {
                return waiting.into_iter().map(|(index, _)| index).collect();
            };
            let (_, mut pivot) = waiting.remove(position);
            // A second pass removes what rounding left of the first.
            self.reject(&mut pivot);
            let size = length(&pivot[..self.width]);
            pivot.iter_mut().for_each(|entry| *entry /= size);
            waiting.iter_mut().for_each(|(_, row)| self.reject_one(&pivot, row));
            self.rows.push(pivot);
        }
    }
}
