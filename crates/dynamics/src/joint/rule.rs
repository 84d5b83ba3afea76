//! The general rule: a joint's rows span the row space of `twist -> com(object, twist)`.

use bladesmith_cga::{Error, Multivector, Screw};

use super::span::Span;
use super::{Joint, Turns};
use crate::engine::wrench_of;
use crate::{Wrench, Xyz};

/// Directions that differ by less than this angle count as parallel.
pub(super) const PARALLEL: f64 = 1e-9;

/// Rows below this fraction of a multivector's largest coefficient are rounding.
const NEGLIGIBLE: f64 = 1e-11;

bladesmith_macros::kernels! {
    [bladesmith_cga] cga;

    /// The rate of change of something fixed, as seen from a body that moves with `twist`.
    pub(crate) fn drift(twist: Screw, object: Multivector) -> Multivector {
        twist.commutator(object)
    }
}

/// The drift of `object` under a unit twist of each of the six kinds.
pub(crate) fn drifts(object: Multivector<f64>) -> [[f64; 32]; 6] {
    core::array::from_fn(|k| {
        let twist = Screw::from_array(core::array::from_fn(|j| f64::from(j == k)));
        drift(twist, object).to_array()
    })
}

pub(super) fn of_multivector(object: Multivector<f64>) -> Result<Joint, Error> {
    if !object.is_finite() {
        return Err(Error::NotFinite);
    }
    // Nothing moves the scalar, the pseudoscalar or infinity, so they must not set the scale.
    let size = drifts(object).as_flattened().iter().fold(0.0, |size, x| x.abs().max(size));
    if object == Multivector::zero() {
        return Err(Error::ZeroNorm);
    }
    let columns = drifts(object / size.max(f64::MIN_POSITIVE.sqrt()));
    let row = |blade: usize| wrench_of(columns.map(|column| column[blade]));
    from_rows(&mut core::array::from_fn::<_, 32, _>(row), [0.0; 3], [NEGLIGIBLE; 2])
}

pub(super) fn both(first: Joint, second: Joint) -> Result<Joint, Error> {
    if [first, second].iter().any(|joint| matches!(joint.turns, Turns::Crossed(..))) {
        return Err(Error::Degenerate);
    }
    let origin = if first.has_place() { first.anchor } else { second.anchor };
    let joints = [first.about(origin), second.about(origin)];
    let mut rows: Vec<_> = joints.iter().flat_map(Joint::reactions).collect();
    // Two anchors are one if they differ by rounding; a longer lever is scaled like an angle.
    let reach = |point: [f64; 3]| Xyz::from(point).norm();
    let lever = reach(joints[0].anchor).max(reach(joints[1].anchor));
    from_rows(&mut rows, origin, [PARALLEL, PARALLEL * lever.max(1.0) + 1e-14 * reach(origin)])
}

/// The joint whose reactions these wrenches span. They are given about `origin`, and a force or a
/// couple below its entry of `negligible` counts as zero.
fn from_rows(rows: &mut [Wrench], origin: [f64; 3], negligible: [f64; 2]) -> Result<Joint, Error> {
    let forces = orthonormal(rows, Wrench::force, negligible[0]);
    let couples = orthonormal(rows, Wrench::torque, negligible[1]);
    let blocked = Span::of(couples.iter().map(|row| row.torque().into()));
    let slides = Span::of(forces.iter().map(|row| row.force().into())).complement();

    // The point nearest the origin on the axis of the allowed rotation along `axis`.
    let foot = |axis: Xyz| {
        let push = |row: &Wrench| Xyz::from(row.force()) * -(Xyz::from(row.torque()) | axis);
        axis.cross(forces.iter().map(push).sum())
    };
    let (turns, anchor) = match *blocked.complement().axes() {
        [] => (Turns::None, Xyz::zero()),
        [axis] => (Turns::About(axis), foot(axis)),
        [x, y, z] => (Turns::All, (foot(x) + foot(y) + foot(z)) / 2.0),
        _ => return Err(Error::Degenerate),
    };
    Joint::new((anchor + Xyz::from(origin)).to_array(), turns, slides)
}

/// Gram-Schmidt with pivoting on one part of the rows. What is left in `rows` has none of it.
fn orthonormal(rows: &mut [Wrench], part: fn(Wrench) -> [f64; 3], negligible: f64) -> Vec<Wrench> {
    let part = |row: Wrench| Xyz::from(part(row));
    let mut basis = Vec::new();
    while basis.len() < 3 {
        let longest = rows.iter().max_by(|a, b| part(**a).norm().total_cmp(&part(**b).norm()));
        let Some(&pivot) = longest.filter(|row| part(**row).norm() > negligible) else { break };
        let pivot = pivot * part(pivot).norm().recip();
        basis.push(pivot);
        // The second pass removes what rounding left of the first.
        for &known in [pivot].iter().chain(&basis) {
            rows.iter_mut().for_each(|row| *row -= known * (part(known) | part(*row)));
        }
    }
    basis
}
