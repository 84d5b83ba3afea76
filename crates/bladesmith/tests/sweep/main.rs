//! Every checked constructor, reader and conversion, in `f32` and `f64`, over sizes, distances from
//! the origin and orders of the arguments, against double-double arithmetic.
//!
//! Each call is right to its documented bound. It may give an error instead only where that bound
//! leaves fewer than two digits.

/// A test that runs its body on every scene, with `T` as `f32` and as `f64`.
macro_rules! sweep {
    ($(fn $name:ident<$T:ident>($scene:ident) $body:block)*) => {$(
        #[test]
        fn $name() {
            fn run<$T: bladesmith::Float>($scene: &mut crate::scene::Scene<$T>) -> Result<(), bladesmith::Error> {
                $body;
                Ok(())
            }
            crate::scene::scenes::<f32>(run);
            crate::scene::scenes::<f64>(run);
        }
    )*};
}

mod exact;
mod flats;
mod motions;
mod narrowing;
mod reported;
mod rounds;
mod scene;
