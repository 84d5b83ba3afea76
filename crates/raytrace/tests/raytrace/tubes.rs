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

#[test]
fn unfit_paths_are_named() {
    let cause =
        |points: &[Vector], radii: &[f64]| Tube::new(points, radii).unwrap_err().to_string();
    assert!(cause(&[Z, Z], &[1.0; 2]).contains("two different points"));
    assert!(cause(&[Z, [0.0; 3]], &[1.0]).contains("as many as its points"));
    assert!(cause(&[Z, [0.0; 3]], &[1.0, 0.0]).starts_with("radius 1 "));
    assert!(cause(&[Z, [f64::NAN; 3]], &[1.0; 2]).starts_with("point 1 "));
}
