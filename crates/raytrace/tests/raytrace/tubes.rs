use bladesmith_raytrace::Tube;

use crate::support::*;
use crate::surfaces::assert_no_ray_is_lost;

#[test]
fn an_unevenly_sampled_straight_tube_is_an_exact_cylinder() {
    let points = [0.0, 0.01, 0.01, 7.0, 7.5, 400.0].map(|z| [1e6, 0.0, z]);
    let tracer = tracer_of(Tube::new(&points, &[0.25; 6]).unwrap());
    let mut random = Random::new(1);
    for _ in 0..2000 {
        let (y, z) = (random.between(-0.249, 0.249), 400.0 * random.between(0.0, 1.0).powi(4));
        let hit = tracer.nearest(&ray([1e6 - 9.0, y, z], [1.0, 0.0, 0.0])).unwrap();
        assert!((hit.distance() - (9.0 - (0.0625 - y * y).sqrt())).abs() < 1e-8);
    }
    let t = tracer.nearest(&ray([0.0, 0.0, 7.25], [1.0, 0.0, 0.0])).unwrap().t().unwrap();
    assert!((t - 3.5).abs() < 1e-9, "the parameter counts the points as they were given");
}

#[test]
fn caps_close_the_ends_and_hairpins() {
    let tube = Tube::new(&[[0.0; 3], [0.0, 0.0, 5.0], [0.01, 0.0, 1.0]], &[1.0; 3]).unwrap();
    let (up, down) = (ray([0.0, 0.0, -9.0], Z), ray([0.0, 0.0, 9.0], [0.0, 0.0, -1.0]));
    let [closed, open] = [tube.clone(), tube.without_caps()].map(tracer_of);
    assert_eq!(closed.nearest(&up).unwrap().distance(), 8.0);
    assert_eq!(open.nearest(&down).unwrap().distance(), 3.0);
    assert_eq!(open.nearest(&up).unwrap().distance(), 13.0);
}

#[test]
fn bends_and_tapers_keep_their_thickness() {
    for spacing in [0.25, 1.0, 4.0, 20.0] {
        let corner = [[0, 2], [0, 1], [0, 0], [1, 0], [2, 0]]
            .map(|[x, y]| [x, y, 0].map(|k| f64::from(k) * spacing));
        let bend = Tube::new(&corner, &[1.0; 5]).unwrap().surface();
        let taper = Tube::new(&corner, &[1.0, 1.0, 0.25, 0.25, 0.25]).unwrap().surface();
        for t in (0..=400).map(|k| f64::from(k) / 100.0) {
            assert!((bend.at(t).unwrap().radius().unwrap() - 1.0).abs() < 0.012);
            assert!((0.247..1.012).contains(&taper.at(t).unwrap().radius().unwrap()));
        }
    }
}

#[test]
fn no_ray_is_lost_on_ragged_paths() {
    let mut random = Random::new(2);
    for (radius, shift) in [(0.002, 0.0), (0.05, 0.0), (0.3, 1e6), (2.0, 0.0)] {
        let points: Vec<_> = (0..12)
            .map(|k| along(random.vector(0.45), f64::from(k), Z).map(|x| x + shift))
            .collect();
        let radii: Vec<_> = (0..12).map(|_| radius * random.between(0.5, 1.5)).collect();
        let tube = Tube::new(&points, &radii).unwrap();
        assert_no_ray_is_lost(&tube.surface(), &tracer_of(tube.without_caps()), 4000, &mut random);
    }
}

