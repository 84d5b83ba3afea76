//! The positions of points, which store them in some blades, times a weight in another.

use bladesmith_core::support::masked;
use bladesmith_core::{Error, Real, Scalar};

use super::rigid;
//% if cga
use crate::{EuclideanVector, FlatPoint};
//% end
use crate::{Direction, Point};

//% for POINT | PART | WEIGHT | WITHOUT_WEIGHT in
//%   cga: Point | EuclideanVector | eo | the centre of an inversion once inverted
//%   cga: FlatPoint | Direction | eoi | the meet of a plane and a parallel line
//%   pga: Point | Direction | e123 | the meet of a plane and a parallel line
impl<T: Scalar> POINT<T> {
    /// [`Self::position`] for lanes: where the mask is clear there is none, and the value
    /// is zero.
    #[inline(always)]
    pub fn position_masked(self) -> ([T; 3], T::Mask) {
        let weight = self.WEIGHT();
        masked((self.part::<PART<T>>() / weight).to_array(), weight.abs())
    }
}

impl<T: Real> POINT<T> {
    /// The xyz position.
    ///
    /// # Errors
    /// `AtInfinity`, as for WITHOUT_WEIGHT; `NotFinite`.
    #[inline]
    pub fn position(self) -> Result<[T; 3], Error> {
        let weighted = self.part::<PART<T>>().to_array();
        rigid::unweighted((weighted, self.WEIGHT()))
    }
}

//% end
