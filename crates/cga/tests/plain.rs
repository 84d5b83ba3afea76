//! Plain objects and maps, against vector geometry.

use bladesmith_cga::plain::{AnyBlade, Kind, LocalFrame, Map, Object, PointError, Shape};
use bladesmith_cga::{Bivector, Circle, Error, Motor, Point, PointPair, Rotor, Sphere};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

type Vector = [f64; 3];

const Z: Vector = [0.0, 0.0, 1.0];

/// `a + k b`.
fn along(a: Vector, k: f64, b: Vector) -> Vector {
    [0, 1, 2].map(|i| a[i] + k * b[i])
}

fn dot(a: Vector, b: Vector) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn distance(a: Vector, b: Vector) -> f64 {
    dot(along(a, -1.0, b), along(a, -1.0, b)).sqrt()
}

#[track_caller]
fn assert_near(found: Vector, expected: Vector, tolerance: f64) {
    assert!(distance(found, expected) <= tolerance, "found {found:?}, expected {expected:?}");
}

#[track_caller]
fn assert_same(found: Object, expected: Object, tolerance: f64) {
    assert_eq!(found.kind(), expected.kind());
    let direction = expected.direction().unwrap_or_default();
    assert_near(found.direction().unwrap_or_default(), direction, 1e-9);
    let offset = along(found.anchor(), -1.0, expected.anchor());
    let slide = if found.kind() == Kind::Line { dot(offset, direction) } else { 0.0 };
    assert_near(along(offset, -slide, direction), [0.0; 3], tolerance);
    let ratio = found.radius_squared().unwrap_or(1.0) / expected.radius_squared().unwrap_or(1.0);
    assert!((ratio - 1.0).abs() < 1e-9, "found {found:?}, expected {expected:?}");
}

fn draw(random: &mut ChaCha8Rng) -> Vector {
    [(); 3].map(|()| random.random_range(-1.0..1.0))
}

fn every_shape(random: &mut ChaCha8Rng, origin: Vector, size: f64) -> [Object; 9] {
    let (center, direction) = (along(origin, size, draw(random)), draw(random));
    let radius = size * random.random_range(0.3..1.0);
    let (normal, radius_squared) = (direction, -radius * radius);
    [
        Shape::Point { position: center },
        Shape::PointPair { a: center, b: along(center, size, direction) },
        Shape::Line { point: center, direction },
        Shape::Circle { center, normal, radius },
        Shape::Plane { normal, distance: dot(center, normal) / dot(normal, normal).sqrt() },
        Shape::Sphere { center, radius },
        Shape::ImaginaryPointPair { center, direction, radius_squared },
        Shape::ImaginaryCircle { center, normal, radius_squared },
        Shape::ImaginarySphere { center, radius_squared },
    ]
    .map(|shape| Object::new(shape).unwrap())
}

fn rotor(random: &mut ChaCha8Rng) -> Rotor<f64> {
    Bivector::from_array([(); 10].map(|()| random.random_range(-0.2..0.2))).exp()
}

fn inverse_of(center: Vector, radius: f64, p: Vector) -> Vector {
    let offset = along(p, -1.0, center);
    along(center, radius * radius / dot(offset, offset), offset)
}

#[test]
fn an_object_cannot_be_built_broken() {
    assert_eq!(Object::point([f64::NAN, 0.0, 0.0]), Err(Error::NotFinite));
    assert_eq!(Object::plane(Z, f64::INFINITY), Err(Error::NotFinite));
    assert_eq!(Object::point_pair(Z, Z), Err(Error::Degenerate));
    assert_eq!(Object::line(Z, [0.0; 3]), Err(Error::ZeroDirection));
    assert_eq!(Object::circle(Z, Z, 0.0), Err(Error::NotPositive));
    assert!(Object::new(Shape::ImaginarySphere { center: Z, radius_squared: 1.0 }).is_err());
    assert_eq!(Object::line(Z, [0.0, 0.0, 1e-200]).unwrap().direction(), Some(Z));
}

#[test]
fn blades_give_their_objects_back_far_away_and_at_any_size() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for (far, size) in [(0.0, 1.0), (1e6, 1.0), (0.0, 1e-9), (0.0, 1e9)] {
        for _ in 0..50 {
            let objects = every_shape(&mut random, [far; 3], size);
            let frame = LocalFrame::around(&every_shape(&mut random, [far; 3], size));
            for object in objects.into_iter().flat_map(|object| [object, object.reversed()]) {
                let back = Object::from_blade(object.to_blade(frame).unwrap(), frame).unwrap();
                assert_same(back, object, 1e-14 * (far + size));
            }
        }
    }
}

