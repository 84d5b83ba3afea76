bladesmith::algebra! {
    mod space {
        basis Cl(3, 0, 0);
        type Vector = grade(1);
        type Bivector = grade(2);
        versor Rotor = even;
        generate outer for Vector;
    }
}

fn missing(a: space::Vector<f32>, b: space::Bivector<f32>) {
    let _ = b ^ b;
    let _ = a.commutator(b);
}

fn main() {}
