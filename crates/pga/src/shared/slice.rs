// Generated from crates/codegen/templates/slice.rs by `cargo xtask codegen`. Do not edit.

//! One motion over a slice of positions or vectors, in whichever type the caller keeps them.

use bladesmith_core::lanes::{self, Formula, Same};
use bladesmith_core::support::interop::Row;
use bladesmith_core::support::lanes::InLanesFrom;
use bladesmith_core::{Error, Float, Scalar, formula};

use crate::{Motor, Rotation, Translator};

/// Writes each item, moved by one motion, to `out`.
///
/// The items can be `[F; 3]` positions, or the vectors and points of glam, nalgebra and mint; see
/// [`Xyz`]. They are read where they lie, so this is as fast as
/// [`transform_points`](crate::batch::transform_points).
///
/// ```
/// use bladesmith::pga::{Translator, batch};
///
/// let mut moved = vec![[0.0; 3]; 100];
/// batch::transform_slice(Translator::new([0.0, 0.0, 1.0]), &[[1.0, 2.0, 3.0]; 100], &mut moved)?;
/// assert_eq!(moved[99], [1.0, 2.0, 4.0]);
/// # Ok::<(), bladesmith::Error>(())
/// ```
///
/// # Errors
/// `LengthMismatch`, before anything is written.
#[inline]
pub fn transform_slice<F: Float, X: Xyz<F>>(
    motion: impl Motion<F>,
    items: &[X],
    out: &mut [X],
) -> Result<(), Error> {
    X::apply(motion, Some(items), out)
}

/// Moves each item by one motion. It takes the same types as [`transform_slice`].
///
/// ```
/// use bladesmith::pga::{Translator, batch};
///
/// let mut cloud = vec![[1.0, 2.0, 3.0]; 100];
/// batch::transform_slice_in_place(Translator::new([0.0, 0.0, 1.0]), &mut cloud);
/// assert_eq!(cloud[99], [1.0, 2.0, 4.0]);
/// ```
#[inline]
pub fn transform_slice_in_place<F: Float, X: Xyz<F>>(motion: impl Motion<F>, items: &mut [X]) {
    // One list of items has no other length to differ from.
    let _ = X::apply(motion, None, items);
}

/// A motion that [`transform_slice`] takes: one that a matrix can stand for.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a motion that can move a slice of `{F}` positions",
    note = "pass one motor, rotation or translator by value, with the scalar type of the items"
)]
pub trait Motion<F: Float>: Copy {
    #[doc(hidden)]
    fn matrix(self) -> [[F; 4]; 4];

    #[doc(hidden)]
    #[inline(always)]
    fn move_one(self, position: [F; 3]) -> [F; 3] {
        times(self.matrix(), position)
    }

    #[doc(hidden)]
    #[inline(always)]
    fn turn_one(self, vector: [F; 3]) -> [F; 3] {
        times(Linear(self).matrix(), vector)
    }
}

impl<F: Float> Motion<F> for Motor<F> {
    #[inline(always)]
    fn matrix(self) -> [[F; 4]; 4] {
        self.to_matrix()
    }

    #[inline(always)]
    fn move_one(self, position: [F; 3]) -> [F; 3] {
        self.transform_point(position)
    }

    #[inline(always)]
    fn turn_one(self, vector: [F; 3]) -> [F; 3] {
        self.transform_vector(vector)
    }
}

impl<F: Float> Motion<F> for Rotation<F> {
    #[inline(always)]
    fn matrix(self) -> [[F; 4]; 4] {
        Motor::from(self).to_matrix()
    }
}

impl<F: Float> Motion<F> for Translator<F> {
    #[inline(always)]
    fn matrix(self) -> [[F; 4]; 4] {
        Motor::from(self).to_matrix()
    }
}

/// An item that [`transform_slice`] moves.
///
/// `[F; 3]`, glam's `Vec3`, `Vec3A` and `DVec3`, and the `Point3` of nalgebra and mint are
/// positions. The `Vector3` of nalgebra and mint is a free vector, which translation leaves alone.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an xyz position or vector of `{F}`",
    note = "the types of glam, nalgebra and mint need the bladesmith feature of that name",
    note = "`batch::transform` moves the algebra's own objects"
)]
pub trait Xyz<F: Float>: Copy {
    /// Without `items`, it moves `out` itself.
    #[doc(hidden)]
    fn apply(motion: impl Motion<F>, items: Option<&[Self]>, out: &mut [Self])
    -> Result<(), Error>;
}

impl<F: Float> Xyz<F> for [F; 3] {
    #[inline]
    fn apply(
        motion: impl Motion<F>,
        items: Option<&[Self]>,
        out: &mut [Self],
    ) -> Result<(), Error> {
        map_rows(by_matrix(), motion, items, out)
    }
}

/// A motion as it acts on free vectors.
#[derive(Clone, Copy)]
pub(super) struct Linear<M>(pub M);

impl<F: Float, M: Motion<F>> Motion<F> for Linear<M> {
    #[inline(always)]
    fn matrix(self) -> [[F; 4]; 4] {
        self.0.matrix().map(|[x, y, z, _]| [x, y, z, F::zero()])
    }

    #[inline(always)]
    fn move_one(self, vector: [F; 3]) -> [F; 3] {
        self.0.turn_one(vector)
    }
}

/// Fewer positions are moved one by one: making a matrix and entering lanes would take longer.
pub(super) const fn fewest_by_matrix<F: Float>() -> usize {
    F::LANES + 4
}

#[inline(always)]
pub(super) fn map_rows<F: Float, X: Row<F, N>, const N: usize>(
    formula: impl Formula<F, Input = ([[F; 4]; 4], [F; N]), Output = [F; N]>,
    motion: impl Motion<F>,
    items: Option<&[X]>,
    out: &mut [X],
) -> Result<(), Error>
where
    [F; N]: bladesmith_core::support::bytemuck::Pod,
{
    let (items, out) = (items.map(X::rows), X::rows_mut(out));
    if out.len() < fewest_by_matrix::<F>() && items.is_none_or(|items| items.len() == out.len()) {
        for (k, out) in out.iter_mut().enumerate() {
            let row = items.map_or(*out, |items| items[k]);
            let moved = motion.move_one([row[0], row[1], row[2]]);
            *out = core::array::from_fn(|axis| moved[axis.min(2)]);
        }
        return Ok(());
    }
    match items {
        Some(items) => lanes::map(formula, (Same(motion.matrix()), items), out),
        None => lanes::map_in_place(formula, Same(motion.matrix()), out),
    }
}

#[inline(always)]
pub(super) fn by_matrix<F: Float>()
-> impl Formula<F, Input = ([[F; 4]; 4], [F; 3]), Output = [F; 3]> {
    InLanesFrom::<0, _>(formula!(for<T> |m: [[T; 4]; 4], p: [T; 3]| -> [T; 3] { times(m, p) }))
}

/// The image of a position under a row-major matrix.
#[inline(always)]
pub(super) fn times<T: Scalar>(matrix: [[T; 4]; 4], position: [T; 3]) -> [T; 3] {
    #[inline(always)]
    fn row<T: Scalar>([a, b, c, shift]: [T; 4], [x, y, z]: [T; 3]) -> T {
        shift.add_mul(a, x).add_mul(b, y).add_mul(c, z)
    }
    [row(matrix[0], position), row(matrix[1], position), row(matrix[2], position)]
}
