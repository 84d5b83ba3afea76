//! Plain-data casts, by which slices of these types are loaded into lanes.

use bytemuck::{Pod, Zeroable};

use super::{Inertia, InverseInertia, Momentum, Twist, Wrench};

macro_rules! plain_data {
    ($($name:ident),*) => {$(
        // SAFETY: each is `repr(C)` or transparent, and holds nothing but values of `T`.
        unsafe impl<T: Zeroable> Zeroable for $name<T> {}
        // SAFETY: as above; fields that share one alignment leave no padding.
        unsafe impl<T: Pod> Pod for $name<T> {}
    )*};
}

plain_data!(Twist, Wrench, Momentum, Inertia, InverseInertia);
