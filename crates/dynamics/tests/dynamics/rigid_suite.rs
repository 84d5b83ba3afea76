// Included once for each algebra by `rigid.rs`.

use bladesmith_core::{formula, lanes};

use crate::support::{Random, Xyz, add, assert_near, cross, derivative, dot, scale};

const CHARTS: [Chart; 3] = [Chart::Exponential, Chart::Cayley, Chart::OuterExponential];

fn motor(random: &mut Random) -> Motor<f64> {
    Motor::from_array_unchecked(random.motor().to_array())
}

fn twist(random: &mut Random) -> Twist {
    Twist::new(random.numbers(), random.numbers())
}

fn particles(random: &mut Random) -> ([(f64, Xyz); 5], Inertia) {
    let particles = [(); 5].map(|()| (1.5 + random.numbers::<1>()[0], random.numbers()));
    (particles, particles.iter().map(|&(mass, at)| Inertia::particle(mass, at)).sum())
}

#[test]
fn screws_follow_vector_mechanics() {
    let mut random = Random::new(1);
    for _ in 0..50 {
        let [w, v, f, x, c, d] = [(); 6].map(|()| random.numbers());
        let (twist, wrench) = (Twist::new(w, v), Wrench::force_at(f, x));
        assert_near(wrench.torque(), cross(x, f), 1e-15);
        assert_near(wrench.torque_about(x), [0.0; 3], 1e-15);
        assert_near(twist.velocity_at(x), add(v, cross(w, x)), 1e-15);
        assert_near([twist.power(wrench)], [dot(twist.velocity_at(x), f)], 1e-14);
        assert_near([twist.power(Wrench::couple(c))], [dot(w, c)], 1e-15);
        let product = twist.cross(Twist::new(c, d));
        assert_near(product.angular(), cross(w, c), 1e-15);
        assert_near(product.linear(), add(cross(w, d), cross(v, c)), 1e-15);
        let carried = derivative(|t| twist.motion(t).transform(wrench).screw().to_array());
        assert_near(twist.cross_wrench(wrench).screw().to_array(), carried, 1e-10);
        let moved = motor(&mut random);
        assert_near(
            [moved.transform(twist).power(moved.transform(wrench))],
            [twist.power(wrench)],
            1e-13,
        );
        let moved_product = moved.transform(twist).cross(moved.transform(Twist::new(c, d)));
        assert_near(
            moved_product.screw().to_array(),
            moved.transform(product).screw().to_array(),
            1e-13,
        );
    }
}

#[test]
fn a_resultant_has_an_axis_and_a_pitch() {
    let line = Line::new([1.0, 2.0, 0.0], [0.0, 0.0, 1.0]).unwrap();
    let wrench = Wrench::along(line) * 4.0 + Wrench::couple([0.0, 0.0, 2.0]);
    let axis = wrench.axis().unwrap();
    assert_eq!((axis.line.point(), axis.magnitude, axis.pitch), (Ok([1.0, 2.0, 0.0]), 4.0, 0.5));
    assert_eq!(Twist::about(line).velocity_at([2.0, 2.0, 7.0]), [0.0, 1.0, 0.0]);
    assert_eq!(Wrench::couple([1.0, 0.0, 0.0]).axis(), Err(Error::ZeroDirection));
    assert!(Wrench::is_equilibrium([wrench, -wrench], 1e-12));
    assert!(!Wrench::is_equilibrium([wrench, Wrench::along(line) * -4.0], 1e-12));
    for scale in [1e-200, 1e200] {
        assert!(Wrench::is_equilibrium([wrench * scale, wrench * -scale], 1e-12));
        assert!(!Wrench::is_equilibrium([wrench * scale], 1e-12));
    }
    assert!(!Wrench::is_equilibrium([wrench * f64::NAN], 1e-12));
}

