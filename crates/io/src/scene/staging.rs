//! A scene's materials, lights, camera and background.

use std::collections::HashMap;

use bladesmith_cga::Motor;
use bladesmith_raytrace::{Camera, Color, Error, Light, Material, Scene};

use super::at;
use crate::error::{nearest, quoted};
use crate::json::{Node, Value};
use crate::{Result, Warnings};

const FIELD_OF_VIEW_DEGREES: f64 = 40.0;

/// A key, and the method that takes its number.
type Setter<T> = (&'static str, fn(T, f64) -> Result<T, Error>);

fn set<T>(mut value: T, node: Node<'_>, setters: &[Setter<T>]) -> Result<T> {
    for (key, setter) in setters {
        if let Some(number) = node.optional(key) {
            value = at(number, setter(value, number.number()?))?;
        }
    }
    Ok(value)
}

fn color(node: Node<'_>) -> Result<Color> {
    match node.value() {
        Value::Text(text) => at(node, text.parse::<Color>()),
        _ => at(node, Color::new(node.numbers()?)),
    }
}

/// The scene's named materials.
pub(super) struct Materials<'a>(HashMap<&'a str, Node<'a>>);

impl<'a> Materials<'a> {
    pub fn read(root: Node<'a>, warnings: &mut Warnings) -> Result<Self> {
        let mut named = HashMap::new();
        for (name, node) in
            root.optional("materials").map(Node::entries).transpose()?.into_iter().flatten()
        {
            check_keys(node, warnings)?;
            material(node, None, None)?;
            named.insert(name, node);
        }
        Ok(Self(named))
    }

    /// An item's material. Its colour is the item's own, or the material's, or the label's.
    pub fn of(
        &self,
        item: Node<'a>,
        label: Option<usize>,
        warnings: &mut Warnings,
    ) -> Result<Material> {
        let (own, fallback) =
            (item.optional("color").map(color).transpose()?, label.map(Color::label));
        let Some(node) = item.optional("material") else {
            return Ok(own.or(fallback).map_or_else(Material::default, Material::new));
        };
        let Value::Text(name) = node.value() else {
            check_keys(node, warnings)?;
            return material(node, own, fallback);
        };
        let named = self.0.get(name.as_str()).ok_or_else(|| {
            let guess = nearest(name, self.0.keys().copied());
            let guess =
                guess.map_or(String::new(), |guess| format!("; did you mean {}?", quoted(guess)));
            node.error(format!("{} is not among the `materials`{guess}", quoted(name)))
        })?;
        material(*named, own, fallback)
    }
}

fn check_keys(material: Node<'_>, warnings: &mut Warnings) -> Result<()> {
    let keys = ["color", "specular", "shininess", "reflectivity", "opacity", "gradient", "checker"];
    let checker = material.with_keys(&keys, warnings)?.optional("checker");
    checker.map(|node| node.with_keys(&["color", "size"], warnings)).transpose().map(drop)
}

fn material(node: Node<'_>, own: Option<Color>, fallback: Option<Color>) -> Result<Material> {
    let base = own.or(node.optional("color").map(color).transpose()?).or(fallback);
    let setters: [Setter<Material>; 4] = [
        ("specular", Material::with_specular),
        ("shininess", Material::with_shininess),
        ("reflectivity", Material::with_reflectivity),
        ("opacity", Material::with_opacity),
    ];
    let material = set(base.map_or_else(Material::default, Material::new), node, &setters)?;
    match (node.optional("gradient"), node.optional("checker")) {
        (Some(_), Some(_)) => Err(node.error("give `gradient` or `checker`, not both")),
        (Some(end), None) => Ok(material.with_gradient(color(end)?)),
        (None, Some(checker)) => {
            let size = checker.optional("size").map_or(Ok(1.0), Node::positive)?;
            at(checker, material.with_checker(color(checker.required("color")?)?, size))
        }
        (None, None) => Ok(material),
    }
}

fn light(node: Node<'_>, warnings: &mut Warnings) -> Result<Light> {
    let keys =
        ["position", "direction", "color", "intensity", "range", "softness", "shadows", "name"];
    node.with_keys(&keys, warnings)?;
    let mut light = match (node.optional("position"), node.optional("direction")) {
        (Some(position), None) => at(position, Light::point(position.numbers()?))?,
        (None, Some(direction)) => at(direction, Light::directional(direction.numbers()?))?,
        _ => return Err(node.error("a light has either a `position` or a `direction`")),
    };
    light = light.with_color(node.optional("color").map_or(Ok(Color::WHITE), color)?);
    light = light.with_shadows(node.optional("shadows").map_or(Ok(true), Node::boolean)?);
    let setters: [Setter<Light>; 3] = [
        ("intensity", Light::with_intensity),
        ("range", Light::with_range),
        ("softness", Light::with_softness),
    ];
    set(light, node, &setters)
}

fn camera(node: Node<'_>, warnings: &mut Warnings) -> Result<Camera> {
    let degrees = node.optional("fov_degrees").map_or(Ok(FIELD_OF_VIEW_DEGREES), Node::number)?;
    if let Some(matrix) = node.optional("matrix") {
        node.with_keys(&["matrix", "fov_degrees"], warnings)?;
        return at(
            node,
            Camera::new(at(matrix, Motor::from_matrix(matrix.matrix()?))?, degrees.to_radians()),
        );
    }
    node.with_keys(&["position", "target", "up", "fov_degrees"], warnings)?;
    let vector = |key, default| node.optional(key).map_or(Ok(default), Node::numbers);
    let (target, up) = (vector("target", [0.0; 3])?, vector("up", [0.0, 0.0, 1.0])?);
    at(
        node,
        Camera::look_at(node.required("position")?.numbers()?, target, up, degrees.to_radians()),
    )
}

/// Reads all that is not a figure into the scene.
pub(super) fn stage(scene: &mut Scene, root: Node<'_>, warnings: &mut Warnings) -> Result<()> {
    for node in root.optional("lights").map(Node::items).transpose()?.into_iter().flatten() {
        scene.add_light(light(node, warnings)?);
    }
    if let Some(node) = root.optional("camera") {
        scene.set_camera(camera(node, warnings)?);
    }
    match root.optional("background") {
        Some(node) if matches!(node.value(), Value::Object(_)) => {
            node.with_keys(&["top", "bottom"], warnings)?;
            scene.set_background(color(node.required("top")?)?, color(node.required("bottom")?)?);
        }
        Some(node) => scene.set_background(color(node)?, color(node)?),
        None => {}
    }
    if let Some(node) = root.optional("ambient") {
        at(node, scene.set_ambient(node.number()?))?;
    }
    if let Some(node) = root.optional("line_radius") {
        at(node, scene.set_line_radius(node.number()?))?;
    }
    Ok(())
}