#[test]
fn blades_are_unit_and_oriented_like_the_joins_of_their_points() {
    let frame = LocalFrame::new([5.0, 5.0, 5.0], 1.0).unwrap();
    let [a, b, c] = [[2.0, 0.0, 0.0], [0.0, 2.0, 0.0], [-2.0, 0.0, 0.0]].map(Point::new);
    let circle = Object::circle([5.0; 3], Z, 2.0).unwrap();
    assert_same(Object::from_blade(a ^ b ^ c, frame).unwrap(), circle, 1e-14);
    assert_same(Object::from_blade(b ^ a ^ c, frame).unwrap(), circle.reversed(), 1e-14);
    let pair = Object::point_pair([7.0, 5.0, 5.0], [5.0, 7.0, 5.0]).unwrap();
    assert_same(Object::from_blade(a ^ b, frame).unwrap(), pair, 1e-14);
    let Ok(AnyBlade::Circle(blade)) = circle.to_blade(frame) else { panic!("not a circle") };
    assert_eq!(blade.inner(blade), 1.0);
    assert_eq!(Object::from_blade(a ^ a, frame), Err(Error::ZeroNorm));
}

#[test]
fn a_round_is_flat_beyond_1e8_times_the_scene_if_it_passes_by() {
    let read = |blade: AnyBlade| Object::from_blade(blade, LocalFrame::new([0.0; 3], 2.0).unwrap());
    let circle = |radius: f64| Circle::new([1.0 + radius, 0.0, 0.0], Z, radius).unwrap().into();
    let sphere = |radius: f64| Sphere::new([0.0, 0.0, 1.0 + radius], radius).unwrap().into();
    assert_eq!(read(circle(1.9e8)).unwrap().kind(), Kind::Circle);
    assert_eq!(read(sphere(1.9e8)).unwrap().kind(), Kind::Sphere);
    assert_same(
        read(circle(2.1e8)).unwrap(),
        Object::line([1.0, 0.0, 0.0], [0.0, -1.0, 0.0]).unwrap(),
        1e-7,
    );
    assert_same(read(sphere(2.1e8)).unwrap(), Object::plane(Z, 1.0).unwrap(), 1e-7);
    assert_eq!(read(Sphere::new(Z, 1e12).unwrap().into()).unwrap().kind(), Kind::Sphere);
    assert_eq!(
        read(PointPair::through(Z, [0.0, 0.0, 1e10]).unwrap().into()),
        Err(Error::AtInfinity)
    );
}

/// A map with every kind of step, which reverses orientation.
fn long_map(random: &mut ChaCha8Rng) -> Map {
    let motor =
        Motor::from_axis_angle(draw(random), 2.0).unwrap() * Motor::from_translation(draw(random));
    let first =
        Map::identity().then_rotor(rotor(random), draw(random)).and_then(|map| map.scale(-0.7));
    let second = Map::identity().then_motor(motor).and_then(|map| map.invert([9.0, 1.0, 2.0], 8.0));
    first.unwrap().then(&second.unwrap()).scale(-2.0).unwrap()
}

#[test]
fn lanes_agree_with_scalars_and_normals_with_finite_differences() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    for count in [0, 1, 3, 4, 5, 511, 513, 1030] {
        let map = long_map(&mut random);
        assert!(map.reverses_orientation() && !map.is_similarity());
        let points: Vec<_> = (0..count).map(|_| draw(&mut random)).collect();
        let normals: Vec<_> = (0..count).map(|_| draw(&mut random)).collect();
        let (mut alone, mut moved, mut turned) = (points.clone(), points.clone(), normals.clone());
        map.transform_points_in_place(&mut alone).unwrap();
        map.transform_with_normals_in_place(&mut moved, &mut turned).unwrap();
        assert_eq!(alone, moved);
        for (i, (point, normal)) in points.into_iter().zip(normals).enumerate() {
            let image = |step: f64| map.transform_point(along(point, step, normal)).unwrap();
            assert_near(moved[i], image(0.0), 1e-12);
            let scale = dot(normal, normal).sqrt() / distance(image(1e-5), image(-1e-5));
            assert_near(turned[i], along(image(1e-5), -1.0, image(-1e-5)).map(|x| x * scale), 1e-7);
        }
    }
}

