//! The algebra of ordinary space, as the first chapters of any textbook have it.

bladesmith::algebra! { mod g3 = Cl(3, 0, 0); }

use bladesmith::Error;
use g3::Multivector;
use g3::basis64::{I, e1, e2, e3, e12};

fn check(what: &str, found: impl Into<Multivector<f64>>, expected: impl Into<Multivector<f64>>) {
    let (found, expected) = (found.into(), expected.into());
    println!("{what}: {found:.3}");
    assert!((found - expected).norm() < 1e-14, "not {expected}");
}

fn main() -> Result<(), Error> {
    let (a, b) = ((e1 + 2.0 * e2 + 2.0 * e3) / 3.0, (e3 - e1).normalize()?);
    check("cross product", -I * (e1 ^ e2), e3);
    check("projection", a.left_contraction(e12) / e12, (e1 + 2.0 * e2) / 3.0);
    check("rejection", (a ^ e12) / e12, 2.0 * e3 / 3.0);
    check("reflection", -e1 * a * e1, a - 2.0 * e1 / 3.0);

    let between = (1.0 + b * a).to_rotor()?;
    check("a turned to b", between * a * between.reverse(), b);
    check("the same as a root", (b / a).sqrt()?, between);

    let angle = 0.7_f64;
    let turn = (angle / 2.0).cos() - (angle / 2.0).sin() * e12;
    check("Euler's formula", (-angle / 2.0 * e12).exp(), turn);
    check("turned", turn.transform(e1), angle.cos() * e1 + angle.sin() * e2);
    check("half way", turn.powf(0.5)?.log()?, -angle / 4.0 * e12);

    let any: Multivector<f64> = "2 + e1 + e23".parse().expect("these are blades of the algebra");
    check("exp of log", any.log()?.exp(), any);
    Ok(())
}

#[test]
fn runs() -> Result<(), Error> {
    main()
}
