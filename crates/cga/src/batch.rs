//! Motors over slices and `Blocks` of any length, in SIMD lanes chosen at run time.
//!
//! ```
//! use bladesmith::cga::{Motor, batch};
//!
//! let mut cloud = vec![[1.0_f32, 2.0, 3.0]; 1001];
//! batch::transform_points_in_place(Motor::from_translation([1.0, 0.0, 0.0]), &mut cloud[..]);
//! assert_eq!(cloud[1000], [2.0, 2.0, 3.0]);
//! ```

use crate::{
    Circle, Direction, DualCircle, DualFlatPoint, DualLine, DualPlane, DualPoint, DualPointPair,
    DualSphere, FlatPoint, Line, Motor, Plane, Point, PointPair, Screw, Sphere,
};

bladesmith_core::support::batch_functions!(
    Point,
    PointPair,
    FlatPoint,
    Direction,
    Line,
    Circle,
    Plane,
    Sphere,
    Screw,
    DualPoint,
    DualPointPair,
    DualFlatPoint,
    DualLine,
    DualCircle,
    DualPlane,
    DualSphere
);
