//! The gallery's scenes, as their files have them.

use std::f64::consts::TAU;

use bladesmith_cga::EuclideanVector;
use serde_json::{Value, json};

type Vector = EuclideanVector<f64>;

fn vector(x: f64, y: f64, z: f64) -> Vector {
    Vector::from_array([x, y, z])
}

/// Few enough digits to read and to edit.
fn short(value: f64) -> f64 {
    (value * 1e6).round() / 1e6 + 0.0
}

fn xyz(v: Vector) -> [f64; 3] {
    v.to_array().map(short)
}

fn circle(center: Vector, normal: Vector, radius: f64) -> Value {
    let normal = xyz(normal / normal.norm());
    json!({"type": "circle", "center": xyz(center), "normal": normal, "radius": short(radius)})
}

fn sphere(x: f64, y: f64, radius: f64, material: Value) -> Value {
    json!({"type": "sphere", "center": [x, y, radius], "radius": radius, "material": material})
}

fn mirror(color: &str, reflectivity: f64) -> Value {
    json!({"color": color, "reflectivity": reflectivity, "specular": 0.9, "shininess": 300})
}

fn gradient(from: &str, to: &str) -> Value {
    json!({"color": from, "gradient": to, "reflectivity": 0.1, "specular": 0.7, "shininess": 120})
}

/// A coil that stands on the floor and opens into a bell.
fn horn(foot: Vector) -> Value {
    let path = |u: f64| {
        let (sin, cos) = (TAU * (1.9 * u - 1.45)).sin_cos();
        let (reach, neck) = (0.28 + 0.78 * u + 0.3 * u.powi(6), u.powi(14));
        foot + vector(reach * sin - 0.75 * neck, 0.7 - 0.8 * u - 1.25 * neck, 1.08 - reach * cos)
    };
    let control = |k: u8| {
        // The controls crowd toward the bell, where the radius changes fastest.
        let u = 1.0 - (1.0 - f64::from(k) / 96.0).powf(1.3);
        let radius = 0.05 + 0.2 * u + 0.1 * u.powi(12) + 0.4 * u.powi(60);
        circle(path(u), path(u + 1e-4) - path(u - 1e-4), radius)
    };
    let controls: Vec<_> = (0..=96).map(control).collect();
    let material = json!({"color": "#e8761c", "gradient": "#ffd257", "reflectivity": 0.08, "specular": 0.9, "shininess": 90});
    json!({"name": "horn", "kind": "catmull_rom", "controls": controls, "material": material})
}

fn knot(center: Vector) -> Value {
    let angle = |k: u8| TAU * f64::from(k % 180) / 180.0;
    let point = |k: u8| {
        let (a, reach) = (angle(k), 0.9 + 0.42 * (3.0 * angle(k)).cos());
        xyz(center
            + vector(reach * (2.0 * a).sin(), 0.42 * (3.0 * a).sin(), reach * (2.0 * a).cos()))
    };
    let points: Vec<_> = (0..=180).map(point).collect();
    let radii: Vec<_> = (0..=180).map(|k| short(0.22 + 0.06 * (3.0 * angle(k)).cos())).collect();
    json!({"name": "knot", "points": points, "radii": radii, "material": mirror("#1f8fe8", 0.08)})
}

fn ribbon(foot: Vector) -> Value {
    let control = |k: u8| {
        let u = f64::from(k) / 72.0;
        let ((sin, cos), reach) = ((TAU * 2.4 * u + 0.6).sin_cos(), 0.85 - 0.45 * u);
        let center = foot + vector(reach * cos, reach * sin, 0.27 + 2.5 * u);
        let half = vector(-0.3 * cos, -0.3 * sin, 0.95) * (0.27 - 0.12 * u);
        json!({"type": "point_pair", "a": xyz(center - half), "b": xyz(center + half)})
    };
    let controls: Vec<_> = (0..=72).map(control).collect();
    json!({"name": "ribbon", "kind": "catmull_rom", "controls": controls, "material": gradient("#f0306a", "#a56bff")})
}

