//! Proves that the macros need no `std`, no particular crate name, and no allowed lints.
#![no_std]

ga::algebra! { pub mod complex = Cl(0, 1, 0); }

ga::algebra! {
    /// Its types have the names of things that generated code also uses.
    pub mod awkward {
        basis x = 1, y = 1;
        type Result = [x, y];
        type Box = [1, xy];
        type Error = all;
        versor Core = Box;
        pub fn area(a: Result, b: Result) { (a ^ b).xy() }
    }

    mod unused = Cl(2, 0, 0);
}

ga::kernels! {
    pga;

    /// The distance from a unit plane to a moved point of weight 1.
    #[doc = "Text stays text: \"\n*/ }"]
    pub fn height(motor: Motor, point: Point, floor: Plane) -> Scalar {
        floor & motor.transform(point)
    }
}

/// Moves points in lanes, without CPU detection.
pub fn shift(points: &mut [[f32; 3]]) {
    ga::cga::batch::transform_points_in_place(
        ga::cga::Motor::from_translation([1.0, 0.0, 0.0]),
        points,
    );
}

/// Collides with the standard library's handler if anything links that in.
#[cfg(bare)]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {}
}

#[test]
fn everything_runs() {
    let mut points = [[1.0, 2.0, 3.0]; 9];
    shift(&mut points);
    assert_eq!(points, [[2.0, 2.0, 3.0]; 9]);
    assert_eq!(Some(awkward::area([2.0, 0.0].into(), [1.0, 3.0].into())), Some(6.0));
    let floor = ga::pga::Plane::new([0.0, 0.0, 1.0], 1.0);
    assert_eq!(
        floor.map(|floor| height(
            ga::pga::Motor::identity(),
            ga::pga::Point::new([0.0, 0.0, 4.0]),
            floor
        )),
        Ok(3.0)
    );
}
