//! Euler angles, cameras and straight-line blends.

use std::f64::consts::{FRAC_PI_2, PI};

use bladesmith::Error;
use proptest::prelude::*;

use crate::vectors::*;

const AXES: [Xyz; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

/// Where the turns that an order's name spells out take each axis.
fn turned(name: &str, angles: Xyz) -> [Xyz; 3] {
    let mut frame = AXES;
    for (letter, angle) in name.bytes().zip(angles) {
        let axis = if name.ends_with("Ex") { AXES } else { frame }[usize::from(letter - b'X')];
        frame = frame.map(|v| rotate(v, axis, angle));
    }
    frame
}

/// The range of the middle angle.
fn middle_range(name: &str) -> [f64; 2] {
    if name[..1] == name[2..3] { [0.0, PI] } else { [-FRAC_PI_2, FRAC_PI_2] }
}

macro_rules! suite {
    ($algebra:ident) => {
        mod $algebra {
            use bladesmith::$algebra::EulerOrder::{self, *};
            use bladesmith::$algebra::{Direction, Line, Motor, Point, Rotation, Translator};

            use super::*;

            const ORDERS: [EulerOrder; 24] = [
                XYZ, XZY, YXZ, YZX, ZXY, ZYX, XYX, XZX, YXY, YZY, ZXZ, ZYZ, XYZEx, XZYEx, YXZEx,
                YZXEx, ZXYEx, ZYXEx, XYXEx, XZXEx, YXYEx, YZYEx, ZXZEx, ZYZEx,
            ];

            proptest! {
                #![proptest_config(config())]

                #[test]
                fn euler_angles_are_three_turns_and_come_back(angles in xyz()) {
                    for order in ORDERS {
                        let name = format!("{order:?}");
                        let rotation = Rotation::from_euler(order, angles)?;
                        close(AXES.map(|v| rotation.transform_vector(v)), turned(&name, angles));
                        let [low, high] = middle_range(&name);
                        for back in [rotation, -rotation].map(|r| r.to_euler(order)) {
                            within(turned(&name, back), turned(&name, angles), 1e-14);
                            assert!((low..=high).contains(&back[1]) && back.iter().all(|a| a.abs() <= PI));
                            if (low + 0.01..high - 0.01).contains(&angles[1]) {
                                close(back, angles);
                            }
                        }
                    }
                }

                #[test]
                fn gimbal_lock_loses_nothing([a, _, c] in xyz(), digits in 1..17) {
                    for order in ORDERS {
                        let name = format!("{order:?}");
                        for lock in middle_range(&name) {
                            for gap in [0.0, 0.1_f64.powi(digits)] {
                                let angles = [a, lock + gap, c];
                                let rotation = Rotation::from_euler(order, angles)?;
                                let (back, single) = (rotation.to_euler(order), rotation.cast::<f32>().to_euler(order));
                                within(turned(&name, back), turned(&name, angles), 1e-14);
                                within(turned(&name, single.map(f64::from)), turned(&name, angles), 4e-6);
                                assert!(gap > 0.0 || (back[2] == 0.0 && single[2] == 0.0), "{name} {back:?}");
                            }
                        }
                    }
                }

                #[test]
                fn a_view_gives_coordinates_in_the_cameras_frame(eye in xyz(), target in xyz(), up in xyz(), p in xyz()) {
                    let forward = unit(sub(target, eye));
                    let right = unit(cross(forward, up));
                    let frame = [right, cross(right, forward), scale(forward, -1.0)];
                    let view = Motor::look_at(eye, target, up)?;
                    close(view.transform_point(p), frame.map(|axis| dot(axis, sub(p, eye))));
                    close(view.inverse().translation(), eye);

                    let barely_off = add(forward, scale(right, 1e-14));
                    close(Rotation::look_to(forward, barely_off)?.transform_vector(forward), [0.0, 0.0, -1.0]);
                    assert_eq!(Rotation::look_to(forward, scale(forward, -3.0)), Err(Error::Degenerate));
                }

                #[test]
                fn points_and_vectors_blend_along_a_straight_line(a in xyz(), b in xyz(), t in -1.0..2.0_f64) {
                    let expected = add(a, scale(sub(b, a), t));
                    let heavy = Point::new_unchecked(Point::new(b) * -3.0);
                    close(Point::new(a).lerp(heavy, t), Point::new(expected));
                    close(Direction::new(a).lerp(Direction::new(b), t).vector(), expected);
                    close(Translator::new(a).lerp(-Translator::new(b), t).translation(), expected);
                    assert_eq!([0.0, 1.0].map(|t| Direction::new(a).lerp(Direction::new(b), t).vector()), [a, b]);
                }

                #[test]
                fn motions_blend_on_the_shorter_arc(
                    start in xyz(), c in xyz(), u in xyz(), p in xyz(),
                    angle in -3.0..3.0_f64, slide in -2.0..2.0_f64, t in 0.0..1.0_f64,
                ) {
                    let from = Motor::new(Rotation::from_euler(XYZ, start)?, start);
                    let to = Motor::about_line(Line::new(c, u)?, angle, slide)? * from;
                    // The chord from 1 to `exp(half)` has this angle, and the slide follows its slope.
                    let (sin, cos) = (angle / 2.0).sin_cos();
                    let (x, y) = (1.0 - t + t * cos, t * sin);
                    let (turn, share) = (2.0 * y.atan2(x), t * (t + (1.0 - t) * cos) / (x * x + y * y));
                    let on_circle = add(c, rotate(sub(from.transform_point(p), c), u, turn));
                    for to in [to, -to] {
                        let blend = from.lerp(to, t);
                        close(blend.transform_point(p), add(on_circle, scale(unit(u), slide * share)));
                        close(blend * blend.reverse(), Motor::identity());
                        close(from.rotation().lerp(to.rotation(), t), blend.rotation());
                    }
                }
            }

            #[test]
            fn bad_input_is_not_hidden() {
                let (o, [x, y, _], nan) = ([0.0; 3], AXES, [f64::NAN; 3]);
                assert_eq!(Rotation::from_euler(XYZ, nan), Err(Error::NotFinite));
                assert_eq!(Motor::look_at(x, x, y), Err(Error::ZeroDirection));
                assert_eq!(Motor::look_at(o, x, o), Err(Error::ZeroDirection));
                assert_eq!(Motor::look_at(o, y, y), Err(Error::Degenerate));
                assert_eq!(Motor::look_at(nan, x, y), Err(Error::NotFinite));
                assert!(!Motor::identity().lerp(Motor::from_translation(nan), 0.5).is_finite());
            }
        }
    };
}

suite!(cga);
suite!(pga);
