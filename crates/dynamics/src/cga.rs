//! Screws, inertia, charts and the free body, in conformal geometric algebra.

use bladesmith_cga as algebra;

macro_rules! kernels {
    ($($kernel:tt)*) => { bladesmith_macros::kernels! { [bladesmith_cga] cga; $($kernel)* } };
}

#[path = "rigid/mod.rs"]
mod rigid;

pub use rigid::*;

kernels! {
    fn reciprocal_product(a: Screw, b: Screw) -> Scalar {
        (a ^ b).e123i()
    }

    fn line_of_action(vector: [e1, e2, e3], point: [e1, e2, e3]) -> Screw {
        ((point + eo) ^ vector ^ ei).dual()
    }

    fn field_at(screw: Screw, point: [e1, e2, e3]) -> [e1, e2, e3] {
        (point + eo).commutator(screw).part::<EuclideanVector>()
    }

    fn screw_of_line(line: Line) -> Screw {
        line.dual()
    }
}
