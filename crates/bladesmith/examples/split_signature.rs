//! Cl(4,4), whose rotors are the linear maps of 4D space: here a scaling and a shear at once.

bladesmith::algebra! {
    mod mother = Cl(4, 4, 0) {
        generate geometric for Even;
        generate outer, scalar_product for Vector;
        generate transform for Rotor with Vector;
    }
}

use mother::Vector;

/// The null vector that stands for axis `k` if `sign` is 1, and its reciprocal if it is -1.
fn axis(k: usize, sign: f64) -> Vector<f64> {
    let mut coefficients = [0.0; 8];
    (coefficients[k], coefficients[k + 4]) = (0.5_f64.sqrt(), sign * 0.5_f64.sqrt());
    coefficients.into()
}

fn main() -> Result<(), bladesmith::Error> {
    let stretch_x = (axis(0, 1.0) ^ axis(0, -1.0)) * (3_f64.ln() / 2.0);
    let shear_y_by_z = (axis(1, 1.0) ^ axis(2, -1.0)) * (0.5 / 2.0);
    let rotor = (stretch_x + shear_y_by_z).exp();

    let matrix = bladesmith::frame::matrix(
        &[0, 1, 2].map(|k| axis(k, 1.0)),
        &[0, 1, 2].map(|k| axis(k, -1.0)),
        |x| rotor.transform(x),
    );
    println!("its matrix is {matrix:.3?}");
    let expected = [[3.0, 0.0, 0.0], [0.0, 1.0, 0.5], [0.0, 0.0, 1.0]];
    assert!(
        matrix
            .as_flattened()
            .iter()
            .zip(expected.as_flattened())
            .all(|(a, b)| (a - b).abs() < 1e-14)
    );

    let error = rotor.log()? - (stretch_x + shear_y_by_z);
    assert!(error.to_array().iter().all(|x| x.abs() < 1e-13));
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