#[test]
fn inertia_is_the_sum_over_particles_in_any_frame() {
    let mut random = Random::new(2);
    for _ in 0..50 {
        let (particles, inertia) = particles(&mut random);
        let (pose, x, y) = (motor(&mut random), twist(&mut random), twist(&mut random));
        let expected: Momentum = (particles.iter())
            .map(|&(mass, at)| {
                let at = pose.transform_point(at);
                let linear = scale(add(x.linear(), cross(x.angular(), at)), mass);
                Momentum::new(linear, cross(at, linear))
            })
            .sum();
        let moved = pose.transform(inertia);
        assert_near((moved * x).screw().to_array(), expected.screw().to_array(), 1e-12);
        assert_near([(moved * x).along(y)], [(moved * y).along(x)], 1e-12);
        for inverse in [moved.inverse().unwrap(), pose.transform(inertia.inverse().unwrap())] {
            assert_near((inverse * expected).screw().to_array(), x.screw().to_array(), 1e-11);
        }
        let push = Wrench::force_at(y.linear(), y.angular());
        let kick = moved.inverse().unwrap().acceleration(push) * 0.5;
        assert_near((moved * kick).screw().to_array(), push.impulse(0.5).screw().to_array(), 1e-11);
        let single = (moved.cast::<f32>() * x.cast()).cast::<f64>();
        assert_near(single.screw().to_array(), expected.screw().to_array(), 1e-4);
        let (frame, moments) = moved.principal().unwrap();
        let rebuilt = frame.transform(Inertia::from_principal_moments(moved.mass(), moments));
        assert_near((rebuilt * x).screw().to_array(), expected.screw().to_array(), 1e-12);

        // The wrench is the rate of change of the momentum in a fixed frame.
        let momentum = |t| x.motion(t).transform(inertia * (x + y * t)).screw().to_array();
        assert_near(inertia.wrench(x, y).screw().to_array(), derivative(momentum), 1e-8);
    }
}

#[test]
fn only_a_positive_inertia_has_an_inverse() {
    let bad = [
        Inertia::zero(),
        Inertia::particle(1.0, [0.3, 0.7, 0.1]),
        Inertia::particle(1.0, [0.3, 0.7, 0.1]) + Inertia::particle(2.0, [0.1, -0.2, 0.9]),
        Inertia::from_principal_moments(-1.0, [1.0; 3]),
        Inertia::from_principal_moments(1.0, [-1.0, -1.0, 5.0]),
        Inertia::from_principal_moments(1.0, [-1.0; 3]),
        Inertia::from_principal_moments(1.0, [1.0, f64::NAN, 1.0]),
    ];
    for inertia in bad {
        assert_eq!(inertia.inverse(), Err(Error::NotInvertible), "{inertia:?}");
    }
    assert!(Inertia::cylinder(1e-9_f32, 1e-5, 1e-3).inverse().is_ok());
}

#[test]
fn shapes_match_sums_over_slices() {
    // A slice at a height between -1 and 1: its area up to a factor, and its mean x² and y².
    let check = |inertia: Inertia, slice: &dyn Fn(f64) -> Xyz| {
        let mut sums = [0.0; 4];
        for z in (0..4000).map(|k| (f64::from(k) - 1999.5) / 2000.0) {
            let [area, x, y] = slice(z);
            let terms = [y + z * z, x + z * z, x + y, 1.0];
            sums = std::array::from_fn(|k| sums[k] + area * terms[k]);
        }
        let moments = [0, 1, 2].map(|k| inertia.tensor()[k][k]);
        assert_near(moments, [0, 1, 2].map(|k| 3.0 * sums[k] / sums[3]), 1e-5);
    };
    let ellipse = |a: f64, b: f64| [a * b, a * a / 4.0, b * b / 4.0];
    check(Inertia::cuboid(3.0, [1.0, 0.5, 2.0]), &|_| [1.0, 1.0 / 12.0, 0.25 / 12.0]);
    check(Inertia::cylinder(3.0, 0.7, 2.0), &|_| ellipse(0.7, 0.7));
    let width = |z: f64| (1.0 - z * z).sqrt();
    check(Inertia::ellipsoid(3.0, [0.7, 0.4, 1.0]), &|z| ellipse(0.7 * width(z), 0.4 * width(z)));
    let cone = Inertia::cone(3.0, 0.8, 2.0).translated([0.0, 0.0, -0.5]);
    check(cone, &|z| ellipse(0.4 * (1.0 - z), 0.4 * (1.0 - z)));
}

