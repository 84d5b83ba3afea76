//! Long sums, derivatives at zero, and numbers that are not finite.

use bladesmith_cga::{
    Circle, Error, Line, Motor, Plane, Point, PointPair, Rotation, Screw, Sphere,
};
use bladesmith_core::{Components, Real};
use bladesmith_dynamics::{
    Body, Chart, FreeBody, Inertia, Joint, Model, Pinnable, Settings, Simulation, Twist, Wrench,
};
use num_dual::Dual64;

use crate::support::{assert_near, derivative};

const CHARTS: [Chart; 3] = [Chart::Exponential, Chart::Cayley, Chart::OuterExponential];

#[test]
fn long_sums_in_single_precision_keep_their_digits() {
    const COUNT: usize = 200_000;
    let grains = std::iter::repeat_n(Inertia::particle(0.1_f32, [1.1, 2.2, 3.3]), COUNT);
    let heap: Inertia<f32> = grains.sum();
    assert_near([f64::from(heap.mass())], [2e4], 4e-3);
    assert_near(heap.center_of_mass().unwrap().map(f64::from), [1.1, 2.2, 3.3], 1e-6);

    let push = Wrench::force_at([0.1_f32, 0.2, 0.3], [1.0, 0.0, 0.0]);
    let pushes = std::iter::repeat_n(push, COUNT);
    assert_near(pushes.clone().sum::<Wrench<f32>>().force().map(f64::from), [2e4, 4e4, 6e4], 1e-2);
    assert!(Wrench::is_equilibrium(pushes.chain([push * -(COUNT as f32)]), 1e-6));
}

/// Checks the slope at zero of a function that is generic over the scalar.
macro_rules! assert_slope {
    ($function:ident $(, $argument:expr)*) => {
        let found = $function(Dual64::new(0.0, 1.0) $(, $argument)*).map(|x| x.eps);
        assert_near(found, derivative(|t| $function(t $(, $argument)*)), 1e-8);
    };
}

#[test]
fn principal_axes_turn_as_a_product_of_inertia_grows_from_zero() {
    fn frame<T: Real>(t: T) -> [T; 11] {
        let [a, b, c] = [1.0, 2.0, 2.5].map(T::from_f64);
        let tensor = [[a + t, t, t * b], [t, b, -t], [t * b, -t, c]];
        let (motor, moments) = Inertia::from_tensor(a, tensor).principal().unwrap();
        std::array::from_fn(|k| if k < 8 { motor.component(k) } else { moments[k - 8] })
    }
    assert_slope!(frame);
}

#[test]
fn charts_and_a_free_body_have_their_slopes_at_rest() {
    fn screw<T: Real>(t: T) -> Screw<T> {
        Screw::from_array([0.3, -0.5, 0.2, 0.7, 0.1, -0.4].map(|x| t * T::from_f64(x)))
    }
    fn coordinates<T: Real>(t: T, chart: Chart) -> [T; 6] {
        chart.screw(Twist::from_screw(screw(t)).motion(T::one())).unwrap().to_array()
    }
    fn rate<T: Real>(t: T, chart: Chart) -> [T; 6] {
        chart.rate(screw(t), Twist::new([T::one(); 3], [T::one(); 3])).to_array()
    }
    fn stepped<T: Real>(t: T, chart: Chart) -> [T; 8] {
        let inertia = Inertia::cuboid(T::one(), [1.0, 2.0, 3.0].map(T::from_f64));
        let mut body =
            FreeBody::new(inertia, Motor::identity(), Twist::from_screw(screw(t))).unwrap();
        body.step(chart, T::from_f64(0.1), |_, _, _| Wrench::from_screw(screw(t)));
        body.pose().to_array()
    }
    for chart in CHARTS {
        assert_slope!(coordinates, chart);
        assert_slope!(rate, chart);
        assert_slope!(stepped, chart);
    }
}

/// The value with each coefficient in turn NaN, and infinite.
fn spoiled<X: Components<Coefficient = f64>>(value: X) -> impl Iterator<Item = X> {
    (0..2 * X::COUNT).map(move |k| {
        let mut value = value;
        *value.component_mut(k / 2) = [f64::NAN, f64::INFINITY][k % 2];
        value
    })
}

#[test]
fn no_checked_call_lets_in_a_number_that_is_not_finite() {
    fn is_refused<X: Pinnable + Components<Coefficient = f64>>(object: X) -> bool {
        spoiled(object).all(|object| Joint::sharing(object).err() == Some(Error::NotFinite))
    }
    let (at, axis) = ([1.0, 2.0, 3.0], [0.0, 0.0, 1.0]);
    assert!(is_refused(Point::new(at)) && is_refused(Sphere::new(at, 1.0).unwrap()));
    assert!(is_refused(Line::new(at, axis).unwrap()) && is_refused(Plane::new(axis, 1.0).unwrap()));
    assert!(is_refused(Circle::new(at, axis, 1.0).unwrap()));
    assert!(is_refused(PointPair::new(at, axis, 1.0).unwrap()));

    let (ball, rest) = (Inertia::sphere(1.0, 1.0), Twist::zero());
    for pose in spoiled(Motor::identity()) {
        assert!(CHARTS.iter().all(|chart| chart.screw(pose) == Err(Error::NotFinite)));
        assert!(
            !FreeBody::new_masked(ball, pose, rest).1 && FreeBody::new(ball, pose, rest).is_err()
        );
    }
    assert!(spoiled(rest).all(|twist| !FreeBody::new_masked(ball, Motor::identity(), twist).1));
    assert!(spoiled(ball).all(|ball| ball.inverse().is_err() && ball.principal().is_err()));
    assert!(Inertia::sphere(f64::INFINITY, 1.0).center_of_mass().is_err());
}

#[test]
fn the_relative_pose_of_two_far_poses_is_rigid() {
    for k in 0..300 {
        let turn = Rotation::from_axis_angle([1.0, 2.0, f64::from(k)], 1.0).unwrap();
        let far = [1.0, 2.0, 0.5].map(|x| x * 10_f64.powi(3 + k % 5));
        let (a, b) = (Motor::new(turn, far), Motor::new(turn, far.map(|x| x + 0.3)));
        let mut model = Model::new([0.0; 3]);
        model.add_body(Body::new("b", Inertia::sphere(1.0, 1.0)).with_pose(a.inverse() * b));
        assert!(Simulation::new(&model, &Settings::default()).is_ok(), "{far:?}");
    }
}
