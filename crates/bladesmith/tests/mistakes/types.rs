bladesmith::algebra! {
    mod names {
        basis Cl(3, 0, 0);
        type Vector = [e1, e2, e4];
        type Vector = grade(1);
        type Bivector = [e12, e21];
        type Quadvector = grade(4);
        type Scalar = [1];
        versor Mixed = [1, e1];
        rule Vector ^ Vectr = Bivector;
        generate wedge;
    }

    mod results {
        basis Cl(3, 0, 0);
        type Vector = grade(1);
        type Bivector = grade(2);
        type Even = even;
        rule Vector * Vector = Bivector;
        formula outer(a: Vector, b: Vector) { b ^ a }
        generate outer for Vector;
    }

    mod promises {
        basis Cl(2, 0, 0);
        object Unit = grade(1) where self | self == 1;
    }

    mod huge {
        basis Cl(16, 0, 0);
        type Bivector = grade(2);
        type Low = grade(0, 1, 2);
    }
}

fn main() {}
