use crate::lanes::Block;
use crate::{Float, Scalar};

/// What a [`Components`] value is made of: a [`Scalar`], or a stored [`Block`] of lanes.
pub trait Coefficient: Copy {}

impl<T: Scalar> Coefficient for T {}
impl<F: Float> Coefficient for Block<F> {}

/// A fixed number of coefficients: a scalar, any generated type, or an array or tuple of those.
///
/// This is what lets one value be regrouped into lanes, `Motor<f32>` into `Motor<lanes of f32>`.
/// It works below a type's promise: nothing here checks that a `Motor` stays unit.
pub trait Components: Copy {
    /// The type of each coefficient.
    type Coefficient: Coefficient;

    /// The same shape with other coefficients.
    type With<U: Coefficient>: Components<Coefficient = U>;

    /// The number of coefficients.
    const COUNT: usize;

    /// The value whose coefficients all equal `value`.
    fn filled(value: Self::Coefficient) -> Self;

    /// The coefficient at `index`. Panics unless `index < COUNT`.
    fn component(&self, index: usize) -> Self::Coefficient;

    /// The coefficient at `index`, to change. Panics unless `index < COUNT`.
    fn component_mut(&mut self, index: usize) -> &mut Self::Coefficient;
}

/// Copies `from` into a value of the same shape, converting each coefficient.
#[inline(always)]
pub(crate) fn convert<A: Components, B: Components>(
    from: &A,
    mut each: impl FnMut(A::Coefficient) -> B::Coefficient,
) -> B {
    let mut to = B::filled(each(from.component(0)));
    for index in 1..A::COUNT {
        *to.component_mut(index) = each(from.component(index));
    }
    to
}

/// `from` as another type with the same coefficients in the same order.
#[inline(always)]
pub fn regroup<A: Components, B: Components<Coefficient = A::Coefficient>>(from: A) -> B {
    convert(
        &from,
        #[inline(always)]
        |coefficient| coefficient,
    )
}

impl<T: Coefficient> Components for T {
    type Coefficient = T;
    type With<U: Coefficient> = U;

    const COUNT: usize = 1;

    #[inline(always)]
    fn filled(value: T) -> T {
        value
    }

    #[inline(always)]
    fn component(&self, index: usize) -> T {
        core::slice::from_ref(self)[index]
    }

    #[inline(always)]
    fn component_mut(&mut self, index: usize) -> &mut T {
        &mut core::slice::from_mut(self)[index]
    }
}

impl<C: Components, const N: usize> Components for [C; N] {
    type Coefficient = C::Coefficient;
    type With<U: Coefficient> = [C::With<U>; N];

    const COUNT: usize = N * C::COUNT;

    #[inline(always)]
    fn filled(value: C::Coefficient) -> Self {
        [C::filled(value); N]
    }

    #[inline(always)]
    fn component(&self, index: usize) -> C::Coefficient {
        self[index / C::COUNT].component(index % C::COUNT)
    }

    #[inline(always)]
    fn component_mut(&mut self, index: usize) -> &mut C::Coefficient {
        self[index / C::COUNT].component_mut(index % C::COUNT)
    }
}

macro_rules! impl_tuple {
    ($($name:ident . $field:tt),*; $last:ident . $last_field:tt) => {
        impl<$($name: Components<Coefficient = $last::Coefficient>,)* $last: Components> Components
            for ($($name,)* $last)
        {
            type Coefficient = $last::Coefficient;
            type With<U: Coefficient> = ($($name::With<U>,)* $last::With<U>);

            const COUNT: usize = $($name::COUNT +)* $last::COUNT;

            #[inline(always)]
            fn filled(value: Self::Coefficient) -> Self {
                ($($name::filled(value),)* $last::filled(value))
            }

            #[inline(always)]
            fn component(&self, mut index: usize) -> Self::Coefficient {
                $(
                    if index < $name::COUNT {
                        return self.$field.component(index);
                    }
                    index -= $name::COUNT;
                )*
                self.$last_field.component(index)
            }

            #[inline(always)]
            fn component_mut(&mut self, mut index: usize) -> &mut Self::Coefficient {
                $(
                    if index < $name::COUNT {
                        return self.$field.component_mut(index);
                    }
                    index -= $name::COUNT;
                )*
                self.$last_field.component_mut(index)
            }
        }
    };
}

impl_tuple!(A.0; B.1);
impl_tuple!(A.0, B.1; C.2);
impl_tuple!(A.0, B.1, C.2; D.3);
impl_tuple!(A.0, B.1, C.2, D.3; E.4);
impl_tuple!(A.0, B.1, C.2, D.3, E.4; F.5);
