//! Long lists: copies of one object average to it, and fill fewer clusters than asked for.

use bladesmith_cga::plain::Object;
use bladesmith_cga::{Circle, Line, Plane, Point, PointPair, Sphere};
use bladesmith_core::Real;
use bladesmith_interp::Orientation::{Oriented, Unoriented};
use bladesmith_interp::plain::{self, Cost, KMeans, Measure};
use bladesmith_interp::{Blendable, average};

use crate::support::*;

const COUNT: usize = 50_000;

/// The average of many copies, with or without weights, is that of one to a few roundings.
fn assert_keeps<X: Blendable<T>, T: Real>(object: X) {
    let one = average(&[object], None, Oriented).unwrap();
    let weights: Vec<_> = (0..COUNT).map(|k| T::from_f64(0.1 + (k % 7) as f64)).collect();
    for (weights, orientation) in [(None, Oriented), (Some(&weights[..]), Unoriented)] {
        let many = average(&[object].repeat(COUNT), weights, orientation).unwrap();
        let size = (0..X::COUNT).map(|k| one.component(k).to_f64().abs()).fold(1.0, f64::max);
        for k in 0..X::COUNT {
            // Making a round unit divides by a difference of squares of its coefficients.
            let error = (many.component(k) - one.component(k)).to_f64().abs();
            assert!(error <= 4.0 * T::EPSILON * size * size.min(20.0).powi(2), "{error:e}");
        }
    }
}

#[test]
fn the_average_of_many_copies_is_the_object() {
    fn each_kind<T: Real>() {
        let [at, axis] = [[1.3, 0.2, 0.1], [0.3, 0.5, 0.7]].map(|xyz| xyz.map(T::from_f64));
        let radius = T::from_f64(0.7);
        assert_keeps(Point::new(at));
        assert_keeps(PointPair::new(at, axis, radius).unwrap());
        assert_keeps(Line::new(at, axis).unwrap());
        assert_keeps(Circle::new(at, axis, radius).unwrap());
        assert_keeps(Plane::new(axis, radius).unwrap());
        assert_keeps(Sphere::new(at, radius).unwrap());
    }
    each_kind::<f32>();
    each_kind::<f64>();
}

#[test]
fn a_million_circles_and_points_in_single_precision() {
    let ring = Circle::new([3.0_f32, 2.0, 1.0], [0.3, 0.5, 0.7], 0.5).unwrap();
    let radius = average(&vec![ring; 1_000_000], None, Oriented).unwrap().radius().unwrap();
    assert!((radius - 0.5).abs() < 2e-5, "{radius}");
    let points = vec![Point::new([10.1_f32, 20.2, 30.3]); 1_000_000];
    let position = average(&points, None, Oriented).unwrap().position().unwrap();
    assert_near(position.map(f64::from), [10.1, 20.2, 30.3], 2e-7);
}

#[test]
fn plain_averages_and_centroids_of_long_lists_are_those_of_short_ones() {
    let pair = [0.1, 0.3].map(|x| Object::circle([x, 0.2, 0.3], [x, 0.5, 0.7], 1.1).unwrap());
    let (short, list) = (plain::average(&pair, None, Oriented).unwrap(), pair.repeat(COUNT / 2));
    let centroid = KMeans::new(1).with_tries(1).run(&list).unwrap().centroids()[0];
    for long in [plain::average(&list, None, Oriented).unwrap(), centroid] {
        assert_near(long.anchor(), short.anchor(), 2e-15);
        assert_near([long.radius().unwrap()], [short.radius().unwrap()], 2e-15);
    }
}

#[test]
fn k_means_tells_when_there_are_too_few_distinct_objects() {
    let line = |x, z, sign| Object::line([x, 0.0, z], [0.0, 0.0, sign]).unwrap();
    let ball = Object::sphere(X, 1.0).unwrap();
    let objects = [
        line(0.0, 0.0, 1.0),
        line(0.0, 7.0, 1.0),
        line(0.0, 0.0, -1.0),
        line(2.0, 0.0, 1.0),
        ball,
        ball,
    ];
    for measure in [Measure::Distance, Measure::Thesis] {
        for (orientation, distinct) in [(Oriented, 4), (Unoriented, 3)] {
            let cost = Cost::fitted(&objects).unwrap().with_measure(measure);
            for k in 2..=6 {
                let clusters = KMeans::new(k).with_cost(cost.with_orientation(orientation));
                let found = clusters.run(&objects).unwrap().too_few_distinct();
                assert_eq!(found, (k > distinct).then_some(distinct));
            }
        }
    }
    assert_eq!(KMeans::new(2).run(&[ball; 5]).unwrap().too_few_distinct(), Some(1));
}
