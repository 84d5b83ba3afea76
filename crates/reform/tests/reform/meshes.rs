//! Objects from meshes.

use std::f64::consts::{PI, TAU};

use bladesmith_cga::plain::{Kind, Object};
use bladesmith_reform::{Error, Settings, Status, extract, register};

use crate::scenes::{Pose, Random, Vector, apart, box_edges, error, pose_of};
use crate::solids::{Solid, arc};

pub fn objects(solid: &Solid) -> Vec<Object> {
    extract(&solid.positions, &solid.triangles).unwrap()
}

pub fn counts(objects: &[Object]) -> [usize; 3] {
    [Kind::Line, Kind::Plane, Kind::Circle]
        .map(|kind| objects.iter().filter(|o| o.kind() == kind).count())
}

#[track_caller]
fn assert_has(found: &[Object], expected: Object) {
    assert!(
        found.iter().any(|object| apart(object, &expected, Vector::zeros()) < 1e-9),
        "no {expected:?}"
    );
}

fn brick() -> Solid {
    Solid::default().with_prism(&[[-3.0, -2.0], [3.0, -2.0], [3.0, 2.0], [-3.0, 2.0]], [-1.0, 1.0])
}

#[test]
fn a_brick_has_its_edges_and_faces() {
    let found = objects(&brick());
    assert_eq!(counts(&found), [12, 6, 0]);
    box_edges([3.0, 2.0, 1.0]).into_iter().for_each(|edge| assert_has(&found, edge));
    assert_has(&found[12..14], Object::plane([0.0, 0.0, 1.0], -1.0).unwrap());
    assert_has(&found[16..], Object::plane([1.0, 0.0, 0.0], 3.0).unwrap());
}

#[test]
fn cylinders_have_two_circles_however_finely_divided() {
    for segments in [12, 33, 200, 5000] {
        let found = objects(&Solid::default().with_cylinder([1.0, 2.0], 3.0, segments, [0.0, 4.0]));
        assert_eq!(counts(&found), [0, 2, 2], "{segments}");
        assert_has(&found, Object::circle([1.0, 2.0, 4.0], [0.0, 0.0, 1.0], 3.0).unwrap());
    }
    assert_eq!(
        counts(&objects(&Solid::default().with_cylinder([0.0; 2], 3.0, 8, [0.0, 4.0]))),
        [24, 10, 0]
    );
}

#[test]
fn arcs_are_told_from_the_lines_they_run_into() {
    let outline =
        [arc([2.0, 0.0], 1.0, [-0.25, 0.25], 16), arc([-2.0, 0.0], 1.0, [0.25, 0.75], 16)].concat();
    let found = objects(&Solid::default().with_prism(&outline, [0.0, 1.0]));
    assert_eq!(counts(&found), [4, 4, 4]);
    assert_has(&found, Object::circle([-2.0, 0.0, 1.0], [0.0, 0.0, 1.0], 1.0).unwrap());
    assert_has(&found, Object::line([0.0, 1.0, 0.0], [1.0, 0.0, 0.0]).unwrap());

    let half = Solid::default().with_prism(&arc([0.0; 2], 1.0, [0.0, 0.5], 16), [0.0, 1.0]);
    // The first and last facets of the curved side are sharp on three sides, so they count as planes.
    assert_eq!(counts(&objects(&half)), [4, 3 + 2, 2]);
}

#[test]
fn an_untidy_mesh_reads_like_a_clean_one() {
    let clean = Solid::bracket();
    assert_eq!(counts(&objects(&clean)), [27, 15, 6]);
    let (mut miswound, mut two_sided, mut littered) = (clean.clone(), clean.clone(), clean.clone());
    miswound.triangles.iter_mut().step_by(3).for_each(|corners| corners.reverse());
    two_sided.triangles.extend(clean.triangles.iter().map(|&[a, b, c]| [c, b, a]));
    littered.triangles.extend([[0, 0, 1], [2, 2, 2]]);
    littered.positions.push([1e6; 3]);
    for solid in [miswound, two_sided, littered] {
        let found = objects(&solid);
        assert_eq!(counts(&found), [27, 15, 6]);
        objects(&clean).into_iter().for_each(|object| assert_has(&found, object));
    }
}

