//! Products and inverses computed by the Python package clifford.

use bladesmith::{Element, Error, cga, pga};
use serde_json::Value;

bladesmith::algebra! {
    mod cl41 = Cl(4, 1, 0) { generate geometric, outer, inner, commutator for Multivector; }
    mod cl13 = Cl(1, 3, 0);
    pub(crate) mod cl44 = Cl(4, 4, 0);
}

fn numbers(list: &Value) -> Vec<f64> {
    list.as_array().unwrap().iter().map(|number| number.as_f64().unwrap()).collect()
}

macro_rules! cases {
    ($($test:ident: $name:literal => $module:ident;)*) => {$(
        #[test]
        fn $test() {
            type Multivector = $module::Multivector<f64>;
            let file: Value = serde_json::from_str(include_str!("../../fixtures/products.json")).unwrap();
            let algebra = file["algebras"].as_array().unwrap().iter().find(|algebra| algebra["name"] == $name).unwrap();
            let blades: Vec<_> = <Multivector as Element<f64>>::BLADES.iter().map(|blade| blade.name()).collect();
            assert_eq!(algebra["blades"], Value::from(blades.clone()));
            let read = |list: &Value| Multivector::from_array(numbers(list).try_into().unwrap());
            for case in algebra["cases"].as_array().unwrap() {
                let (a, b) = (read(&case["a"]), read(&case["b"]));
                assert_eq!(a * b, read(&case["geometric"]));
                assert_eq!(a ^ b, read(&case["outer"]));
                assert_eq!(a | b, read(&case["inner"]));
                assert_eq!(a.commutator(b), read(&case["commutator"]));
                assert_eq!(a.reverse(), read(&case["reverse_a"]));
                for error in (a.inverse().unwrap() - read(&case["inverse_a"])).to_array() {
                    assert!(error.abs() <= file["tolerance"].as_f64().unwrap(), "inverse off by {error:e}");
                }
            }
            for singular in algebra["not_invertible"].as_array().unwrap() {
                let x = Multivector::from_array(std::array::from_fn(|k| singular[blades[k]].as_f64().unwrap_or(0.0)));
                assert_eq!(x.inverse(), Err(Error::NotInvertible));
                assert_eq!((x * 0.3).inverse(), Err(Error::NotInvertible));
            }
        }
    )*};
}

cases! {
    orthonormal_conformal: "Cl(4,1)" => cl41;
    null_basis_conformal: "Cl(4,1) null basis" => cga;
    projective: "Cl(3,0,1)" => pga;
    spacetime: "Cl(1,3)" => cl13;
    eight_dimensions: "Cl(4,4)" => cl44;
}
