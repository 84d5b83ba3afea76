//! Rotors and interpolation over slices of any length, in SIMD lanes chosen at run time.
//!
//! Special pairs are redone one at a time, so each result is that of the single form, to rounding.
//!
//! ```
//! use bladesmith::cga::{Motor, Plane};
//!
//! let from = vec![Plane::new([0.0, 0.0, 1.0], 1.0)?; 101];
//! let to = vec![Plane::new([0.0, 0.0, -1.0], 1.0)?; 101];
//! let mut motors = vec![Motor::<f64>::identity(); 101];
//! bladesmith::interp::batch::rotor_between(&from, &to, &mut motors)?;
//! assert_eq!(motors[100].transform(from[100]), to[100]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use bladesmith_core::lanes::{self, Job, Lanes, Sink, Source};
use bladesmith_core::{Components, Float, Scalar};
use bytemuck::Pod;

use crate::error::one_each;
use crate::{Blendable, Error, RotorBetween};

/// Writes the [`rotor_between`](crate::rotor_between) each pair to `rotors`.
///
/// # Errors
/// The lengths differ, or a pair has no rotor. The error names the first such pair by its place,
/// and the results before that place are complete.
pub fn rotor_between<A, B, F>(from: &[A], to: &[B], rotors: &mut [A::Rotor]) -> Result<(), Error>
where
    A: RotorBetween<B, F, Rotor: Pod> + Pod,
    B: Components<Coefficient = F> + Pod,
    F: Float,
{
    run(Rotors, from, to, rotors)
}

/// Writes the object at `t` of each pair to `results`; see [`interpolate`](crate::interpolate).
///
/// # Errors
/// As for [`rotor_between`].
pub fn interpolate<X, F>(from: &[X], to: &[X], t: F, results: &mut [X]) -> Result<(), Error>
where
    X: Blendable<F> + Pod,
    F: Float,
{
    run(Interpolation(t), from, to, results)
}

/// A function of two objects, with a fast form that may pass on some.
trait Pairwise<A: Components, B: Components, F: Float>: Copy {
    type Output: Components<Coefficient = F> + Pod;

    fn in_lanes<L: Lanes<F>>(
        self,
        a: A::With<L>,
        b: B::With<L>,
    ) -> (<Self::Output as Components>::With<L>, L::Mask);

    fn single(self, a: A, b: B) -> Result<Self::Output, Error>;
}

#[derive(Clone, Copy)]
struct Rotors;

impl<A, B, F> Pairwise<A, B, F> for Rotors
where
    A: RotorBetween<B, F, Rotor: Pod>,
    B: Components<Coefficient = F>,
    F: Float,
{
    type Output = A::Rotor;

    #[inline(always)]
    fn in_lanes<L: Lanes<F>>(
        self,
        a: A::With<L>,
        b: B::With<L>,
    ) -> (<A::Rotor as Components>::With<L>, <L as Scalar>::Mask) {
        A::principal_lanes::<L>(a, b)
    }

    fn single(self, a: A, b: B) -> Result<A::Rotor, Error> {
        a.complete(b)
    }
}

#[derive(Clone, Copy)]
struct Interpolation<F>(F);

impl<X: Blendable<F> + Pod, F: Float> Pairwise<X, X, F> for Interpolation<F> {
    type Output = X;

    #[inline(always)]
    fn in_lanes<L: Lanes<F>>(self, a: X::With<L>, b: X::With<L>) -> (X::With<L>, L::Mask) {
        X::interpolate_lanes(a, b, L::splat(self.0))
    }

    fn single(self, a: X, b: X) -> Result<X, Error> {
        crate::interpolate(a, b, self.0)
    }
}

fn run<P, A, B, F>(work: P, from: &[A], to: &[B], results: &mut [P::Output]) -> Result<(), Error>
where
    P: Pairwise<A, B, F>,
    A: Components<Coefficient = F> + Pod,
    B: Components<Coefficient = F> + Pod,
    F: Float,
{
    one_each("partner", from.len(), to.len())?;
    one_each("result", from.len(), results.len())?;
    lanes::dispatch(Pairs { work, from, to, results })
}

struct Pairs<'a, P, A, B, R> {
    work: P,
    from: &'a [A],
    to: &'a [B],
    results: &'a mut [R],
}

impl<P, A, B, F> Job<F> for Pairs<'_, P, A, B, P::Output>
where
    P: Pairwise<A, B, F>,
    A: Components<Coefficient = F> + Pod,
    B: Components<Coefficient = F> + Pod,
    F: Float,
{
    type Output = Result<(), Error>;

    #[inline(always)]
    fn run<L: Lanes<F>>(self) -> Result<(), Error> {
        let Self { work, from, to, results } = self;
        let redo = |results: &mut [P::Output], index: usize| -> Result<(), Error> {
            let result = work.single(from[index], to[index]);
            results[index] = result.map_err(|error| error.cause().of(index))?;
            Ok(())
        };
        let blocks = from.len() / F::LANES;
        for block in 0..blocks {
            let (values, done) = work.in_lanes::<L>(from.read::<L>(block), to.read::<L>(block));
            results.write::<L>(block, values);
            let mut left = L::mask_bits(!done);
            while left != 0 {
                redo(results, block * F::LANES + left.trailing_zeros() as usize)?;
                left &= left - 1;
            }
        }
        (blocks * F::LANES..from.len()).try_for_each(|index| redo(results, index))
    }
}
