bladesmith::kernels! {
    pga;
    fn unknown_name(a: Point) { a & b }
    fn unknown_function(a: Point) { a.reversed() }
    fn too_narrow(a: Plane, b: Plane) -> Line { a * b }
    fn not_a_scalar(a: Plane) { a.sqrt() }
    fn zero(a: Plane) { a / (e0 * e0) }
    fn arity(a: Plane) { a.commutator() }
    fn absurd(m: Motor) where m == 0 { m }
    fn reverse(a: Plane) { a }
}

bladesmith::kernels! { fn no_algebra(a: Point) { a } }

fn main() {}
