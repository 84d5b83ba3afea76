//! `narrow` takes what differs by rounding, and nothing else.

use bladesmith::cga::*;

use crate::exact::exact;

/// Asserts that narrowing gives a value, or gives none.
macro_rules! narrows {
    ($scene:ident: $($value:expr => $target:ident, $expected:expr;)*) => {$(
        let found = $value.narrow::<$target<T>>();
        assert_eq!(found.is_ok(), $expected, "{}: {}", $scene.name(), stringify!($value => $target));
    )*};
}

macro_rules! rigid {
    ($name:ident, $algebra:ident) => {
        mod $name {
            use bladesmith::$algebra::*;

            use crate::exact::exact;

            sweep! {
                fn motions_keep_their_kind<T>(scene) {
                    let ([a, b, ..], axis) = (scene.corners(), scene.direction().rounded());
                    let (turn, degree) = (Rotation::from_axis_angle(axis, T::one())?, T::from_f64(1_f64.to_radians()));
                    let (first, second) = (Motor::new(turn, a), Motor::new(turn, b));
                    narrows! { scene:
                        Motor::new(Rotation::from_axis_angle(axis, degree)?, a) => Translator, false;
                        first * T::from_f64(1.001) => Motor, false;
                        first * second * T::one() => Motor, true;
                    }
                    let (far, near) = if T::LANES == 8 { (2e4, 1e-3) } else { (1e8, 1e-8) };
                    if scene.size * (scene.ratio + 1.0) <= far {
                        narrows! { scene:
                            first.inverse() * second => Motor, true;
                            first.inverse() * second => Translator, true;
                            first / first => Motor, true;
                        }
                    }
                    if exact([0.0; 3]).gap(a) > near {
                        let half_turn = Rotation::from_axis_angle(a, T::from_f64(std::f64::consts::PI))?;
                        narrows! { scene:
                            first => Rotation, false;
                            Motor::new(half_turn, a) => Rotation, false;
                        }
                    }
                }

                fn flats_keep_their_kind<T>(scene) {
                    let [x, y, z] = scene.axes();
                    let line = |through, along: crate::exact::Exact| Line::new(scene.at(through), along.rounded());
                    let (first, crossing, skew) = (line(x, x)?, line(y, y)?, line(z, y)?);
                    narrows! { scene: first => Line, true; }
                    if scene.ratio <= 1e3 && (T::LANES == 4 || scene.size >= 1e-3) {
                        narrows! { scene: first + skew => Line, false; }
                    }
                    let motor = Motor::new(Rotation::from_axis_angle(z.rounded(), T::one())?, scene.at(y));
                    if scene.size * (scene.ratio + 1.0) <= if T::LANES == 8 { 30.0 } else { 2e5 } {
                        let back = motor.inverse().transform(motor.transform(Line::new([T::zero(); 3], x.rounded())?));
                        narrows! { scene: back => Line, true; first + crossing => Line, true; }
                    }
                    if scene.size * (scene.ratio + 1.0) <= 1e6 {
                        narrows! { scene: Point::new(scene.at(x)) => Direction, false; }
                    }
                }
            }
        }
    };
}

rigid!(conformal, cga);
rigid!(projective, pga);

sweep! {
    fn rounds_keep_their_kind<T>(scene) {
        let ([a, b, c, d], r) = (scene.corners(), scene.length(0.5));
        let (sphere, circle) = (Sphere::new(scene.at(exact([0.0; 3])), r)?, Circle::through(a, b, c)?);
        let motor = Motor::new(Rotation::from_axis_angle(scene.direction().rounded(), T::one())?, d);
        narrows! { scene:
            Vector::from(Point::new(a)) => Point, true;
            Multivector::from(circle) => Circle, true;
            Sphere::from(Plane::through(a, b, c)?) => Plane, true;
            Circle::from(Line::through(a, b)?) => Line, true;
            Similarity::new(T::from_f64(1.02), Rotation::identity(), a)? => Motor, false;
            Rotor::from(motor) => Motor, true;
        }
        if scene.ratio <= 20.0 {
            narrows! { scene:
                Point::new(a) ^ Point::new(b) => PointPair, true;
                motor.transform(circle) => Circle, true;
                motor.transform(Point::new(a)) => Point, true;
                sphere.invert(circle) => Circle, true;
            }
        }
        if T::LANES == 4 && scene.ratio <= 1e3 && scene.size >= 1.0 {
            narrows! { scene:
                circle * Infinity::unit() * circle => Point, true;
                sphere * circle * sphere => Circle, true;
            }
        }
        narrows! { scene:
            sphere => Plane, false;
            Circle::new(sphere.center()?, scene.direction().rounded(), r)? => Line, false;
            PointPair::new(sphere.center()?, scene.direction().rounded(), r)? => FlatPoint, false;
        }
        // Below these sizes, a radius is the rounding of a scene one unit across.
        if scene.ratio <= 20.0 && scene.size >= if T::LANES == 8 { 1e-2 } else { 1e-6 } {
            narrows! { scene:
                sphere.dual() => Point, false;
                sphere => DualPoint, false;
                circle + Circle::new(d, (exact(a) - exact(d)).rounded(), r)? + Circle::through(a, b, d)? => Circle, false;
            }
        }
    }
}
