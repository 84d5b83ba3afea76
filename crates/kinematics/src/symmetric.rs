//! Small symmetric linear systems, for any scalar and without allocation.

use bladesmith_core::Scalar;

/// Overwrites `right` with the solution of `matrix x = right`, and the row-major `matrix` with its
/// factors `L D Lᵀ`. The error is the first row whose pivot `is_usable` refuses.
#[inline(always)]
pub(crate) fn solve<T: Scalar>(
    matrix: &mut [T],
    right: &mut [T],
    is_usable: impl Fn(usize, T) -> bool,
) -> Result<(), usize> {
    let size = right.len();
    for row in 0..size {
        let (above, current) = matrix.split_at_mut(row * size);
        for column in 0..row {
            for k in 0..column {
                current[column] = current[column].sub_mul(current[k], above[column * size + k]);
            }
        }
        for column in 0..row {
            let factor = current[column] / above[column * size + column];
            current[row] = current[row].sub_mul(factor, current[column]);
            current[column] = factor;
            right[row] = right[row].sub_mul(factor, right[column]);
        }
        if !is_usable(row, current[row]) {
            return Err(row);
        }
    }
    for row in (0..size).rev() {
        right[row] /= matrix[row * size + row];
        for below in row + 1..size {
            right[row] = right[row].sub_mul(matrix[below * size + row], right[below]);
        }
    }
    Ok(())
}
