//! The constraints, springs and forces of a scenario.

use bladesmith_cga::{Error, FlatPoint};
use bladesmith_dynamics::{BodyId, Constraint, Joint, Model, Spring, Wrench};

use super::{Names, vector_or_zero};
use crate::json::Node;
use crate::{Result, Warnings};

#[derive(Clone, Copy)]
enum Rule {
    Pin,
    On,
    Universal,
}

pub(super) fn constraint(
    node: Node<'_>,
    names: &Names,
    warnings: &mut Warnings,
) -> Result<Constraint> {
    let rule = node.required("type")?.choice(&[
        ("pin", Rule::Pin),
        ("on", Rule::On),
        ("universal", Rule::Universal),
    ])?;
    let keys: &[&str] = match rule {
        Rule::Pin => &["object", "objects"],
        Rule::On => &["point", "object"],
        Rule::Universal => &["point", "axes"],
    };
    node.with_keys(&[&["type", "name", "body", "other"], keys].concat(), warnings)?;
    let ([body, other], point) = (names.sides(node)?, || node.required("point")?.numbers());
    let constraint = match rule {
        Rule::Pin => Constraint::pin(body, shared(node, warnings)?),
        Rule::On => {
            Constraint::on(body, point()?, node.required("object")?.object(&["name"], warnings)?)
        }
        Rule::Universal => {
            let axes = node.required("axes")?;
            let joint = Joint::universal(point()?, axes.matrix()?).map_err(|cause| match cause {
                Error::Degenerate => axes.error("the axes are parallel"),
                cause => axes.error(cause.to_string()),
            });
            Constraint::pin(body, joint?)
        }
    };
    let name = node.optional("name").map(Node::text).transpose()?;
    Ok(constraint.to(other).with_name(name.unwrap_or_default()))
}

/// The joint of a pin's `object`, or of all its `objects`.
fn shared(pin: Node<'_>, warnings: &mut Warnings) -> Result<Joint> {
    let Some(list) = pin.optional("objects") else {
        return joint(pin.required("object")?, warnings);
    };
    if pin.optional("object").is_some() {
        return Err(pin.error("give `object` or `objects`, not both"));
    }
    let mut joints = list.list(|object| joint(object, warnings))?.into_iter();
    let first = joints.next().ok_or_else(|| list.error("there are no objects"))?;
    joints.try_fold(first, Joint::and).map_err(|cause| list.error(cause.to_string()))
}

/// Any object of an objects file, a direction or a flat point.
fn joint(object: Node<'_>, warnings: &mut Warnings) -> Result<Joint> {
    const TYPES: [&str; 8] =
        ["point", "flat_point", "point_pair", "direction", "line", "circle", "plane", "sphere"];
    let mut vector =
        |key| object.with_keys(&["type", "name", key], warnings)?.required(key)?.numbers();
    let joint = match object.required("type")?.choice(&TYPES.map(|name| (name, name)))? {
        "direction" => Joint::aligned(vector("direction")?),
        "flat_point" => Joint::sharing(FlatPoint::new(vector("position")?)),
        _ => Joint::sharing(object.object(&["name"], warnings)?),
    };
    joint.map_err(|cause| object.error(cause.to_string()))
}

pub(super) fn spring(node: Node<'_>, names: &Names, warnings: &mut Warnings) -> Result<Spring> {
    let kind =
        node.optional("type").map(|kind| kind.choice(&[("linear", true), ("torsion", false)]));
    let is_linear = kind.unwrap_or(Ok(true))?;
    let keys: &[&str] = if is_linear { &["point", "other_point", "rest_length"] } else { &[] };
    node.with_keys(
        &[&["type", "name", "body", "other", "stiffness", "damping"], keys].concat(),
        warnings,
    )?;
    let size = |key| node.optional(key).map(super::size).transpose();
    let ([body, other], stiffness, damping) =
        (names.sides(node)?, size("stiffness")?, size("damping")?);
    if stiffness.is_none() && damping.is_none() {
        return Err(node.error("give a `stiffness`, a `damping` or both"));
    }
    let spring = if is_linear {
        let ends = [node.required("point")?.numbers()?, node.required("other_point")?.numbers()?];
        Spring::linear(body, ends, size("rest_length")?)
    } else {
        Spring::torsion(body)
    };
    Ok(spring
        .to(other)
        .with_stiffness(stiffness.unwrap_or(0.0))
        .with_damping(damping.unwrap_or(0.0)))
}

/// A steady force and torque, which keep their direction in the world or turn with the body.
pub(super) fn add_force(
    node: Node<'_>,
    names: &Names,
    model: &mut Model,
    warnings: &mut Warnings,
) -> Result<()> {
    node.with_keys(&["name", "body", "force", "torque", "point", "turns_with_body"], warnings)?;
    let body: BodyId = names.find(node.required("body")?)?;
    let start = model
        .body(body)
        .ok_or_else(|| node.error("a force must act on a body, not on the world"))?
        .pose();
    if node.optional("force").or(node.optional("torque")).is_none() {
        return Err(node.error("give a `force`, a `torque` or both"));
    }
    let (force, torque) = (vector_or_zero(node, "force")?, vector_or_zero(node, "torque")?);
    let point = node.optional("point").map_or(Ok(start.translation()), Node::numbers)?;
    let turns = node.optional("turns_with_body").map_or(Ok(false), Node::boolean)?;
    let wrench = move |point| Wrench::force_at(force, point) + Wrench::couple(torque);
    model.add_wrench(body, move |state| {
        let moved = state.pose(body) * start.reverse();
        if turns { moved.transform(wrench(point)) } else { wrench(moved.transform_point(point)) }
    });
    Ok(())
}
