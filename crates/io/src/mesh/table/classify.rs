//! Tells from their values whether some columns are colours or normals.

use crate::mesh::column::NumberType;

/// Gives the type that the values of some columns are stored in, if they suit a field.
pub(super) type Classify = fn(&[Vec<f64>]) -> Option<NumberType>;

pub(super) fn color_type(parts: &[Vec<f64>]) -> Option<NumberType> {
    let all = |test: &dyn Fn(f64) -> bool| parts.iter().flatten().all(|&channel| test(channel));
    if all(&|channel| (0.0..=1.0).contains(&channel)) {
        return Some(NumberType::F64);
    }
    [NumberType::U8, NumberType::U16].into_iter().find(|t| all(&|channel| t.holds(channel)))
}

/// For columns that are known to be colours, which may then be averaged bytes.
pub(super) fn any_color_type(parts: &[Vec<f64>]) -> Option<NumberType> {
    let is_in_range = parts.iter().flatten().all(|channel| (0.0..=255.0).contains(channel));
    color_type(parts).or(is_in_range.then_some(NumberType::F64))
}

/// The colours of a PTS file are bytes, even if all are 0 or 1.
pub(super) fn scanned_color_type(parts: &[Vec<f64>]) -> Option<NumberType> {
    let are_bytes = parts.iter().flatten().all(|&channel| NumberType::U8.holds(channel));
    if are_bytes { Some(NumberType::U8) } else { any_color_type(parts) }
}

/// Scanners round normals to a few digits, and write zero where they found none.
pub(super) fn normal_type(parts: &[Vec<f64>]) -> Option<NumberType> {
    let squares = (0..parts[0].len()).map(|row| parts.iter().map(|p| p[row] * p[row]).sum::<f64>());
    let mut squares = squares.filter(|&square| square != 0.0).peekable();
    (squares.peek().is_some() && squares.all(|square| (square - 1.0).abs() < 0.03))
        .then_some(NumberType::F64)
}
