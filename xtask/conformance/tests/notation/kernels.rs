//! Division, exp, log, roots and imports in kernels, against the same formulas unfused.

use bladesmith::{Error, cga, pga};
use bladesmith_conformance::{conformal, projective};

mod shapes {
    bladesmith::kernels! {
        cga;

        fn doubled(v: EuclideanVector) -> EuclideanVector { 2 * v }

        /// The point twice as far out as a round's centre.
        #[export]
        pub fn beyond(round: Bivector) -> EuclideanVector { doubled(center(round)) }

        #[export]
        pub(crate) fn lifted(v: EuclideanVector) -> EuclideanVector { v + e3 }
    }
}

mod relay {
    bladesmith::kernels! {
        cga;
        use super::shapes::{beyond, lifted as up};

        #[export]
        pub(super) fn above(round: Bivector) -> EuclideanVector { up(beyond(round)) }
    }
}

bladesmith::kernels! {
    cga;
    use relay::above;

    // These hide the library's kernel and the notation's function of the same names.
    fn center(v: EuclideanVector) -> EuclideanVector { -v }
    fn powf(v: EuclideanVector) -> EuclideanVector { 10 * v }

    fn far_below(circle: Circle) -> EuclideanVector { powf(center(above(circle.dual()))) }
}

bladesmith::kernels! {
    cga;

    fn rotor_of(b: Bivector) { b.exp() }
    fn halves(r: Rotor) -> (Bivector, Rotor, Rotor) { (r.log(), r.sqrt(), r.powf(0.3)) }
    fn of_multiple(x: Even) -> (Even, Even, Even) { (x.log(), x.sqrt(), x.normalize()) }
    fn quotients(a: Odd, b: Even, c: Circle) -> (Odd, Multivector) { (a / b, (c / 3).exp()) }
}

bladesmith::kernels! {
    pga;

    fn projected(a: Plane, p: Point) -> Point { (a | p) / a }
    fn moved(b: Screw, p: Point) -> Point { b.exp().transform(p) }
    fn between(a: Line, b: Line) -> (Motor, Motor) { ((1 + b * ~a).normalize(), (b / a).sqrt()) }
    fn relative(a: Motor, b: Motor) { ((b / a).log(), (a - b).ideal_norm()) }
}

bladesmith::algebra! {
    mod g3 = Cl(3, 0, 0) {
        pub fn mirrored(v: Vector, n: Vector) -> Vector { -n * v / n }
    }
}

bladesmith::kernels! {
    g3;

    #[export]
    fn turned(v: Vector, a: Vector, b: Vector) -> Vector { mirrored(mirrored(v, a), b) }
}

bladesmith::kernels! {
    g3;
    use self::turned;

    fn twice(v: Vector, a: Vector, b: Vector) -> Vector { turned(turned(v, a, b), a, b) }
}

#[test]
fn kernels_stand_outside_a_users_algebra() {
    use g3::basis64::{e1, e2};
    assert_eq!((turned(e1, e1, e1 + e2), twice(e1, e1, e1 + e2)), (e2, -e1));
}

#[test]
fn kernels_call_kernels_of_other_blocks() -> Result<(), Error> {
    let circle = cga::Circle::new([1.0, 2.0, 3.0], [0.0, 0.0, 1.0], 2.0)?;
    assert_eq!(far_below(circle).to_array(), [-20.0, -40.0, -70.0]);
    assert_eq!(shapes::beyond(circle.dual().into()).to_array(), [2.0, 4.0, 6.0]);
    Ok(())
}

macro_rules! assert_same {
    ($checker:ident: $($fused:expr => $unfused:expr),* $(,)?) => {$(
        let expected = $checker.dense($unfused);
        $checker.assert_close($fused, &expected, 1e-11, stringify!($unfused));
    )*};
}

#[test]
fn conformal_functions_equal_the_methods() -> Result<(), Error> {
    let mut checker = conformal();
    for scale in [0.0, 1e-9, 0.2, 0.4, 0.6] {
        let bivector = checker.draw::<cga::Bivector<f64>, _>() * scale;
        let rotor: cga::Rotor<f64> = rotor_of(bivector);
        let (odd, circle): (cga::Odd<f64>, cga::Circle<f64>) = (checker.draw(), checker.draw());
        let (half, multiple, both) =
            (halves(-rotor), of_multiple(3.0 * rotor), quotients(odd, 3.0 * rotor, circle));
        assert_same!(checker:
            rotor => bivector.exp(), half.0 => rotor.log()?, half.1 => rotor.sqrt()?, half.2 => rotor.powf(0.3)?,
            multiple.0 => (3.0 * rotor).log()?, multiple.1 => (3.0 * rotor).sqrt()?, multiple.2 => rotor,
            both.0 => odd / (3.0 * rotor), both.1 => (circle / 3.0).exp(),
        );
    }
    Ok(())
}

#[test]
fn projective_functions_equal_the_methods() -> Result<(), Error> {
    let mut checker = projective();
    for _ in 0..10 {
        let (plane, point, screw): (pga::Plane<f64>, pga::Point<f64>, pga::Screw<f64>) =
            (checker.draw(), checker.draw(), checker.draw());
        let [a, b] = [(); 2].map(|()| checker.draw::<pga::Line<f64>, _>().normalize().unwrap());
        let (m, n): (pga::Motor<f64>, pga::Motor<f64>) = (checker.draw(), checker.draw());
        let (log, gap): (pga::Screw<f64>, f64) = relative(m, n);
        assert_same!(checker:
            projected(plane, point) => (plane | point) / plane, moved(screw, point) => screw.exp().transform(point),
            between(a, b).0.transform(a) => b, between(a, b).1.transform(a) => b,
            log => (n / m).log(), gap => (m - n).ideal_norm(),
        );
    }
    Ok(())
}
