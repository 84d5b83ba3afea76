bladesmith::algebra! {
    mod repeated { basis e1 = 1, e1 = -1; }
    mod asymmetric { basis a, b; metric [[1, 2], [3, 1]]; }
    mod ragged { basis a, b; metric [[1, 0], [0]]; }
    mod unknown_vector { basis eo = 0, ei = 0; metric eo.en = -1; }
    mod no_square { basis e1 = 1, e2; }
    mod no_basis { type Vector = grade(1); }
    mod partial_pseudoscalar { basis Cl(3, 0, 0); pseudoscalar e12; }
    mod too_many = Cl(17, 0, 0);
    mod too_big = Cl(9, 6, 0);
}

bladesmith::algebra! { mod misspelt { basis Cl(2, 0, 0); typ Vector = grade(1); } }

fn main() {}
