//! Tags of the xacro macro language that were left in a URDF file.

use std::collections::HashSet;

use super::xml::Element;

pub(super) const XACRO: &str =
    "this is a xacro file; expand it first, as in `xacro robot.urdf.xacro > robot.urdf`";

/// The xacro tags below `element`, without those inside them.
pub(super) fn tags(element: &Element) -> Vec<&Element> {
    let (mut tags, mut waiting) = (Vec::new(), vec![element]);
    while let Some(element) = waiting.pop() {
        match element.name.starts_with("xacro:") {
            true => tags.push(element),
            false => waiting.extend(element.children.iter().rev()),
        }
    }
    tags
}

/// A tag that the robot would be wrong without: one that makes links or joints, or a part of a
/// joint or an inertia. In a file with no joints, the tags must be what makes the robot.
pub(super) fn needed_tag(root: &Element) -> Option<&Element> {
    let all = tags(root);
    let called: HashSet<_> = all.iter().map(|tag| &tag.name).collect();
    let is_idle_macro = |tag: &Element| {
        let call = format!("xacro:{}", tag.attribute("name").unwrap_or_default().to_lowercase());
        tag.name == "xacro:macro" && !called.contains(&call)
    };
    let is_part = |element: &Element| matches!(&*element.name, "link" | "joint" | "inertial");
    let has_parts = |tag: &Element| {
        tag.children.iter().any(|child| is_part(child) || child.children.iter().any(is_part))
    };
    let inertials = root.named("link").flat_map(|link| link.named("inertial"));
    let inside = root.named("joint").chain(inertials).flat_map(tags).next();
    let maker = all.iter().copied().find(|tag| has_parts(tag) && !is_idle_macro(tag));
    inside.or(maker).or(all.first().copied().filter(|_| root.named("joint").next().is_none()))
}
