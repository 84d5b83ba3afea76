//! Motors over slices and `Blocks` of any length, in SIMD lanes chosen at run time.
//!
//! ```
//! use bladesmith::ALGEBRA::{Motor, batch};
//!
//! let mut cloud = vec![[1.0_f32, 2.0, 3.0]; 1001];
//! batch::transform_points_in_place(Motor::from_translation([1.0, 0.0, 0.0]), &mut cloud[..]);
//! assert_eq!(cloud[1000], [2.0, 2.0, 3.0]);
//! ```

use core::marker::PhantomData;

use bladesmith_core::lanes::{self, Formula, Same, Sink, Source};
use bladesmith_core::support::lanes::{InLanesFrom, regroup};
use bladesmith_core::{Components, Error, Float, Scalar, formula};

use super::slice::{by_matrix, fewest_by_matrix};
pub use super::slice::{Motion, Xyz, transform_slice, transform_slice_in_place};
use crate::{Motor, Screw};

bladesmith_core::__with_alloc! {
    #[doc(inline)]
    pub use bladesmith_core::support::lanes::Influences;

    pub use super::skin::{skin, skin_points};
}

/// Writes each product `a[k] * b[k]` to `out`. Either factor can be one [`Same`] motor.
///
/// ```
/// use bladesmith::ALGEBRA::{Motor, batch};
/// use bladesmith::lanes::Same;
///
/// let steps = vec![Motor::from_translation([1.0, 0.0, 0.0]); 100];
/// let mut poses = vec![Motor::identity(); 100];
/// batch::compose(Same(Motor::from_translation([0.0, 0.0, 1.0])), &steps, &mut poses)?;
/// assert_eq!(poses[99].translation(), [1.0, 0.0, 1.0]);
/// # Ok::<(), bladesmith::Error>(())
/// ```
///
/// # Errors
/// `LengthMismatch`.
#[inline]
pub fn compose<F: Float>(
    a: impl Source<F, Item = Motor<F>>,
    b: impl Source<F, Item = Motor<F>>,
    out: impl Sink<F, Item = Motor<F>>,
) -> Result<(), Error> {
    lanes::map(formula!(for<T> |a: Motor<T>, b: Motor<T>| -> Motor<T> { a * b }), (a, b), out)
}

/// Writes the exponential of each screw to `out`.
///
/// ```
/// use bladesmith::ALGEBRA::{Motor, Screw, batch};
///
/// let mut motors = [Motor::identity(); 10];
/// batch::exp(&[Screw::new([0.0; 3], [-1.0, 0.0, 0.0]); 10], &mut motors)?;
/// assert_eq!(motors[9].translation(), [2.0, 0.0, 0.0]);
/// # Ok::<(), bladesmith::Error>(())
/// ```
///
/// # Errors
/// `LengthMismatch`.
#[inline]
pub fn exp<F: Float>(
    screws: impl Source<F, Item = Screw<F>>,
    out: impl Sink<F, Item = Motor<F>>,
) -> Result<(), Error> {
    let each = formula!(for<T> |screw: Screw<T>| -> Motor<T> { screw.exp() });
    lanes::map(costly(each), screws, out)
}

/// Writes the logarithm of each motor to `out`.
///
/// ```
/// use bladesmith::ALGEBRA::{Motor, Screw, batch};
///
/// let mut screws = [Screw::zero(); 10];
/// batch::log(&[Motor::from_translation([2.0, 0.0, 0.0]); 10], &mut screws)?;
/// assert_eq!(screws[9].moment(), [-1.0, 0.0, 0.0]);
/// # Ok::<(), bladesmith::Error>(())
/// ```
///
/// # Errors
/// `LengthMismatch`.
#[inline]
pub fn log<F: Float>(
    motors: impl Source<F, Item = Motor<F>>,
    out: impl Sink<F, Item = Screw<F>>,
) -> Result<(), Error> {
    let each = formula!(for<T> |motor: Motor<T>| -> Screw<T> { motor.log() });
    lanes::map(costly(each), motors, out)
}

/// Writes each `from[k].interpolate(to[k], t[k])` to `out`: the shorter screw motion between the two.
///
/// Any of the three can be one [`Same`] value, such as the time between two key frames of a skeleton.
///
/// ```
/// use bladesmith::ALGEBRA::{Motor, batch};
/// use bladesmith::lanes::Same;
///
/// let from = vec![Motor::identity(); 100];
/// let to = vec![Motor::from_translation([0.0, 0.0, 4.0]); 100];
/// let mut between = from.clone();
/// batch::interpolate(&from, &to, Same(0.25), &mut between)?;
/// assert_eq!(between[99].translation(), [0.0, 0.0, 1.0]);
/// # Ok::<(), bladesmith::Error>(())
/// ```
///
/// # Errors
/// `LengthMismatch`.
#[inline]
pub fn interpolate<F: Float>(
    from: impl Source<F, Item = Motor<F>>,
    to: impl Source<F, Item = Motor<F>>,
    t: impl Source<F, Item = F>,
    out: impl Sink<F, Item = Motor<F>>,
) -> Result<(), Error> {
    let each = formula!(for<T> |from: Motor<T>, to: Motor<T>, t: T| -> Motor<T> {
        from.interpolate(to, t)
    });
    lanes::map(costly(each), (from, to, t), out)
}

