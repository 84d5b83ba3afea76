//! exp, log, square roots and normalisation in closed form, on symbols.
//!
//! With at most five basis vectors in play, `B B` and `R + ~R` are a scalar plus a 4-vector whose
//! square is a scalar. Functions of such a pair are again pairs, and everything follows from them.

use super::method::Draft;
use crate::model::{Mask, grade, reverse_sign};
use crate::symbolic::{Function, Multivector, Prover, Value};

/// Larger elements rarely square to something simple, and trying is quadratic.
const MOST_SQUARED_BLADES: usize = 16;

/// How many times its own rounding the 4-vector part of `x ~x` must be to count. The coefficients of
/// `x` come with errors of their own.
const BLADE_NOISE: f64 = 8.0;

fn vectors(masks: &[Mask]) -> usize {
    grade(masks.iter().fold(0, |all, mask| all | mask))
}

/// Whether the blades involve at most five basis vectors.
pub(super) fn is_small(masks: &[Mask]) -> bool {
    vectors(masks) <= 5
}

/// A value, and a margin that is positive where it exists.
pub(super) type Checked = (Multivector, Value);

impl Draft<'_> {
    pub(super) fn product(&mut self, a: &Multivector, b: &Multivector) -> Multivector {
        a.geometric(b, &mut self.graph, &self.planner.model.basis)
    }

    /// The scalar part of `x x`.
    pub(super) fn square(&mut self, x: &Multivector) -> Value {
        self.product(x, x).get(0)
    }

    fn apply(&mut self, function: Function, arguments: &[Value]) -> Value {
        self.graph.apply(function, arguments)
    }

    fn select(&mut self, mask: Value, a: &Multivector, b: &Multivector) -> Multivector {
        let masks = [a.masks(), b.masks()].concat().into_iter();
        masks.map(|m| (m, self.apply(Function::Select, &[mask, a.get(m), b.get(m)]))).collect()
    }

    /// `a + b q`.
    fn pair(&mut self, a: Value, b: Value, q: &Multivector) -> Multivector {
        q.times(b, &mut self.graph).plus(&a.into(), &mut self.graph)
    }

    /// The grade 2 part of `(a + b q) x`.
    fn scale_bivector(
        &mut self,
        [a, b]: [Value; 2],
        q: &Multivector,
        x: &Multivector,
    ) -> Multivector {
        let factor = self.pair(a, b, q);
        self.product(&factor, x).grade(2)
    }

    /// Whether the operand is a quaternion, a dual quaternion or a part of one, up to names: its
    /// 4-vector is null and commutes with the rest, which only turns and slides.
    pub(super) fn is_rigid(&mut self) -> bool {
        let x = self.x.clone();
        if vectors(&x.masks()) > 4 || !x.grades().is_subset(&[0, 2, 4].into()) {
            return false;
        }
        let (plane_square, n) = (self.square(&x.grade(2)), self.square(&x.grade(4)));
        let outer = self.product(&x.grade(2), &x.grade(2)).grade(4);
        n.is_zero() && self.square(&outer).is_zero() && self.graph.is_never_positive(plane_square)
    }

    pub(super) fn bivector_exp(&mut self, x: &Multivector) -> Option<Multivector> {
        if x.len() > MOST_SQUARED_BLADES {
            return None;
        }
        let square = self.product(x, x);
        let (s, q) = (square.get(0), square.grade(4));
        if q.len() > 0 && !is_small(&x.masks()) {
            return None;
        }
        let n = self.square(&q);
        let [c0, c1, s0, s1] = if n.is_zero() && self.graph.is_never_positive(s) {
            let factors = self.runtime("screw_exp", 3, &[s.scaled(-1.0)]);
            [factors[0], factors[1].scaled(0.5), factors[1], factors[2].scaled(0.5)]
        } else {
            self.runtime("rotor_exp", 4, &[s, n]).try_into().ok()?
        };
        let (even, odd) = (self.pair(c0, c1, &q), self.scale_bivector([s0, s1], &q, x));
        Some(even.plus(&odd, &mut self.graph))
    }

    /// The exponential of something that `prover` shows to square to a scalar.
    fn simple_exp(&mut self, x: &Multivector, prover: &mut Prover) -> Option<Multivector> {
        let square = (x.len() <= MOST_SQUARED_BLADES).then(|| self.product(x, x))?;
        if !square.iter().all(|(mask, value)| mask == 0 || prover.is_zero(&self.graph, value)) {
            return None;
        }
        let [cos, sinc] = match square.get(0) {
            s if s.is_zero() => [Value::ONE; 2],
            s if self.graph.is_never_positive(s) => {
                let factors = self.runtime("screw_exp", 3, &[s.scaled(-1.0)]);
                [factors[0], factors[1]]
            }
            s => {
                let factors = self.runtime("rotor_exp", 4, &[s, Value::ZERO]);
                [factors[0], factors[2]]
            }
        };
        Some(self.pair(cos, sinc, x))
    }

    /// The exponential of the operand, where its parts commute and each has a closed form.
    pub(super) fn exp(&mut self, prover: &mut Prover) -> Option<Multivector> {
        let (scalar, rest) = (self.x.get(0), self.x.keep(|mask| mask != 0));
        let unscaled = if rest.grades() == [2].into() {
            self.bivector_exp(&rest)?
        } else if rest.grades() == [2, 4].into() && vectors(&rest.masks()) == 4 {
            let (turn, central) = (self.bivector_exp(&rest.grade(2))?, rest.grade(4));
            let factor = self.simple_exp(&central, prover)?;
            self.product(&factor, &turn)
        } else {
            self.simple_exp(&rest, prover)?
        };
        let size = self.apply(Function::Exp, &[scalar]);
        Some(unscaled.times(size, &mut self.graph))
    }

    /// `k^(-1/2)` or `k^(1/2)` for a scalar plus 4-vector.
    pub(super) fn root(&mut self, function: &'static str, k: &Multivector) -> Checked {
        let (s, q) = (k.get(0), k.grade(4));
        let n = self.square(&q);
        if n.is_zero() && function == "inverse_sqrt" {
            let root = self.apply(Function::Sqrt, &[s]);
            let inverse = self.apply(Function::Recip, &[root]);
            let squared = self.graph.mul(inverse, inverse);
            let cubed = self.graph.mul(squared, inverse);
            return (self.pair(inverse, cubed.scaled(-0.5), &q), s);
        }
        let factors = self.runtime(function, 3, &[s, n]);
        (self.pair(factors[0], factors[1], &q), factors[2])
    }

    /// `(x ~x)^(-1/2) x` by the principal root.
    pub(super) fn normalized(&mut self, x: &Multivector) -> Checked {
        let square = self.product(x, &x.reverse());
        let (factor, margin) = self.root("inverse_sqrt", &square);
        let n = self.square(&square.grade(4));
        let size = match n.is_zero() {
            true => square.get(0),
            false => {
                self.graph.sum(vec![square.get(0).times(square.get(0)), n.scaled(-1.0).term()])
            }
        };
        let significance = self.significance(size);
        (self.product(&factor, x), self.apply(Function::Min, &[margin, significance]))
    }

    /// Set where some coefficient of `x` is more than the noise in a blade.
    fn is_present(&mut self, x: &Multivector) -> Value {
        let mut most = None;
        for value in x.values() {
            let bound = self.graph.rounding_bound(value).scaled(BLADE_NOISE);
            let margin = self.runtime("significance", 1, &[value, bound])[0];
            most = Some(most.map_or(margin, |most| self.apply(Function::Max, &[most, margin])));
        }
        self.apply(Function::LessThan, &[Value::ZERO, most.unwrap_or(Value::ZERO)])
    }

    /// The operand over its norm, and then without the 4-vector part of `x ~x`, so that this is ±1.
    /// If `x ~x` has other parts too, it is only divided by its norm.
    pub(super) fn unit(&mut self) -> Checked {
        let x = self.x.clone();
        let square = self.product(&x, &x.reverse());
        let (s, mut q) = (square.get(0), square.grade(4));
        let size = self.apply(Function::Abs, &[s]);
        let norm = self.apply(Function::Sqrt, &[size]);
        let inverse = self.apply(Function::Recip, &[norm]);
        let (scaled, margin) = (x.times(inverse, &mut self.graph), self.significance(s));
        let is_null = self.square(&q).is_zero();
        let stray = square.keep(|mask| !matches!(grade(mask), 0 | 4));
        if !is_null {
            // Far from the origin, correcting a blade for the noise in `q` would bend it.
            let is_present = self.is_present(&q);
            let noise =
                q.iter().map(|(mask, value)| (mask, self.runtime("without_value", 1, &[value])[0]));
            let noise = noise.collect();
            q = self.select(is_present, &q, &noise);
        }
        if stray.len() > 0 {
            let is_general = self.is_present(&stray);
            q = self.select(is_general, &Multivector::default(), &q);
        }
        let mut over_s = self.graph.mul(inverse, inverse);
        if !self.graph.is_never_positive(s.scaled(-1.0)) {
            let sign = self.runtime("sign", 1, &[s])[0];
            over_s = self.graph.mul(over_s, sign);
        }
        let k = self.pair(Value::ONE, over_s, &q);
        let (factor, exists) = self.root("inverse_sqrt", &k);
        let unit = self.product(&factor, &scaled);
        // Where `~x` is ±`x`, the factor commutes with `x`, and the result has the same symmetry.
        let symmetries: Vec<_> = x.masks().into_iter().map(reverse_sign).collect();
        let unit = unit.keep(|mask| symmetries.contains(&reverse_sign(mask)));
        (unit, if is_null { margin } else { self.apply(Function::Min, &[margin, exists]) })
    }

    /// `1 + R` normalised, for the sign of the unit operand whose scalar part is not negative.
    pub(super) fn halfway(&mut self) -> Checked {
        let x = self.x.clone();
        let sign = self.runtime("sign", 1, &[x.get(0)])[0];
        let sum = x.times(sign, &mut self.graph).plus(&Value::ONE.into(), &mut self.graph);
        let (factor, margin) =
            self.root("inverse_sqrt", &sum.keep(|mask| grade(mask) != 2).scaled(2.0));
        let root = self.product(&factor, &sum);
        if self.square(&x.grade(4)).is_zero() {
            return (root, margin);
        }
        // Near the singularity the root's direction is better known than its size. Elsewhere
        // normalising would only cost a large dilation its digits.
        let is_near = self.apply(Function::LessThan, &[Value::constant(2.0), factor.get(0)]);
        let unit = self.normalized(&root).0;
        (self.select(is_near, &unit, &root), margin)
    }

    /// Whether a unit versor's logarithm is that of a motor.
    fn only_turns(&mut self, x: &Multivector) -> bool {
        let (plane_square, n) = (self.square(&x.grade(2)), self.square(&x.grade(4)));
        n.is_zero() && self.graph.is_never_positive(plane_square)
    }

    /// The logarithm of a unit versor whose scalar part is not negative, or of a motor's negative.
    fn near_log(&mut self, x: &Multivector) -> Multivector {
        let (plane, q) = (x.grade(2), x.grade(4));
        let factors = if self.only_turns(x) {
            let sine_squared = self.square(&plane).scaled(-1.0);
            self.runtime("screw_log", 2, &[x.get(0), sine_squared])
        } else {
            let n = self.square(&q);
            self.runtime("rotor_log", 2, &[x.get(0), n])
        };
        self.scale_bivector([factors[0], factors[1]], &q, &plane)
    }

    /// The logarithm of the unit operand or its negative, given its [`Self::halfway`].
    pub(super) fn versor_log(&mut self, root: &Multivector) -> Multivector {
        let x = self.x.clone();
        if self.only_turns(&x) { self.near_log(&x) } else { self.near_log(root).scaled(2.0) }
    }

    /// The principal square root of an even operand that commutes with `x ~x`, and that pair.
    ///
    /// It is the root of a quaternion, `(x + k) / sqrt(x + ~x + 2 k)` with `k = sqrt(x ~x)`, over
    /// pairs in place of numbers.
    pub(super) fn principal_root(&mut self) -> (Checked, Multivector) {
        let x = self.x.clone();
        let (square, plane) = (self.product(&x, &x.reverse()), x.grade(2));
        let (scale, _) = self.root("inverse_sqrt", &square);
        let (k, level) = (self.product(&scale, &square), x.keep(|mask| grade(mask) != 2));
        let k = k.keep(|mask| grade(mask) != 2);
        let mut sum = k.plus(&level, &mut self.graph);
        if self.is_rigid() {
            // Near -1 that sum cancels, but `(k + w)(k - w) = -B²` gives it again.
            let difference = k.plus(&level.scaled(-1.0), &mut self.graph);
            let (half, _) = self.root("inverse_sqrt", &difference);
            let [inverse, turn] = [&half, &plane].map(|factor| self.product(factor, factor));
            let stable = self.product(&inverse, &turn.scaled(-1.0));
            let is_negative = self.apply(Function::LessThan, &[x.get(0), Value::ZERO]);
            sum = self.select(is_negative, &stable, &sum);
        }
        let (factor, margin) = self.root("inverse_sqrt", &sum.scaled(2.0));
        let whole = sum.plus(&plane, &mut self.graph);
        ((self.product(&factor, &whole), margin), square)
    }

    /// [`Self::principal_root`], with zero as the root of zero.
    pub(super) fn general_sqrt(&mut self) -> Checked {
        let (root, margin) = self.principal_root().0;
        let largest = self.graph.largest(&self.x.values());
        let is_zero = self.apply(Function::AtMost, &[largest, Value::ZERO]);
        let margin = self.apply(Function::Select, &[is_zero, Value::ONE, margin]);
        (self.select(is_zero, &Multivector::default(), &root), margin)
    }

    /// The principal logarithm, for the operands of [`Self::principal_root`].
    pub(super) fn general_log(&mut self) -> Checked {
        let ((root, margin), square) = self.principal_root();
        let unit = self.normalized(&root).0;
        let (s, q) = (square.get(0), square.grade(4));
        let n = self.square(&q);
        // `s + q` is `rho (cosh φ + sinh φ q / |q|)`, and its logarithm `ln rho + φ q / |q|`.
        let (rho, gain) = if n.is_zero() {
            (s, self.apply(Function::Recip, &[s]))
        } else {
            let rho_squared = self.graph.sum(vec![s.times(s), n.scaled(-1.0).term()]);
            let rho = self.apply(Function::Sqrt, &[rho_squared]);
            let inverse = self.apply(Function::Recip, &[rho]);
            let cosh = self.graph.mul(s, inverse);
            let ratio = self.runtime("rotor_log", 2, &[cosh, Value::ZERO])[0];
            (rho, self.graph.mul(ratio, inverse))
        };
        let ln = self.apply(Function::Ln, &[rho]);
        let (size, turn) = (self.pair(ln, gain, &q).scaled(0.5), self.near_log(&unit).scaled(2.0));
        (size.plus(&turn, &mut self.graph), margin)
    }
}
