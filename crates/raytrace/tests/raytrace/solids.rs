use bladesmith_cga::plain::{Object, Shape};
use bladesmith_raytrace::{Figure, Material, Ray, Scene, TriangleMesh};

use crate::support::*;

#[test]
fn the_nearest_of_many_spheres_is_found() {
    let mut random = Random::new(1);
    let balls: Vec<_> = (0..700).map(|_| (random.vector(10.0), random.between(0.1, 1.0))).collect();
    let mut scene = Scene::new();
    for &(center, radius) in &balls {
        scene.add(Object::sphere(center, radius).unwrap(), Material::default());
    }
    let axes = [[1.0, 0.0, 0.0], [0.0, -1.0, -0.0], Z];
    let rays: Vec<_> = (0..900)
        .map(|k| ray(random.vector(11.0), axes.get(k % 9).copied().unwrap_or(random.direction())))
        .collect();
    for (ray, hit) in rays.iter().zip(scene.tracer().unwrap().nearest_each(&rays)) {
        let distances = balls.iter().enumerate().flat_map(|(index, &(center, radius))| {
            let offset = minus(center, ray.origin());
            let middle = dot(offset, ray.direction());
            let half = (radius * radius - dot(offset, offset) + middle * middle).sqrt();
            [(middle - half, index), (middle + half, index)]
        });
        let expected = distances.filter(|d| d.0 > 0.0).min_by(|a, b| a.0.total_cmp(&b.0));
        assert_eq!(hit.map(|hit| hit.figure()), expected.map(|d| d.1));
        if let (Some(hit), Some((distance, index))) = (hit, expected) {
            assert!(
                (hit.distance() - distance).abs() < 1e-9
                    && dot(hit.normal(), ray.direction()) < 0.0
            );
            assert!(length(cross(hit.normal(), minus(hit.point(), balls[index].0))) < 1e-9);
        }
    }
}

#[test]
fn a_small_sphere_is_hit_from_far_away() {
    let tracer = tracer_of(Object::sphere([0.0; 3], 0.1).unwrap());
    let hit = tracer.nearest(&ray([-1e7, 0.095, 0.0], [1.0, 0.0, 0.0])).unwrap();
    assert!((hit.normal()[1] - 0.95).abs() < 1e-12);
    assert!(!tracer.any(&ray([-1e7, 0.1001, 0.0], [1.0, 0.0, 0.0])));
}

#[test]
fn planes_discs_and_thin_objects_are_met() {
    let down = |x: f64| ray([x, 0.0, 5.0], [0.0, 0.0, -2.0]);
    let distance = |figure: Figure, ray: Ray| {
        let mut scene = scene_of(figure);
        scene.set_line_radius(0.1).unwrap();
        scene.tracer().unwrap().nearest(&ray).map(|hit| (hit.distance() * 100.0).round() / 100.0)
    };
    let (plane, ring) = (Object::plane(Z, 1.0).unwrap(), circle(Z, Z, 2.0));
    assert_eq!(distance(plane.into(), down(1e5)), Some(4.0));
    assert_eq!(distance(plane.into(), ray([0.0; 3], [1.0, 0.0, 0.0])), None);
    let disc = Figure::filled(ring).unwrap();
    assert_eq!([1.9, 2.1].map(|x| distance(disc.clone(), down(x))), [Some(4.0), None]);
    assert_eq!(distance(disc, ray([-5.0, 0.0, 1.0], [1.0, 0.0, 0.0])), Some(3.0));
    assert_eq!([1.0, 2.0].map(|x| distance(ring.into(), down(x))), [None, Some(3.9)]);
    assert_eq!(distance(Object::line(Z, [1.0, 0.0, 0.0]).unwrap().into(), down(0.5)), Some(3.9));
    assert_eq!(distance(Object::point(Z).unwrap().into(), down(0.0)), Some(3.75));
    let imaginary =
        Object::new(Shape::ImaginarySphere { center: Z, radius_squared: -1.0 }).unwrap();
    assert_eq!(distance(imaginary.into(), down(0.0)), None);
    assert!(Figure::filled(imaginary).is_err() && !Scene::new().tracer().unwrap().any(&down(0.0)));
}

#[test]
fn no_ray_slips_between_triangles() {
    let mut random = Random::new(2);
    let center = [1e5, -3.0, 0.7];
    let mesh = scene_of(Object::sphere(center, 1.0).unwrap()).mesh(None).unwrap();
    let tracer = tracer_of(mesh.clone());
    for (index, triangle) in mesh.triangles().iter().enumerate() {
        let [a, b, c] = triangle.map(|k| mesh.positions()[k as usize]);
        let middle = along(along(a, 0.3, minus(b, a)), 0.3, minus(c, a));
        for target in [a, along(a, random.between(0.0, 1.0), minus(b, a)), middle] {
            let origin = along(center, 0.5, random.direction());
            let hit = tracer.nearest(&ray(origin, minus(target, origin))).unwrap();
            assert!(length(minus(hit.point(), target)) < 1e-9);
            assert!(target != middle || hit.triangle() == Some(index));
        }
    }
}

#[test]
fn unfit_rays_and_meshes_are_refused() {
    assert!(Ray::new(Z, [0.0; 3]).unwrap_err().to_string().contains("not zero"));
    assert!(Ray::new([f64::NAN; 3], Z).is_err() && ray(Z, Z).with_range(2.0, 1.0).is_err());
    assert_eq!(ray(Z, [0.0, 1e-310, 0.0]).line().direction().unwrap(), [0.0, 1.0, 0.0]);
    let cause = TriangleMesh::new(vec![Z; 3], vec![[0, 1, 3]]).unwrap_err();
    assert_eq!(cause.to_string(), "triangle 0 uses a vertex that does not exist");
    assert!(scene_of(Object::sphere([1e200; 3], 1.0).unwrap()).tracer().is_err());
}