/// A taper on a bend has a slight crease at each node. This ray runs along the edge of one, inside
/// the wall on both sides, and misses it by less than its own coordinates can tell.
#[test]
fn a_ray_that_skims_the_crease_at_a_node_touches_it() {
    let points = [
        [1000000.0176510399, 1000000.2869294019, 1000000.3274274583],
        [1000000.3000574869, 999999.8174160352, 1000000.7989794607],
        [999999.9662148501, 1000000.3734822029, 1000002.1106124182],
    ];
    let radii = [0.4275092165956797, 0.40719484636059183, 0.2596991376431446];
    let origin = [1000000.4939888723, 1000000.171474215, 1000000.8470381382];
    let direction = [0.6687501538077978, -0.21941952690770436, -0.710371946936002];

    let [before, after] = [0, 1].map(|k| unit(minus(points[k + 1], points[k])));
    let (normal, offset) = (unit(along(before, 1.0, after)), minus(origin, points[1]));
    let distance = -dot(offset, normal) / dot(direction, normal);
    let spoke = along(offset, distance, direction);
    assert!((1e-12..1e-10).contains(&(radii[1] - length(spoke))), "it passes just inside the node");

    let tracer = tracer_of(Tube::new(&points, &radii).unwrap().without_caps());
    let moved = |out| tracer.nearest(&ray(along(origin, out, unit(spoke)), direction)).unwrap();
    for out in [-2e-10, 0.0, 2e-10] {
        let hit = moved(out);
        assert!((hit.distance() - distance).abs() < 1e-7 && (hit.t().unwrap() - 1.0).abs() < 1e-6);
    }
    assert!((moved(-1e-8).distance() - 0.021614).abs() < 1e-6, "further in, it only leaves");
}

/// Where a bend is tighter than the radius, the wall folds. This ray passes the edge of a fold, whose
/// own radius is under 1e-4, and a step of one unit in the last place would make it cut in.
#[test]
fn a_ray_that_skims_a_tight_fold_touches_it() {
    let points = [
        [999999.7035421366, 1000000.3579515814, 1000005.3873890521],
        [999999.7117792518, 1000000.4202365831, 1000006.2171386213],
        [999999.9898406136, 999999.5678165505, 1000006.731682599],
        [1000000.1241014631, 1000000.3574075578, 1000008.2440922149],
    ];
    let radii = [0.26825981872487636, 0.3152407399022667, 0.28417162111548416, 0.16303497596453323];
    let origin = [999999.9001104466, 1000000.2500655211, 1000006.2766133327];
    let direction = [-0.6957029356273566, -0.35459357682174814, -0.6247085885724937];
    let tracer = tracer_of(Tube::new(&points, &radii).unwrap().without_caps());
    let hit = |step| {
        let moved = ray(along(origin, step, [0.1073, -0.9114, 0.3973]), direction);
        tracer.nearest(&moved.with_range(0.0, 0.315).unwrap()).map(|hit| hit.distance())
    };
    for step in [-2e-10, 0.0, 2e-10] {
        assert!((hit(step).unwrap() - 0.3146985).abs() < 1e-6, "{step}");
    }
    assert_eq!(hit(-1e-8), None);
}

#[test]
fn a_radius_that_rounding_would_lose_is_raised() {
    let tube = Tube::new(&[[0.0; 3], [0.6, 0.0, 0.8]], &[1e-30; 2]).unwrap();
    assert!((tube.surface().at(0.3).unwrap().radius().unwrap() / 1e-6 - 1.0).abs() < 1e-3);
    let hit = tracer_of(tube).nearest(&ray([0.3, -1.0, 0.4], [0.0, 1.0, 0.0])).unwrap();
    assert!((hit.distance() - (1.0 - 1e-6)).abs() < 1e-9);
}

#[test]
fn unfit_paths_are_named() {
    let cause =
        |points: &[Vector], radii: &[f64]| Tube::new(points, radii).unwrap_err().to_string();
    assert!(cause(&[Z, Z], &[1.0; 2]).contains("two different points"));
    assert!(cause(&[Z, [0.0; 3]], &[1.0]).ends_with("for each point: expected 2, found 1"));
    assert!(cause(&[Z, [0.0; 3]], &[1.0, 0.0]).starts_with("radius 1 "));
    assert!(cause(&[Z, [f64::NAN; 3]], &[1.0; 2]).starts_with("point 1 "));
}