/// Writes each object, moved by its own motor or by one [`Same`] motor, to `out`.
///
/// ```
/// use bladesmith::ALGEBRA::{Motor, Plane, batch};
/// use bladesmith::lanes::Same;
///
/// let floors = [Plane::new([0.0, 0.0, 1.0], 0.0)?; 10];
/// let mut raised = floors;
/// batch::transform(Same(Motor::from_translation([1.0, 2.0, 3.0])), &floors, &mut raised)?;
/// assert_eq!(raised[9].distance()?, 3.0);
/// # Ok::<(), bladesmith::Error>(())
/// ```
///
/// # Errors
/// `LengthMismatch`.
#[inline]
pub fn transform<F: Float, X: Movable<Coefficient = F>>(
    motors: impl Source<F, Item = Motor<F>>,
    objects: impl Source<F, Item = X>,
    out: impl Sink<F, Item = X>,
) -> Result<(), Error> {
    lanes::map(Move(PhantomData), (motors, objects), out)
}

/// Writes each xyz position, moved by one motor, to `out`.
///
/// The motor becomes a matrix first, which halves the work for each point. For the vectors of
/// glam, nalgebra or mint, use [`transform_slice`].
///
/// ```
/// use bladesmith::ALGEBRA::{Motor, batch};
///
/// let mut moved = [[0.0; 3]; 10];
/// batch::transform_points(Motor::from_translation([0.0, 0.0, 1.0]), &[[1.0, 2.0, 3.0]; 10], &mut moved)?;
/// assert_eq!(moved[9], [1.0, 2.0, 4.0]);
/// # Ok::<(), bladesmith::Error>(())
/// ```
///
/// # Errors
/// `LengthMismatch`.
#[inline]
pub fn transform_points<F: Float>(
    motor: Motor<F>,
    points: impl Source<F, Item = [F; 3]>,
    mut out: impl Sink<F, Item = [F; 3]>,
) -> Result<(), Error> {
    if let Some(count) = few(&(&points, &out)) {
        (0..count).for_each(|k| out.write_single(k, motor.transform_point(points.read_single(k))));
        return Ok(());
    }
    lanes::map(by_matrix(), (Same(motor.to_matrix()), points), out)
}

/// Moves each xyz position by one motor.
///
/// ```
/// use bladesmith::ALGEBRA::{Motor, batch};
///
/// let mut cloud = [[1.0, 2.0, 3.0]; 10];
/// batch::transform_points_in_place(Motor::from_translation([0.0, 0.0, 1.0]), &mut cloud);
/// assert_eq!(cloud[9], [1.0, 2.0, 4.0]);
/// ```
#[inline]
pub fn transform_points_in_place<F: Float>(motor: Motor<F>, mut points: impl Sink<F, Item = [F; 3]>) {
    if let Some(count) = few(&points) {
        for k in 0..count {
            points.write_single(k, motor.transform_point(points.read_single(k)));
        }
        return;
    }
    // One list of points has no other length to differ from.
    let _ = lanes::map_in_place(by_matrix(), Same(motor.to_matrix()), points);
}

/// A formula with enough work in it that three items repay a block of lanes.
#[inline(always)]
fn costly<M>(formula: M) -> InLanesFrom<3, M> {
    InLanesFrom(formula)
}

/// The length of slices that are too short to repay making a matrix.
#[inline(always)]
fn few<F: Float, S: Source<F>>(lists: &S) -> Option<usize> {
    lists.count().ok()?.filter(|&count| S::HAS_SINGLE_ITEMS && count < fewest_by_matrix::<F>())
}

/// What [`transform`] takes: an xyz position, or a type that motors keep.
pub trait Movable: Components {
    #[doc(hidden)]
    fn moved<T: Scalar>(motor: Motor<T>, object: Self::With<T>) -> Self::With<T>;

    #[doc(hidden)]
    #[inline(always)]
    fn moved_single(self, motor: Motor<Self::Coefficient>) -> Self
    where
        Self::Coefficient: Scalar,
    {
        regroup(Self::moved(motor, regroup(self)))
    }
}

impl<F: Float> Movable for [F; 3] {
    #[inline(always)]
    fn moved<T: Scalar>(motor: Motor<T>, position: [T; 3]) -> [T; 3] {
        motor.transform_point(position)
    }

    #[inline(always)]
    fn moved_single(self, motor: Motor<F>) -> Self {
        motor.transform_point(self)
    }
}

//% for OBJECT in Point; Direction; Line; Plane; Screw
//%   cga: PointPair; FlatPoint; Circle; Sphere; DualPoint; DualPointPair; DualFlatPoint
//%   cga: DualLine; DualCircle; DualPlane; DualSphere
impl<F: Float> Movable for crate::OBJECT<F> {
    #[inline(always)]
    fn moved<T: Scalar>(motor: Motor<T>, object: crate::OBJECT<T>) -> crate::OBJECT<T> {
        motor.transform(object)
    }

    #[inline(always)]
    fn moved_single(self, motor: Motor<F>) -> Self {
        motor.transform(self)
    }
}

//% end
struct Move<X>(PhantomData<X>);

impl<F: Float, X: Movable<Coefficient = F>> Formula<F> for Move<X> {
    type Input = (Motor<F>, X);
    type Output = X;

    #[inline(always)]
    fn apply<T: Scalar>(&self, (motor, object): (Motor<T>, X::With<T>)) -> X::With<T> {
        X::moved(motor, object)
    }

    #[inline(always)]
    fn apply_single(&self, (motor, object): (Motor<F>, X)) -> X {
        object.moved_single(motor)
    }
}