#[test]
fn a_rotor_acts_about_its_origin() {
    // Two inversions make a rotor.
    let (origin, first, second) = ([1e6, -2e6, 3e6], [2.0, 0.5, 0.0], [-1.0, 3.0, 1.0]);
    let [a, b] = [(first, 1.5), (second, 2.5)].map(|(c, r)| Sphere::new(c, r).unwrap().dual());
    let product = bladesmith_cga::Vector::from(b) * bladesmith_cga::Vector::from(a);
    let map = Map::identity().then_rotor(Rotor::new_unchecked(product), origin).unwrap();
    let local = [0.25, -0.5, 0.125];
    let expected = along(origin, 1.0, inverse_of(second, 2.5, inverse_of(first, 1.5, local)));
    assert_near(map.transform_point(along(origin, 1.0, local)).unwrap(), expected, 1e-9);

    let about_zero = Map::identity().then_rotor(Rotor::new_unchecked(product), [0.0; 3]).unwrap();
    let mut points = [local, inverse_of(first, 1.5, second)];
    assert_eq!(
        about_zero.transform_points_in_place(&mut points),
        Err(PointError::new(1, Error::AtInfinity))
    );
}

#[test]
fn the_pole_is_the_position_that_goes_to_infinity() {
    let mut random = ChaCha8Rng::seed_from_u64(6);
    let bend = Map::identity().then_rotor(rotor(&mut random), Z).unwrap();
    for map in [long_map(&mut random), bend.clone(), long_map(&mut random).then(&bend)] {
        let beside = map.transform_point(along(map.pole().unwrap(), 1e-4, Z)).unwrap();
        assert!(distance(beside, Z) > 1e4, "{beside:?}");
    }
    let rigid = Map::identity().then_rotor(Motor::from_translation(Z).into(), Z).unwrap();
    assert_eq!(rigid.scale(2.0).unwrap().pole(), None);
}

#[test]
fn inverted_objects_are_those_of_the_sandwich_product() {
    let mut random = ChaCha8Rng::seed_from_u64(7);
    let (center, frame) = ([2.0, -1.0, 0.5], LocalFrame::WORLD);
    let (sphere, map) =
        (Sphere::new(center, 1.5).unwrap(), Map::identity().invert(center, 1.5).unwrap());
    for object in every_shape(&mut random, [0.0; 3], 1.0) {
        let image: AnyBlade = match object.to_blade(frame).unwrap() {
            AnyBlade::Point(point) => sphere.invert(point).into(),
            AnyBlade::PointPair(pair) => sphere.invert(pair).into(),
            AnyBlade::Line(line) => sphere.invert(line).into(),
            AnyBlade::Circle(circle) => sphere.invert(circle).into(),
            AnyBlade::Plane(plane) => sphere.invert(plane).into(),
            AnyBlade::Sphere(other) => sphere.invert(other).into(),
        };
        assert_same(
            map.transform_object(&object).unwrap(),
            Object::from_blade(image, frame).unwrap(),
            1e-12,
        );
    }
}

#[test]
fn the_first_point_with_no_image_is_reported_and_the_rest_stay() {
    let center = [0.3, 1e6, 0.0];
    let map = Map::identity().invert(center, 1.0).and_then(|map| map.invert(Z, 1e200)).unwrap();
    assert_eq!(map.transform_point([1.0; 3]), Err(Error::NotFinite));
    let map = Map::identity().invert(center, 1.0).and_then(|map| map.translate(Z)).unwrap();
    let mut points = vec![[1.0; 3]; 1000];
    (points[700], points[900]) = ([0.1 + 0.2, 1e6, 0.0], center);
    assert_eq!(
        map.transform_points_in_place(&mut points),
        Err(PointError::new(700, Error::AtInfinity))
    );
    assert!(points[699] != [1.0; 3] && points[701] == [1.0; 3]);
    let mismatch = map.transform_with_normals_in_place(&mut points, &mut [Z]).unwrap_err();
    assert_eq!(mismatch.cause(), Error::LengthMismatch { expected: 1000, found: 1 });
    let not_a_number = Map::identity().transform_points_in_place(&mut [Z, [0.0, f64::NAN, 0.0]]);
    assert_eq!(not_a_number, Err(PointError::new(1, Error::NotFinite)));
}

