//! Axes of constraints that are nearly parallel, or nearly square, to those of others.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::fmt;

use bladesmith_cga::plain::{Object, Shape};
use bladesmith_cga::{Error, Rotation};

use super::{Model, Rule};
use crate::Xyz;

/// A tilt of under this many radians opens no loop by enough to notice.
const ROUNDING: f64 = 1e-10;

/// Axes are squared up to this many of the commonest directions, which keeps the search linear.
const MOST_SQUARED: usize = 8;

/// A constraint whose axis is a little off parallel, or off square, to that of another.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Misalignment {
    /// The name of the constraint.
    pub constraint: String,
    /// The name of the one that it is measured against.
    pub other: String,
    /// How far off it is, in radians.
    pub angle: f64,
    /// Whether the two are nearly at right angles, and not nearly parallel.
    pub is_square: bool,
}

impl fmt::Display for Misalignment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { constraint, other, angle, is_square } = self;
        let relation = if *is_square { "square" } else { "parallel" };
        write!(
            f,
            "the loop through constraint {constraint:?} is nearly locked: its axis is {angle:.1e} rad from {relation} to that of {other:?}, and the loop is free only if they are exactly {relation}"
        )
    }
}

/// How one constraint's axis differs from the direction that it nearly has.
pub(crate) struct Tilt {
    constraint: usize,
    other: usize,
    is_square: bool,
    axis: Xyz,
    ideal: Xyz,
    pub angle: f64,
}

impl Tilt {
    /// Turns the constraint, as it was measured, so that it is `angle` from the ideal.
    pub fn set(&self, model: &mut Model, angle: f64) {
        let pivot = self.axis.cross(self.ideal).to_array();
        let Ok(turn) = Rotation::from_axis_angle(pivot, self.angle - angle) else { return };
        match &mut model.constraints[self.constraint].rule {
            Rule::Pin(Ok(joint)) => *joint = joint.turned(turn),
            Rule::On(point, locus) => *locus = locus.and_then(|locus| turned(locus, *point, turn)),
            _ => {}
        }
    }

    pub fn describe(&self, model: &Model) -> Misalignment {
        let [constraint, other] =
            [self.constraint, self.other].map(|index| model.constraints[index].name.clone());
        Misalignment { constraint, other, angle: self.angle, is_square: self.is_square }
    }
}

/// A line, plane or circle, turned about the point that is held on it.
fn turned(locus: Object, point: [f64; 3], turn: Rotation<f64>) -> Result<Object, Error> {
    let point = Xyz::from(point);
    let anchor = point + turn.transform(Xyz::from(locus.anchor()) - point);
    let axis = turn.transform(Xyz::from(locus.direction().unwrap_or_default()));
    match locus.shape() {
        Shape::Line { .. } => Object::line(anchor.to_array(), axis.to_array()),
        Shape::Plane { .. } => Object::plane(axis.to_array(), axis | anchor),
        Shape::Circle { radius, .. } => Object::circle(anchor.to_array(), axis.to_array(), radius),
        _ => Ok(locus),
    }
}

/// Each constraint that has an axis, with that. The likeliest to be right come first: those that
/// most others share, and then those with the most zeros, as typed numbers have.
fn ranked_axes(model: &Model) -> Vec<(usize, Xyz)> {
    let axis = |rule: &Rule| match rule {
        Rule::Pin(Ok(joint)) => joint.axis(),
        Rule::On(_, Ok(locus)) => locus.direction().map(Xyz::from),
        _ => None,
    };
    let constraints = model.constraints.iter().enumerate();
    let mut axes: Vec<_> =
        constraints.filter_map(|(k, each)| Some((k, axis(&each.rule)?))).collect();
    let key = |axis: Xyz| axis.to_array().map(|x| (x.abs() / ROUNDING).round() as u64);
    let mut counts = HashMap::<_, usize>::new();
    axes.iter().for_each(|&(_, axis)| *counts.entry(key(axis)).or_default() += 1);
    axes.sort_by_cached_key(|&(_, axis)| {
        Reverse((counts[&key(axis)], key(axis).iter().filter(|&&x| x == 0).count()))
    });
    axes
}

/// The first axis in some direction, which later ones are made parallel to.
#[derive(Clone, Copy)]
struct Leader {
    constraint: usize,
    axis: Xyz,
    ideal: Xyz,
    /// The constraint that `ideal` has been made square to.
    square_to: Option<usize>,
}

impl Leader {
    fn new(constraint: usize, axis: Xyz, earlier: &[Self], limit: f64) -> Self {
        let is_across = |other: &&Self| (other.ideal | axis).abs() <= limit;
        let mut across = earlier.iter().take(MOST_SQUARED).filter(is_across);
        let Some(first) = across.next() else {
            return Self { constraint, axis, ideal: axis, square_to: None };
        };
        let unit = |vector: Xyz| vector * (vector | axis).signum() / vector.norm();
        let mut to_both = across.map(|second| (second, unit(first.ideal.cross(second.ideal))));
        let (other, ideal) = match to_both
            .find(|(_, ideal)| ideal.cross(axis).norm() <= 2.0 * limit)
        {
            Some((second, ideal)) if (second.ideal | axis).abs() > (first.ideal | axis).abs() => {
                (second, ideal)
            }
            Some((_, ideal)) => (first, ideal),
            None => (first, unit(axis - first.ideal * (first.ideal | axis))),
        };
        Self { constraint, axis, ideal, square_to: Some(other.constraint) }
    }
}

/// The constraints whose axes are within `limit` radians of parallel or square to others, but not
/// exactly so, in the order of the model.
pub(crate) fn tilts(model: &Model, limit: f64) -> Vec<Tilt> {
    let limit = limit.max(ROUNDING);
    // Directions within the limit of each other lie in neighbouring cells.
    let cell = |axis: Xyz| axis.to_array().map(|x| (x.abs() / limit) as i64);
    let (mut leaders, mut cells) = (Vec::<Leader>::new(), HashMap::<_, Vec<usize>>::new());
    let mut tilts = Vec::new();
    for (constraint, axis) in ranked_axes(model) {
        let [x, y, z] = cell(axis);
        let around = (0..27).map(|k| [x + k % 3 - 1, y + k / 3 % 3 - 1, z + k / 9 - 1]);
        let near = around.filter_map(|cell| cells.get(&cell)).flatten().copied();
        let found = near.filter(|&k| leaders[k].axis.cross(axis).norm() <= limit).min();
        let leader = found.map(|k| leaders[k]).unwrap_or_else(|| {
            cells.entry([x, y, z]).or_default().push(leaders.len());
            leaders.push(Leader::new(constraint, axis, &leaders, limit));
            leaders[leaders.len() - 1]
        });
        let ideal = leader.ideal * (leader.ideal | axis).signum();
        let angle = axis.cross(ideal).norm().asin();
        let square_to = leader.square_to.filter(|_| leader.axis.cross(axis).norm() <= ROUNDING);
        if angle > ROUNDING {
            let (other, is_square) = (square_to.unwrap_or(leader.constraint), square_to.is_some());
            tilts.push(Tilt { constraint, other, is_square, axis, ideal, angle });
        }
    }
    tilts.sort_by_key(|tilt| tilt.constraint);
    tilts
}
