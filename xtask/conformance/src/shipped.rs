//! Checkers that draw valid values of the shipped algebras' types.

use crate::{Checker, Space};

fn xyz(checker: &mut Checker) -> [f64; 3] {
    [(); 3].map(|()| checker.number())
}

/// For `bladesmith::cga`.
pub fn conformal() -> Checker {
    use bladesmith::cga::*;

    let mut checker = Checker::new(Space::conformal());
    checker.promise(|c| Point::new(xyz(c)) * (c.number() + 2.0));
    checker.promise(|c| Point::new(xyz(c)) ^ Point::new(xyz(c)));
    checker.promise(|c| c.draw::<PointPair<f64>, _>() ^ Point::new(xyz(c)));
    checker.promise(|c| c.draw::<PointPair<f64>, _>() ^ Infinity::unit());
    checker.promise(|c| c.draw::<Point<f64>, _>().dual());
    checker.promise(|c| c.draw::<PointPair<f64>, _>().dual());
    checker.promise(|c| c.draw::<Line<f64>, _>().dual());
    checker.promise(|c| c.draw::<Circle<f64>, _>().dual());
    checker.promise(|c| -Translator::new(xyz(c)));
    checker.promise(|c| Rotation::from_axis_angle(xyz(c), 6.0 * c.number()).unwrap());
    checker.promise(|c| Dilator::new(c.number().exp()).unwrap());
    checker.promise(|c| Motor::new(c.draw(), xyz(c)));
    checker.promise(|c| Similarity::new(c.number().exp(), c.draw(), xyz(c)).unwrap());
    checker.promise(|c| c.draw::<Bivector<f64>, _>().exp());
    checker
}

/// For `bladesmith::pga`.
pub fn projective() -> Checker {
    use bladesmith::pga::*;

    let mut checker = Checker::new(Space::projective());
    checker.promise(|c| Point::new(xyz(c)) & Point::new(xyz(c)));
    checker.promise(|c| -Translator::new(xyz(c)));
    checker.promise(|c| Rotation::from_axis_angle(xyz(c), 6.0 * c.number()).unwrap());
    checker.promise(|c| Motor::new(c.draw(), xyz(c)));
    checker
}