#[test]
fn the_exponential_chart_is_the_matrix_exponential() {
    let ([a, b, c], [x, y, z]) = ([0.9, -1.3, 0.4], [0.2, 0.7, -1.1]);
    let generator = [[0.0, -c, b, x], [c, 0.0, -a, y], [-b, a, 0.0, z], [0.0; 4]];
    let found = Chart::Exponential.motor(Screw::new([a, b, c], [x, y, z])).to_matrix();
    for column in 0..4 {
        let mut term: [f64; 4] = std::array::from_fn(|k| f64::from(k == column));
        let mut sum = term;
        for order in 1..30 {
            term = generator
                .map(|row| (0..4).map(|k| row[k] * term[k]).sum::<f64>() / f64::from(order));
            sum = std::array::from_fn(|k| sum[k] + term[k]);
        }
        assert_near(found.map(|row| row[column]), sum, 1e-14);
    }
}

#[test]
fn charts_are_unit_invertible_and_follow_the_twist() {
    let mut random = Random::new(3);
    for chart in CHARTS {
        for size in [0.0, 1e-9, 0.01, 0.249, 0.251, 0.9, 0.999, 1.001, 2.5] {
            let axis = random.numbers();
            let phi = Screw::new(scale(axis, size / dot(axis, axis).sqrt()), random.numbers());
            let (pose, twist) = (chart.motor(phi), twist(&mut random));
            assert_near((pose * pose.reverse()).to_array(), Motor::identity().to_array(), 1e-14);
            let again = chart.motor(chart.screw(pose).unwrap());
            for (found, expected) in again.to_matrix().into_iter().zip(pose.to_matrix()) {
                assert_near(found, expected, 1e-13);
            }
            let along = |rate: Screw<f64>| derivative(|t| chart.motor(phi + rate * t).to_array());
            assert_near(
                along(chart.rate(phi, twist)),
                (pose * twist.screw() * -0.5).to_array(),
                1e-9,
            );
            assert_near(
                along(chart.world_rate(phi, twist)),
                (twist.screw() * pose * -0.5).to_array(),
                1e-9,
            );
        }
    }
    let half_turn = Motor::from_quaternion([1.0, 0.0, 0.0, 0.0], [0.0; 3]).unwrap();
    assert_eq!(Chart::OuterExponential.screw(half_turn), Err(Error::AtInfinity));
}

/// The last pose, through each chart, of a lopsided body that keeps its momentum and energy.
pub fn tumble() -> [[f64; 8]; 3] {
    CHARTS.map(|chart| {
        let mut random = Random::new(4);
        let inertia = particles(&mut random).1;
        let start = FreeBody::new(inertia, motor(&mut random), twist(&mut random)).unwrap();
        let mut body = start;
        (0..200).for_each(|_| body.step(chart, 5e-3, |_, _, _| Wrench::zero()));
        assert_near(body.momentum().screw().to_array(), start.momentum().screw().to_array(), 1e-9);
        assert_near([body.kinetic_energy()], [start.kinetic_energy()], 1e-9);
        body.pose().to_array()
    })
}

#[test]
fn lanes_agree_with_scalars() {
    let mut random = Random::new(5);
    let inertias = [(); 7].map(|()| particles(&mut random).1);
    let twists = [(); 7].map(|()| twist(&mut random));
    let mut poses = [Motor::identity(); 7];
    let step = formula!(for<T> |inertia: Inertia<T>, twist: Twist<T>| -> Motor<T> {
        let mut body = FreeBody::new_masked(inertia, Motor::identity(), twist).0;
        body.step(Chart::Exponential, T::one(), |_, _, _| Wrench::zero());
        body.pose()
    });
    lanes::map(step, (&inertias, &twists), &mut poses).unwrap();
    for ((inertia, twist), pose) in inertias.into_iter().zip(twists).zip(poses) {
        let mut body = FreeBody::new(inertia, Motor::identity(), twist).unwrap();
        body.step(Chart::Exponential, 1.0, |_, _, _| Wrench::zero());
        assert_near(pose.to_array(), body.pose().to_array(), 1e-12);
    }
}
