//! Inverses in closed form: multiply by sign-flipped copies until only a scalar is left.

use crate::model::{Basis, grade};
use crate::symbolic::{Function, Graph, Multivector, Prover, Value};

/// Larger elements rarely have a closed form, and the search is quadratic.
const MOST_BLADES: usize = 32;

/// A versor of up to five basis vectors has no more blades than this.
pub(super) const MOST_EXACT_BLADES: usize = 16;

/// `~x (x ~x)⁻¹` for a versor that may have drifted, and exactly `~x` for one that has not.
///
/// It is exact if the rest of `x ~x` squares to a scalar, as it does for up to five basis vectors.
/// Otherwise the error is the square of the drift. The largest versors only have their size corrected.
pub(super) fn of_versor(x: &Multivector, graph: &mut Graph, basis: &Basis) -> Multivector {
    let square = match x.len() <= MOST_BLADES {
        true => x.geometric(&x.reverse(), graph, basis),
        false => x.norm_squared(graph, basis).into(),
    };
    // A sum of squares has no cancellation, and its terms add up to about 1.
    let growth = match graph.is_never_positive(square.get(0).scaled(-1.0)) {
        true => Value::ONE,
        false => graph.rounding_bound(square.get(0)),
    };
    let drift = |graph: &mut Graph, value, terms| {
        graph.apply(Function::Runtime("drift", 1), &[value, terms, growth])
    };
    let excess = graph.add(square.get(0), Value::constant(-1.0));
    let excess = drift(graph, excess, growth);
    let size = graph.add(Value::ONE, excess);
    let scale = graph.apply(Function::Recip, &[size]);
    let rest = square.iter().filter(|term| term.0 != 0).map(|(mask, value)| {
        let terms = graph.rounding_bound(value);
        let value = drift(graph, value, terms);
        (mask, graph.mul(value, scale))
    });
    // `1 / (1 + r) = (1 - r) / (1 - r r)`.
    let rest: Multivector = rest.collect();
    let squared = rest.geometric(&rest, graph, basis).get(0);
    let divisor = graph.add(Value::ONE, squared.scaled(-1.0));
    let share = graph.apply(Function::Recip, &[divisor]);
    let scale = graph.mul(scale, share);
    let unscaled =
        x.reverse().geometric(&rest.scaled(-1.0).plus(&Value::ONE.into(), graph), graph, basis);
    let masks = x.masks();
    unscaled.keep(|mask| masks.contains(&mask)).times(scale, graph)
}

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