/// Stands a scene on a floor, under studio lights.
fn staged(mut scene: Value, floor: Value, eye: [f64; 3], target: [f64; 3], degrees: f64) -> Value {
    let floor = json!({"type": "plane", "normal": [0, 0, 1], "distance": 0, "filled": true, "material": floor});
    let others = scene["objects"].as_array().into_iter().flatten().cloned();
    scene["objects"] = others.chain([floor]).collect();
    scene["camera"] = json!({"position": eye, "target": target, "fov_degrees": degrees});
    scene["lights"] = json!([
        {"position": [-4, -6, 8], "color": "#fff4e4", "intensity": 1.4, "range": 11, "softness": 0.07},
        {"position": [7, -7, 3], "color": "#dce8ff", "intensity": 0.5, "range": 12, "shadows": false},
        {"position": [2, 5, 7], "intensity": 0.6, "range": 8, "shadows": false},
    ]);
    scene["background"] = json!({"top": "#c9d6ea", "bottom": "#39465c"});
    scene["ambient"] = json!(0.2);
    scene
}

fn dark_floor() -> Value {
    json!({"color": "#39445a", "specular": 0})
}

pub fn gallery() -> Value {
    let scene = json!({
        "surfaces": [horn(vector(-2.4, 0.3, 0.0)), ribbon(vector(3.25, 0.2, 0.0))],
        "tubes": [knot(vector(0.5, 0.3, 1.25))],
        "objects": [
            sphere(2.05, -1.5, 0.48, mirror("#ffffff", 0.8)),
            sphere(-0.95, -1.7, 0.27, mirror("#ffffff", 0.8)),
        ],
    });
    staged(scene, dark_floor(), [0.0, -13.0, 5.6], [0.25, 0.0, 1.15], 17.5)
}

pub fn mirrors() -> Value {
    let disc = |x: f64, color: &str| {
        let mut disc = circle(vector(x, 2.2, 1.5), vector(-0.22 * x, -1.0, -0.12), 1.45);
        (disc["filled"], disc["material"]) = (json!(true), mirror(color, 0.75));
        disc
    };
    let objects = json!([
        sphere(0.0, 0.0, 1.0, mirror("#ffffff", 0.8)),
        sphere(-2.0, -0.9, 0.65, mirror("#f0452e", 0.15)),
        sphere(1.9, -1.1, 0.55, mirror("#1f8fe8", 0.15)),
        sphere(0.5, -2.0, 0.3, mirror("#ffc83d", 0.15)),
        disc(-2.4, "#ffd9a0"),
        disc(2.4, "#a0d0ff"),
    ]);
    let floor =
        json!({"color": "#d9dde4", "checker": {"color": "#59657a", "size": 1}, "specular": 0});
    staged(json!({"objects": objects}), floor, [1.0, -12.0, 5.5], [0.0, 0.0, 1.15], 23.0)
}

pub fn orders() -> Value {
    let (mut surfaces, mut rings) = (Vec::new(), Vec::new());
    let shapes: [(&str, &[[f64; 4]]); 3] = [
        ("#ff9440", &[[0.0, 0.1, 0.0, 1.0], [0.2, 1.5, 0.45, 0.75]]),
        ("#4fd18b", &[[-0.2, 0.1, 0.0, 1.1], [-0.2, 0.9, 0.1, 0.6], [0.3, 1.7, 0.6, 0.95]]),
        (
            "#4da3ff",
            &[
                [0.0, 0.1, 0.0, 0.8],
                [-0.2, 0.7, -0.2, 1.15],
                [0.2, 1.4, 0.3, 0.4],
                [0.0, 2.1, -0.2, 0.9],
            ],
        ),
    ];
    for (place, (color, controls)) in [-3.0, 0.0, 3.0].into_iter().zip(shapes) {
        let control = |&[x, z, lean, radius]: &[f64; 4]| {
            circle(vector(place + x, 0.0, z), vector(lean, 0.0, 1.0), radius)
        };
        let controls: Vec<_> = controls.iter().map(control).collect();
        rings.extend(controls.iter().cloned().map(|mut ring| {
            ring["color"] = json!("#f4f4f4");
            ring
        }));
        surfaces.push(json!({"kind": "bezier", "controls": controls, "color": color}));
    }
    let scene = json!({"surfaces": surfaces, "objects": rings, "line_radius": 0.025});
    staged(scene, dark_floor(), [0.0, -13.0, 5.6], [0.0, 0.0, 1.1], 19.0)
}

pub fn horn_alone() -> Value {
    json!({"surfaces": [horn(Vector::zero())]})
}
