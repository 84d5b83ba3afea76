//! Every operator on every pair of types of the two shipped algebras.

use bladesmith_conformance::check_every_pair;

#[test]
fn conformal() {
    use bladesmith::cga::*;
    let mut checker = bladesmith_conformance::conformal();
    let count = check_every_pair!(checker:
        Infinity EuclideanVector EuclideanBivector Direction DualDirection Screw Vector Bivector
        Trivector Quadvector Pseudoscalar ScalarPlus4 Quaternion DualQuaternion Even Odd Multivector
        Point PointPair FlatPoint Line Circle Plane Sphere DualPoint DualPointPair DualFlatPoint
        DualLine DualCircle DualPlane DualSphere Translator Rotation Dilator Motor Similarity Rotor
    );
    assert!(count > 14_000, "found only {count} operations");
}

#[test]
fn projective() {
    use bladesmith::pga::*;
    let mut checker = bladesmith_conformance::projective();
    let count = check_every_pair!(checker:
        EuclideanVector EuclideanBivector IdealLine Direction Vector Screw Trivector Pseudoscalar
        ScalarPlus4 Quaternion DualQuaternion Odd Multivector Plane Line Point Translator Rotation Motor
    );
    assert!(count > 3_500, "found only {count} operations");
}
