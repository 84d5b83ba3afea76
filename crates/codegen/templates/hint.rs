//! Methods that can never be called. They stand where a newcomer looks for a reader on a general
//! type, so that the compiler's message names the conversion that is missing.
//!
//! Their bound is on the whole block, so a trait of the user's with the same method is still found.
#![allow(missing_docs, reason = "they are hidden")]

use bladesmith_core::Error;

//% if cga
use crate::{Bivector, Even, Trivector};
//% end
use crate::{DualQuaternion, Multivector, Odd, Quaternion, Screw};

#[diagnostic::on_unimplemented(
    message = "`{Self}` is a general type, and not every value of it is an object",
    label = "say first what this is",
    note = "`.narrow::<Point<_>>()?`, or the same with `Line`, `Plane` or another object, checks that it is one",
    note = "where the other grades are known to vanish, `.grade::<K>()` picks the one that is left"
)]
pub trait Object {
    fn never(self) -> !;
}

#[diagnostic::on_unimplemented(
    message = "`{Self}` is a general type, and not every value of it is a unit versor",
    label = "say first what this is",
//% if cga
    note = "`.to_motor()?`, `.to_rotation()?` or `.to_rotor()?` normalises a sum or a blend",
//% end
//% if pga
    note = "`.to_motor()?` or `.to_rotation()?` normalises a sum or a blend",
//% end
    note = "`.narrow::<Motor<_>>()?` checks a value that is unit already"
)]
pub trait Motion {
    fn never(self) -> !;
}

//% for GENERAL in Screw; Odd; Multivector
//%   cga: Bivector; Trivector; Even
//%   pga: DualQuaternion
#[doc(hidden)]
impl<T> GENERAL<T>
where
    Self: Object,
{
    //% for READER in position; normal; point
    //%   cga: center; radius; ends
    pub fn READER(self) -> Result<T, Error> {
        self.never()
    }

    //% end
}

//% end
//% for GENERAL in Quaternion; DualQuaternion
//%   cga: Even
#[doc(hidden)]
impl<T> GENERAL<T>
where
    Self: Motion,
{
    //% for READER in translation; to_matrix
    pub fn READER(self) -> ! {
        Motion::never(self)
    }

    //% end
    //% for MOVE in transform_point; transform_vector
    pub fn MOVE(self, _: [T; 3]) -> [T; 3] {
        Motion::never(self)
    }

    //% end
}

//% end
