//! Packets against single rays, which the other tests check against plain geometry.

use bladesmith_cga::plain::Object;
use bladesmith_interp::Scheme;
use bladesmith_raytrace::{Color, Ray, Scene, Surface, Tracer, TriangleMesh, Tube};

use crate::support::*;

/// A curved and a straight tube, a ruled surface, balls, a wall of triangles and a floor.
fn scene(center: Vector) -> Tracer {
    let (mut scene, mut random) = (Scene::new(), Random::new(1));
    let at = |point: Vector| along(center, 1.0, point);
    let points: Vec<_> = (0..12).map(|k| at(helix(0.8 * f64::from(k)).0)).collect();
    let radii: Vec<_> = points.iter().map(|_| random.between(0.15, 0.3)).collect();
    scene.add(Tube::new(&points, &radii).unwrap(), Color::WHITE);
    let ends = [at([-1.5, -1.0, 1.5]), at([1.5, -1.0, 1.2])];
    scene.add(Tube::new(&ends, &[0.2, 0.1]).unwrap(), Color::WHITE);
    let pairs = [([-2.0, 0.0, 0.0], [-1.5, 0.0, 1.0]), ([-1.5, 1.0, 0.0], [-2.0, 1.0, 1.0])];
    let pairs = pairs.map(|(a, b)| Object::point_pair(at(a), at(b)).unwrap());
    scene.add(Surface::new(&Scheme::linear(), &pairs).unwrap(), Color::WHITE);
    for _ in 0..60 {
        scene.add(Object::sphere(at(random.vector(2.0)), 0.06).unwrap(), Color::WHITE);
    }
    scene.add(wall(at([0.0, 2.0, 0.0])), Color::WHITE);
    scene.add(Object::plane(Z, center[2] - 1.0).unwrap(), Color::WHITE);
    scene.tracer().unwrap()
}

/// Eight by eight unit squares across y, each of two triangles.
fn wall(corner: Vector) -> TriangleMesh {
    let positions = (0..81).map(|k| along(corner, 1.0, [f64::from(k % 9), 0.0, f64::from(k / 9)]));
    let corners = (0..64).map(|k| k / 8 * 9 + k % 8);
    let triangles = corners.flat_map(|k| [[k, k + 1, k + 10], [k, k + 10, k + 9]]);
    TriangleMesh::new(positions.collect(), triangles.collect()).unwrap()
}

/// The rays from `eye` through a square of side 4 about `center`, in tiles of 8 by 8.
fn tiles(eye: Vector, center: Vector) -> Vec<Ray> {
    let through = |k: u32| {
        let [x, z] = [k / 64 % 8 * 8 + k % 8, k / 512 * 8 + k / 8 % 8].map(f64::from);
        along(center, 1.0 / 16.0, [x - 31.7, 0.0, z - 31.7])
    };
    (0..64 * 64).map(|k| ray(eye, minus(through(k), eye))).collect()
}

/// Gives the number of hits.
fn compare(tracer: &Tracer, rays: &[Ray]) -> usize {
    let mut hits = vec![tracer.nearest(&ray([0.0; 3], [0.0, 0.0, -1.0])); rays.len()];
    tracer.nearest_batch(rays, &mut hits).unwrap();
    for (ray, hit) in rays.iter().zip(&hits) {
        assert_eq!(*hit, tracer.nearest(ray), "{ray:?}");
    }
    assert_eq!(tracer.nearest_each(rays), hits);
    hits.iter().flatten().count()
}

#[test]
fn neighbouring_rays_find_what_single_rays_do() {
    for center in [[0.0; 3], [1e6, -2e6, 3e5]] {
        let tracer = scene(center);
        // From afar, from above, and from within the helix's tube.
        for eye in [[0.3, -9.0, 2.0], [0.1, -0.5, 7.0], helix(2.0).0] {
            assert!(compare(&tracer, &tiles(along(center, 1.0, eye), center)) > 1500);
        }
    }
}

#[test]
fn stretches_of_rays_find_what_single_rays_do() {
    let (tracer, mut random) = (scene([0.0; 3]), Random::new(2));
    let shorten = |ray: &Ray| {
        // Starting just before a hit, on it or just after it leaves the second crossing to find.
        let first = tracer.nearest(ray).map_or(8.0, |hit| hit.distance());
        let near = first + 1e-3 * random.between(-2.0, 2.0).round();
        ray.with_range(near, near + random.between(1e-4, 1.5)).unwrap()
    };
    let rays: Vec<_> = tiles([0.3, -9.0, 2.0], [0.0; 3]).iter().map(shorten).collect();
    assert!(compare(&tracer, &rays) > 1000);
}

#[test]
fn scattered_rays_in_any_number_find_what_single_rays_do() {
    let (tracer, mut random) = (scene([0.0; 3]), Random::new(3));
    let rays: Vec<_> = (0..2000).map(|_| ray(random.vector(2.0), random.direction())).collect();
    assert!(compare(&tracer, &rays) > 1000);
    let neighbours = tiles([0.3, -9.0, 2.0], [0.0; 3]);
    for count in [0, 1, 2, 3, 5, 63, 65, 130] {
        compare(&tracer, &neighbours[2240..][..count]);
    }
    assert_eq!(compare(&Scene::new().tracer().unwrap(), &neighbours[..70]), 0);
}

#[test]
fn of_two_hits_at_one_distance_the_first_figure_and_triangle_win() {
    let mut scene = Scene::new();
    let first = scene.add(wall([0.0; 3]), Color::WHITE);
    scene.add(wall([0.0; 3]), Color::BLACK);
    let tracer = scene.tracer().unwrap();
    // Each ray runs along an axis, through a vertex that six triangles of each wall share.
    let through = |k: u32| ray([f64::from(1 + k % 7), -1.0, f64::from(1 + k / 7)], [0.0, 1.0, 0.0]);
    let rays: Vec<_> = (0..49).map(through).collect();
    assert_eq!(compare(&tracer, &rays), 49);
    for (k, hit) in tracer.nearest_each(&rays).iter().enumerate() {
        let found = hit.map(|hit| (hit.figure(), hit.triangle()));
        assert_eq!(found, Some((first, Some(2 * (k / 7 * 8 + k % 7)))));
    }
}

#[test]
fn a_batch_needs_a_place_for_each_hit() {
    let error = scene([0.0; 3]).nearest_batch(&[ray([0.0; 3], Z)], &mut [None; 2]).unwrap_err();
    assert_eq!(error.to_string(), "there must be one hit for each ray: expected 1, found 2");
}
