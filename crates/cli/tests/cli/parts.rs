//! Real CAD parts, taken through `transform` and back.

use crate::*;

/// Each part and its number of triangles.
const PARTS: [(&str, usize); 5] = [
    ("featuretype.STL", 3476),
    ("octagonal_pocket.ply", 3262),
    ("DIN-Mount.stl", 772),
    ("leap_mount.obj", 1904),
    ("SO-ARM101_camera_wrist_mount.stl", 3476),
];

/// Each output, and its error as a share of the largest coordinate.
const OUTPUTS: [(&str, f64); 5] = [
    ("obj", 1e-13),
    ("ply", 1e-13),
    ("ply --encoding text", 1e-13),
    ("stl --encoding text", 1e-13),
    ("stl --encoding binary", 1e-6),
];

/// The corners of every face in turn, since STL does not keep the order of the vertices.
fn corners(mesh: &Value) -> Vec<Vector> {
    let points = vectors(&mesh["vertices"]);
    faces(mesh).concat().into_iter().map(|vertex| points[vertex]).collect()
}

#[track_caller]
fn assert_same(found: &[Vector], expected: &[Vector], tolerance: f64) {
    let size = expected.iter().flatten().fold(0.0, |size: f64, x| size.max(x.abs()));
    assert_eq!(found.len(), expected.len());
    found.iter().zip(expected).for_each(|(&a, &b)| assert_near(a, b, tolerance * size));
}

struct Part {
    center: Vector,
    diagonal: f64,
    /// A point just under the middle of the largest triangle.
    inside: Vector,
}

impl Part {
    fn new(corners: &[Vector]) -> Self {
        let bound = |pick: fn(f64, f64) -> f64| {
            [0, 1, 2].map(|i| corners.iter().map(|p| p[i]).reduce(pick).unwrap())
        };
        let (low, high) = (bound(f64::min), bound(f64::max));
        let area = |t: &[Vector]| cross(minus(t[1], t[0]), minus(t[2], t[0]));
        let size = |t: &[Vector]| dot(area(t), area(t));
        let largest = corners.chunks(3).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap();
        let middle = largest.iter().fold([0.0; 3], |sum, &corner| along(sum, 1.0 / 3.0, corner));
        let diagonal = distance(low, high);
        let inside = along(middle, -0.005 * diagonal, unit(area(largest)));
        Self { center: along(low, 0.5, minus(high, low)), diagonal, inside }
    }
}

struct Trip {
    there: Steps,
    reverses_faces: bool,
    back: Vec<Steps>,
}

fn there_and_back(plan: impl Fn(&Part) -> Trip) {
    let shared =
        PathBuf::from(std::env::var_os("BLADESMITH_SHARED").expect("BLADESMITH_SHARED is not set"));
    for (name, triangles) in PARTS {
        let folder = Folder::with(name, std::fs::read(shared.join("data/cad").join(name)).unwrap());
        let part = folder.json(&format!("transform {name}"));
        let start = corners(&part);
        assert_eq!(start.len(), 3 * triangles);
        let Trip { there, reverses_faces, back } = plan(&Part::new(&start));

        let mut expected: Vec<_> = start.iter().map(|&point| there.apply(point)).collect();
        if reverses_faces {
            expected.chunks_mut(3).for_each(|triangle| triangle.swap(1, 2));
        }
        for (output, tolerance) in OUTPUTS {
            let file = format!("moved.{}", &output[..3]);
            folder.ok(&format!("transform {name} {} -o moved.{output}", there.flags()));
            let moved = folder.json(&format!("transform {file}"));
            assert_same(&corners(&moved), &expected, tolerance);
            for steps in &back {
                folder.ok(&format!("transform {file} {} -o moved.{output}", steps.flags()));
            }
            assert_same(&corners(&folder.json(&format!("transform {file}"))), &start, tolerance);
        }
    }
}

fn similarity(scale: f64, size: f64) -> Trip {
    let offset = [0.3 * size, -size, 0.5 * size];
    let turn = |scale, degrees| Steps {
        scale: Some(scale),
        rotate: Some([1.0, -2.0, 3.0, degrees]),
        ..Steps::default()
    };
    let shift_back = Steps { translate: Some(offset.map(|x| -x)), ..Steps::default() };
    Trip {
        there: Steps { translate: Some(offset), ..turn(scale, 50.0) },
        reverses_faces: scale < 0.0,
        back: vec![shift_back, turn(1.0 / scale, -50.0)],
    }
}

fn inversion([x, y, z]: Vector, radius: f64, reverses_faces: bool) -> Trip {
    let there = Steps { invert: Some([x, y, z, radius]), ..Steps::default() };
    Trip { there, reverses_faces, back: vec![there] }
}

#[test]
#[ignore = "needs the CAD parts under BLADESMITH_SHARED"]
fn rigid() {
    there_and_back(|part| similarity(1.0, part.diagonal));
}

#[test]
#[ignore = "needs the CAD parts under BLADESMITH_SHARED"]
fn scaled_and_mirrored() {
    there_and_back(|part| similarity(-25.4, part.diagonal));
}

#[test]
#[ignore = "needs the CAD parts under BLADESMITH_SHARED"]
fn inverted_from_outside() {
    there_and_back(|part| {
        inversion(along(part.center, part.diagonal, [0.9, 0.6, -0.8]), part.diagonal, true)
    });
}

#[test]
#[ignore = "needs the CAD parts under BLADESMITH_SHARED"]
fn inverted_from_inside() {
    there_and_back(|part| inversion(part.inside, part.diagonal, false));
}
