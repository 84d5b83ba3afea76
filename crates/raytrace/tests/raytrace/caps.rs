//! Rays inside capped tubes, against the distance from their axes.

use bladesmith_raytrace::{Neuron, NeuronNode, Tube};

use crate::support::*;

fn distance_to_edge(point: Vector, [a, b]: [Vector; 2]) -> f64 {
    let (offset, span) = (minus(point, a), minus(b, a));
    length(along(offset, -(dot(offset, span) / dot(span, span)).clamp(0.0, 1.0), span))
}

#[test]
fn a_ray_from_inside_a_capsule_first_meets_its_skin() {
    let mut random = Random::new(1);
    // Long, shorter than it is wide, and sampled more finely than its radius.
    for (size, nodes, shift) in [(5.0, 2, 0.0), (0.3, 2, 0.0), (3.0, 200, 0.0), (5.0, 3, 1e6)] {
        let (start, axis) = ([shift; 3], random.direction());
        let at = |share: f64| along(start, size * share, axis);
        let points: Vec<_> = (0..nodes).map(|k| at(k as f64 / (nodes - 1) as f64)).collect();
        let node = |(k, &point): (usize, _)| NeuronNode::new(3, point, 1.0, k.checked_sub(1));
        let neuron = Neuron::new(points.iter().enumerate().map(node).collect()).unwrap();
        let tube = Tube::new(&points, &vec![1.0; nodes]).unwrap();
        for tracer in [tracer_of(tube), tracer_of(neuron)] {
            let far = tracer.nearest(&ray(at(0.5), axis)).unwrap().distance();
            assert!((far - size / 2.0 - 1.0).abs() < 1e-8, "{far}");
            for _ in 0..1000 {
                let origin = along(at(random.between(0.0, 1.0)), 0.99, random.direction());
                let ray = ray(origin, random.direction());
                let hit = tracer.nearest(&ray).unwrap();
                let depth = 1.0 - distance_to_edge(hit.point(), [at(0.0), at(1.0)]);
                assert!(depth.abs() < 1e-7, "{size}: {depth:e} under the skin");
                assert!(!tracer.any(&ray.with_range(0.0, hit.distance() - 1e-6).unwrap()));
            }
        }
    }
}

#[test]
fn a_ray_inside_passes_into_the_sphere_of_a_hairpin() {
    let tube = Tube::new(&[[0.0; 3], [0.0, 0.0, 5.0], [0.01, 0.0, 1.0]], &[1.0; 3]).unwrap();
    assert_eq!(tracer_of(tube).nearest(&ray([0.0, 0.0, 2.5], Z)).unwrap().distance(), 3.5);
}

#[test]
fn what_a_steep_taper_leaves_of_a_cap_in_the_open_is_still_hit() {
    let points = [[0.0; 3], [0.0, 0.0, 0.3], [0.0, 0.0, 5.0]];
    let tracer = tracer_of(Tube::new(&points, &[1.0, 0.1, 0.1]).unwrap());
    let distance = |origin, direction| tracer.nearest(&ray(origin, direction)).unwrap().distance();
    assert!((distance([3.0, 0.0, 0.6], [-1.0, 0.0, 0.0]) - 2.2).abs() < 1e-12);
    assert!((distance([0.0, 0.0, 3.0], [0.0, 0.0, -1.0]) - 4.0).abs() < 1e-12);
}

#[test]
fn no_ray_leaks_from_a_ragged_capped_tube() {
    let mut random = Random::new(2);
    for radius in [1e-5, 0.05, 0.5, 2.0] {
        let points: Vec<_> = (0..8).map(|_| random.vector(1.0)).collect();
        let radii: Vec<_> = (0..8).map(|_| radius * random.between(0.3, 1.0)).collect();
        let tracer = tracer_of(Tube::new(&points, &radii).unwrap());
        for node in (0..8).cycle().take(4000) {
            let origin = along(points[node], 0.1 * radii[node], random.direction());
            assert!(tracer.any(&ray(origin, random.direction())), "{radius}, node {node}");
        }
    }
}