#[test]
fn inversion_is_precise_very_near_its_centre_and_very_far() {
    let map = Map::identity().invert([0.0; 3], 3.0).unwrap();
    for scale in [1e-60, 1e-9, 1e-4, 1e4, 1e9, 1e60] {
        let point = [0.3, -0.4, 1.2].map(|x| x * scale);
        let (mut moved, mut normal) = ([point], [Z]);
        map.transform_with_normals_in_place(&mut moved, &mut normal).unwrap();
        assert_near(moved[0], inverse_of([0.0; 3], 3.0, point), 1e-14 / scale);
        assert_near(normal[0], along(Z, -2.0 * point[2] / dot(point, point), point), 1e-14);
    }
}

#[test]
fn a_tiny_round_keeps_its_radius_through_a_distant_inversion() {
    for (far, gap, radius) in
        [(0.0, 5.0, 1e-9), (1e6, 5.0, 1e-9), (0.0, 1e6, 1.0), (0.0, 0.0, 1e-9)]
    {
        let (pole, center) = ([far; 3], [far + gap, far, far]);
        let map = Map::identity().invert(pole, 2.0).unwrap();
        let ratio = 4.0 / (gap * gap - radius * radius);
        for object in [Object::sphere(center, radius), Object::circle(center, Z, radius)] {
            let image = map.transform_object(&object.unwrap()).unwrap();
            assert!(
                (image.radius().unwrap() / (radius * ratio.abs()) - 1.0).abs() < 1e-14,
                "{image:?}"
            );
            assert_near(
                image.anchor(),
                [far + gap * ratio, far, far],
                1e-15 * (far + (gap * ratio).abs()),
            );
        }
    }
}

/// Some point of a real line, circle, plane or sphere.
fn point_on(object: Object, random: &mut ChaCha8Rng) -> Vector {
    let (v, axis) = (draw(random), object.direction().unwrap_or_default());
    let across = along(v, -dot(v, axis), axis);
    match object.kind() {
        Kind::Line => along(object.anchor(), v[0], axis),
        _ => along(
            object.anchor(),
            object.radius().unwrap_or(1.0) / dot(across, across).sqrt(),
            across,
        ),
    }
}

#[test]
fn objects_go_through_the_images_of_their_points() {
    let mut random = ChaCha8Rng::seed_from_u64(3);
    for _ in 0..100 {
        let map = long_map(&mut random);
        for &object in &every_shape(&mut random, [0.0; 3], 1.0)[2..6] {
            let image = map.transform_object(&object).unwrap();
            let point = map.transform_point(point_on(object, &mut random)).unwrap();
            let (offset, radius) = (along(point, -1.0, image.anchor()), image.radius().unwrap());
            assert!((dot(offset, offset).sqrt() / radius - 1.0).abs() < 1e-11, "{object:?}");
            assert!(dot(offset, image.direction().unwrap_or_default()).abs() < 1e-11 * radius);
        }
    }
}

#[test]
fn undoing_a_map_gives_every_shape_back() {
    let mut random = ChaCha8Rng::seed_from_u64(4);
    for _ in 0..100 {
        let (rotor, origin) = (rotor(&mut random), draw(&mut random));
        let pole = along([3.0, 0.0, 0.0], 1.0, draw(&mut random));
        let there_and_back = || -> Result<Map, Error> {
            let there =
                Map::identity().invert(pole, 2.0)?.scale(-3.0)?.then_rotor(rotor, origin)?;
            there.then_rotor(rotor.reverse(), origin)?.scale(-1.0 / 3.0)?.invert(pole, 2.0)
        };
        for object in every_shape(&mut random, [0.0; 3], 1.0) {
            assert_same(
                there_and_back().unwrap().transform_object(&object).unwrap(),
                object,
                1e-10,
            );
        }
    }
}

#[test]
fn a_negative_scale_orients_objects_as_the_algebra_does() {
    // Inverting in the unit sphere commutes with -1, so the plain and the blade paths must agree.
    let mut random = ChaCha8Rng::seed_from_u64(5);
    let invert = Map::identity().invert([0.0; 3], 1.0).unwrap();
    let mirror = Map::identity().scale(-1.0).unwrap();
    for object in every_shape(&mut random, [2.0; 3], 1.0) {
        let one_way = invert.clone().then(&mirror).transform_object(&object).unwrap();
        assert_same(
            mirror.clone().then(&invert).transform_object(&object).unwrap(),
            one_way,
            1e-13,
        );
    }
    let plane = mirror.transform_object(&Object::plane(Z, 2.0).unwrap());
    assert_eq!(plane, Object::plane([0.0, 0.0, -1.0], 2.0));
}
