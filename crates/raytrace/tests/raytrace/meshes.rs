use std::collections::HashMap;
use std::f64::consts::{PI, TAU};

use bladesmith_cga::plain::Object;
use bladesmith_interp::Scheme;
use bladesmith_raytrace::{Error, Figure, Surface, TriangleMesh, Tube};

use crate::support::*;

fn corners(mesh: &TriangleMesh) -> impl Iterator<Item = [Vector; 3]> {
    mesh.triangles().iter().map(|triangle| triangle.map(|k| mesh.positions()[k as usize]))
}

/// The edges that no other triangle runs back along.
fn open_edges(mesh: &TriangleMesh) -> usize {
    let mut balance = HashMap::new();
    for triangle in corners(mesh) {
        let [a, b, c] = triangle.map(|corner| corner.map(|x| (x + 0.0).to_bits()));
        for (from, to) in [(a, b), (b, c), (c, a)] {
            *balance.entry((from.min(to), from.max(to))).or_insert(0) +=
                if from < to { 1 } else { -1 };
        }
    }
    balance.values().filter(|count| **count != 0).count()
}

fn volume(mesh: &TriangleMesh) -> f64 {
    corners(mesh).map(|[a, b, c]| dot(a, cross(b, c)) / 6.0).sum()
}

fn horn(flip: f64) -> Surface {
    let ring = |k: u8| {
        let (center, normal) = helix(0.6 * f64::from(k));
        circle(center, normal.map(|x| x * flip), 0.25 + 0.04 * f64::from(k))
    };
    Surface::new(&Scheme::catmull_rom(), &Vec::from_iter((0..6).map(ring))).unwrap()
}

#[test]
fn meshes_keep_within_the_tolerance_and_carry_the_true_normals() {
    let bar = |k: u8| {
        let ((sin, cos), z) = ((0.6 * f64::from(k)).sin_cos(), 0.5 * f64::from(k));
        Object::point_pair([-cos, -sin, z], [cos, sin, z]).unwrap()
    };
    let ribbon = Surface::new(&Scheme::catmull_rom(), &[0, 1, 2, 3].map(bar)).unwrap();
    let figures: [Figure; 4] = [
        horn(1.0).into(),
        horn(-1.0).into(),
        ribbon.into(),
        Object::sphere(Z, 1.0).unwrap().into(),
    ];
    for (figure, tolerance) in figures.iter().flat_map(|figure| [(figure, 1e-2), (figure, 2e-3)]) {
        let (mesh, tracer) =
            (scene_of(figure.clone()).mesh(Some(tolerance)).unwrap(), tracer_of(figure.clone()));
        let (mut worst, normals, uvs) = (0.0, mesh.normals().unwrap(), mesh.uvs().unwrap());
        let probe = |point, normal| {
            tracer.nearest(&ray(along(point, 0.05, normal), minus([0.0; 3], normal)))
        };
        for (triangle, [a, b, c]) in mesh.triangles().iter().zip(corners(&mesh)) {
            let (face, vertex) = (unit(cross(minus(b, a), minus(c, a))), triangle[0] as usize);
            assert!(dot(face, normals[vertex]) > 0.8, "faces and normals agree");
            if triangle.iter().any(|&k| uvs[k as usize].iter().any(|x| x % 1.0 == 0.0)) {
                continue;
            }
            let hit = probe(a, normals[vertex]).unwrap();
            assert!(
                length(minus(hit.point(), a)) < 1e-9
                    && length(minus(hit.normal(), normals[vertex])) < 1e-6
            );
            for [u, v] in [[0.5, 0.0], [0.0, 0.5], [0.5, 0.5], [0.33, 0.33]] {
                let point = along(along(a, u, minus(b, a)), v, minus(c, a));
                worst = f64::max(worst, (probe(point, face).unwrap().distance() - 0.05).abs());
            }
        }
        assert!(tolerance / 8.0 < worst && worst <= tolerance, "{worst} against {tolerance}");
    }
}

#[test]
fn a_tube_faces_outward_and_is_open_only_at_its_ends() {
    for flip in [1.0, -1.0] {
        let mesh = scene_of(horn(flip)).mesh(None).unwrap();
        let around = mesh.uvs().unwrap().iter().filter(|uv| uv[1] == 0.0).count() - 1;
        assert_eq!(open_edges(&mesh), 2 * around);
        assert!(dot(mesh.normals().unwrap()[0], minus(mesh.positions()[0], helix(0.0).0)) > 0.0);
        // No twist: a line of vertices has no motion around the tube.
        for rows in Vec::from_iter(mesh.positions().chunks(around + 1)).windows(2) {
            let tangent = unit(along(
                minus(rows[0][1], rows[0][around - 1]),
                1.0,
                minus(rows[1][1], rows[1][around - 1]),
            ));
            let [near, far] = [0, around / 2].map(|k| minus(rows[1][k], rows[0][k]));
            assert!(dot(minus(near, far), tangent).abs() < 0.05 * length(near));
        }
    }
}

#[test]
fn loops_and_spheres_are_watertight() {
    let knot = |k: u8| {
        let angle = TAU * f64::from(k % 60) / 60.0;
        let reach = 2.0 + (3.0 * angle).cos();
        [reach * (2.0 * angle).cos(), reach * (2.0 * angle).sin(), (3.0 * angle).sin()]
    };
    let points: Vec<_> = (0..=60).map(knot).collect();
    let mesh = scene_of(Tube::new(&points, &[0.3; 61]).unwrap()).mesh(None).unwrap();
    let path: f64 = points.windows(2).map(|edge| length(minus(edge[1], edge[0]))).sum();
    assert_eq!(open_edges(&mesh), 0);
    assert!((volume(&mesh) / (PI * 0.09 * path) - 1.0).abs() < 0.02);

    let ball = scene_of(Object::sphere(Z, 2.0).unwrap()).mesh(Some(1e-3)).unwrap();
    assert_eq!(open_edges(&ball), 0);
    assert!((volume(&ball) / (32.0 / 3.0 * PI) - 1.0).abs() < 2e-3);
    let disc = scene_of(Figure::filled(circle(Z, Z, 2.0)).unwrap()).mesh(None).unwrap();
    assert!((volume(&disc) / (4.0 / 3.0 * PI) - 1.0).abs() < 2e-3);
}

#[test]
fn a_filled_plane_is_as_wide_as_the_subject_however_far_below() {
    let mut scene = scene_of(Object::sphere([0.0; 3], 1.0).unwrap());
    let floor = Figure::filled(Object::plane(Z, -5.0).unwrap()).unwrap();
    scene.add(floor, bladesmith_raytrace::Material::default());
    let mesh = scene.mesh(None).unwrap();
    let on_floor = mesh.positions().iter().filter(|position| position[2] == -5.0);
    assert!(on_floor.map(|[x, y, _]| x.hypot(*y)).fold(0.0, f64::max) > 0.8);
    assert!(Figure::filled(Object::plane(Z, 1e200).unwrap()).is_err());
}

#[test]
fn impossible_meshes_are_refused() {
    for figure in [Figure::from(horn(1.0)), Object::sphere(Z, 1.0).unwrap().into()] {
        assert_eq!(scene_of(figure.clone()).mesh(Some(1e-15)), Err(Error::TooManyVertices));
        assert!(scene_of(figure).mesh(Some(0.0)).is_err());
    }
    assert_eq!(bladesmith_raytrace::Scene::new().mesh(None), Err(Error::Empty));
}
