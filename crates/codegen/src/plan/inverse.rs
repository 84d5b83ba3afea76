//! Inverses in closed form: multiply by sign-flipped copies until only a scalar is left.

use crate::model::{Basis, grade};
use crate::symbolic::{Function, Graph, Multivector, Prover, Value};

/// Larger elements rarely have a closed form, and the search is quadratic.
const MOST_BLADES: usize = 32;

/// `x` times the factors, in order, is the denominator.
pub(super) struct ClosedForm {
    pub factors: Vec<Multivector>,
    pub denominator: Value,
}

impl ClosedForm {
    /// The inverse times `scale`.
    pub(super) fn quotient(&self, scale: Value, graph: &mut Graph, basis: &Basis) -> Multivector {
        let inverse = graph.apply(Function::Recip, &[self.denominator]);
        // The later factors are the smaller ones.
        let start = Multivector::from(graph.mul(inverse, scale));
        self.factors
            .iter()
            .rev()
            .fold(start, |product, factor| factor.geometric(&product, graph, basis))
    }
}

/// Always succeeds for up to five basis vectors. The denominator is zero only if there is no inverse.
pub(super) fn closed_form(
    x: &Multivector,
    graph: &mut Graph,
    basis: &Basis,
    prover: &mut Prover,
) -> Option<ClosedForm> {
    let (mut factors, mut current) = (Vec::new(), x.clone());
    for step in 0..3 {
        if current.is_scalar() {
            return Some(ClosedForm { factors, denominator: current.get(0) });
        } else if current.len() > MOST_BLADES {
            return None;
        }
        let flip = |kept: [usize; 2]| {
            current.weighted(|mask| if kept.contains(&grade(mask)) { 1.0 } else { -1.0 })
        };
        let partners = if step == 0 {
            [current.reverse(), current.conjugate()]
        } else {
            [flip([0, 5]), flip([0, 0])]
        };
        let mut first = None;
        for partner in partners {
            let product = current.geometric(&partner, graph, basis);
            // Later products cancel term by term or not at all; only the first can need facts.
            if product
                .iter()
                .all(|(mask, value)| mask == 0 || step == 0 && prover.is_zero(graph, value))
            {
                factors.push(partner);
                return Some(ClosedForm { factors, denominator: product.get(0) });
            }
            first.get_or_insert((partner, product));
        }
        let (partner, product) = first?;
        // In five dimensions the second step lands in the centre, the scalars and one 5-blade.
        if step > 0 && (product.len() > 2 || !product.grades().is_subset(&[0, 5].into())) {
            return None;
        }
        factors.push(partner);
        current = product;
    }
    None
}