#[test]
fn a_sliver_along_an_edge_changes_nothing() {
    let mut solid = brick();
    let [a, b, c] = solid.triangles[0];
    solid.positions.push([1.0, -2.0, -1.0]);
    solid.triangles[0] = [a, 8, c];
    solid.triangles.extend([[8, b, c], [a, b, 8]]);
    for seed in 0..20 {
        let mut random = Random::new(seed);
        assert_eq!(counts(&objects(&solid.saved(&random.pose(), &mut random))), [12, 6, 0]);
    }
}

#[test]
fn a_moved_copy_registers() {
    let (solid, mut random) = (Solid::bracket(), Random::new(1));
    for distance in [0.0, 10.0, 100.0, 1000.0] {
        let pose = Pose::from(random.direction() * distance) * random.pose();
        let copy = objects(&solid.saved(&pose, &mut random));
        assert_eq!(counts(&copy), [27, 15, 6], "{distance}");
        let found = register(&objects(&solid), &copy, &Settings::new()).unwrap();
        let (degrees, shift) = error(&pose_of(found.motor()), &pose.inverse(), Vector::zeros());
        assert_eq!((found.status(), found.unmatched_query()), (Status::Ok, &[][..]));
        assert!(degrees.max(shift) < 1e-6 * (10.0 + distance), "{distance}: {degrees} {shift}");
    }
}

#[test]
fn a_smooth_mesh_says_so() {
    let mut ball = Solid::default();
    let at = |ring: u32, step: u32| ring * 40 + step % 40;
    for (ring, step) in (0..=20).flat_map(|ring| (0..40).map(move |step| (ring, step))) {
        let (down, around) = (PI * f64::from(ring) / 20.0, TAU * f64::from(step) / 40.0);
        ball.positions.push([down.sin() * around.cos(), down.sin() * around.sin(), down.cos()]);
        if ring < 20 {
            let [a, b, c, d] =
                [at(ring, step), at(ring + 1, step), at(ring + 1, step + 1), at(ring, step + 1)];
            ball.triangles.extend([[a, b, c], [a, c, d]]);
        }
    }
    assert_eq!(extract(&ball.positions, &ball.triangles), Err(Error::TooFewFeatures(0)));
    assert_eq!(extract(&ball.positions, &ball.triangles[..800]), Err(Error::TooFewFeatures(1)));
}

#[test]
fn bad_meshes_are_errors() {
    let line = [[0.0; 3], [1.0; 3], [2.0; 3]];
    assert_eq!(extract(&line, &[]), Err(Error::NoFaces));
    assert_eq!(extract(&line, &[[0, 1, 2]]), Err(Error::NoFaces));
    assert_eq!(extract(&line, &[[0, 1, 2], [0, 1, 3]]), Err(Error::InvalidTriangle(1)));
    assert_eq!(extract(&[[0.0; 3], [f64::NAN; 3]], &[]), Err(Error::InvalidVertex(1)));
}

#[test]
fn random_triangles_give_objects_or_an_error() {
    use rand::RngExt;
    let mut random = Random::new(5);
    for _ in 0..500 {
        let positions: Vec<[f64; 3]> =
            (0..8).map(|_| random.gaussians().map(f64::round).into()).collect();
        let triangles: Vec<[u32; 3]> =
            (0..12).map(|_| [0; 3].map(|_| random.0.random_range(0..8))).collect();
        let found = extract(&positions, &triangles);
        assert!(
            matches!(found, Ok(_) | Err(Error::NoFaces | Error::TooFewFeatures(_))),
            "{found:?}"
        );
    }
}
