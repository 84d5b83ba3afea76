//! Hair-thin and very long figures, whose cost must follow their nodes.

use bladesmith_raytrace::{Error, Material, Neuron, NeuronNode, Scene, Settings, Tube};

use crate::support::*;

const DOWN: Vector = [0.0, 0.0, -1.0];

fn zigzag(count: usize) -> Vec<Vector> {
    (0..count).map(|k| [k as f64, (k % 2) as f64, 0.0]).collect()
}

fn neuron(points: &[Vector], radius: f64) -> Neuron {
    let node = |(k, &point): (usize, _)| NeuronNode::new(3, point, radius, k.checked_sub(1));
    Neuron::new(points.iter().enumerate().map(node).collect()).unwrap()
}

#[test]
fn a_hair_thin_neuron_is_the_cones_between_its_nodes() {
    let points = zigzag(200);
    for (given, radius) in [(1e-9, 1e-6 * 2.0_f64.sqrt()), (1e-5, 1e-5)] {
        let scene = scene_of(neuron(&points, given));
        let tracer = scene.tracer().unwrap();
        for (edge, share) in points.windows(2).zip([0.0, 0.3, 0.5, 0.9].into_iter().cycle()) {
            let above = along(along(edge[0], share, minus(edge[1], edge[0])), 1.0, Z);
            let height = tracer.nearest(&ray(above, DOWN)).unwrap().point()[2];
            assert!((height / radius - 1.0).abs() < 1e-3, "{height:e}");
        }
        assert!(scene.mesh(None).unwrap().positions().len() < 100 * points.len());
        let image = scene.render(&Settings::new(60, 20).with_samples(4).with_min_width(0.0));
        assert_eq!(image.unwrap().pixels().len(), 1200);
    }
}

#[test]
fn a_hair_thin_tube_keeps_its_radius_and_stays_near_its_curve() {
    let points = zigzag(100);
    let [thin, thick] = [1e-5, 0.05].map(|radius| Tube::new(&points, &[radius; 100]).unwrap());
    let (chords, curve, tracer) = (thin.surface(), thick.surface(), tracer_of(thin));
    for t in (0..=990).map(|k| f64::from(k) / 10.0) {
        let circle = chords.at(t).unwrap();
        assert!(length(minus(circle.anchor(), curve.at(t).unwrap().anchor())) < 0.02, "{t}");
        let hit = tracer.nearest(&ray(along(circle.anchor(), 1.0, Z), DOWN)).unwrap();
        assert!((hit.point()[2] / 1e-5 - 1.0).abs() < 1e-3, "{t}");
    }
}

#[test]
fn no_ray_is_lost_on_a_hair_thin_tube_whether_smooth_or_in_chords() {
    let mut random = Random::new(4);
    for (radius, disorder) in [(2e-6, 0.3), (2e-6, 1e-4), (1e-5, 1e-3), (1e-4, 0.01), (1e-3, 0.1)] {
        let place = |k: u8| along(random.vector(disorder), f64::from(k), [0.48, 0.6, 0.64]);
        let points: Vec<_> = (0..40).map(place).collect();
        let tube = Tube::new(&points, &[radius; 40]).unwrap();
        let (surface, tracer) = (tube.surface(), tracer_of(tube));
        for _ in 0..2000 {
            let circle = surface.at(random.between(0.0, 39.0)).unwrap();
            let depth = radius * random.between(0.0, 0.95);
            let (inside, direction) =
                (along(circle.anchor(), depth, random.direction()), random.direction());
            let hit = tracer.nearest(&ray(along(inside, -0.5, direction), direction));
            assert!(hit.is_some_and(|hit| hit.distance() < 0.5), "{radius}, {disorder}: {hit:?}");
        }
    }
}

#[test]
fn a_long_figure_that_is_prepared_as_rays_come_gives_the_same_hits() {
    let mut random = Random::new(3);
    let points: Vec<_> = zigzag(8000).iter().map(|&p| along(p, 1.0, random.vector(0.3))).collect();
    let radii: Vec<_> = points.iter().map(|_| random.between(0.05, 0.3)).collect();
    let [long, short] =
        [8000, 30].map(|n| tracer_of(Tube::new(&points[..n], &radii[..n]).unwrap()));
    let aimed = |k: usize| {
        let (target, direction) =
            (along(points[k % 20], 0.6, random.direction()), random.direction());
        ray(along(target, -3.0, direction), direction).with_range(0.0, 6.0).unwrap()
    };
    let rays: Vec<_> = (0..4000).map(aimed).collect();
    let hits = long.nearest_each(&rays);
    assert!(hits.iter().flatten().count() > 500);
    for (ray, hit) in rays.iter().zip(hits) {
        let expected = short.nearest(ray);
        assert_eq!((hit.is_some(), long.any(ray)), (expected.is_some(), expected.is_some()));
        for (hit, expected) in hit.into_iter().zip(expected) {
            assert!((hit.distance() - expected.distance()).abs() < 1e-8);
            assert!((hit.t().unwrap_or(-1.0) - expected.t().unwrap_or(-1.0)).abs() < 1e-6);
        }
    }
}

#[test]
fn all_figures_together_have_a_limit() {
    let tube = Tube::new(&zigzag(10_000), &[0.01; 10_000]).unwrap();
    let mut scene = Scene::new();
    (0..20).for_each(|_| _ = scene.add(tube.clone(), Material::default()));
    assert_eq!(scene.tracer().unwrap_err(), Error::TooManySegments);
    assert_eq!(scene.mesh(None).unwrap_err(), Error::TooManySegments);
    let refusal = scene.render(&Settings::new(8, 8)).unwrap_err();
    assert!(refusal.to_string().contains("over 5000000 segments"), "{refusal}");
}
