use std::collections::HashMap;

use bladesmith::{Blade, Components, Element};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::{Dense, Space};

/// A generated type or a plain number. `Kind` only keeps the two implementations apart.
pub trait Operand<Kind>: Components<Coefficient = f64> {
    /// The name of the type.
    const NAME: &'static str;
    /// Its blades.
    const BLADES: &'static [Blade];
}

impl<X: Element<f64>> Operand<Blade> for X {
    const NAME: &'static str = X::NAME;
    const BLADES: &'static [Blade] = X::BLADES;
}

impl Operand<f64> for f64 {
    const NAME: &'static str = "Scalar";
    const BLADES: &'static [Blade] = &[Blade::new("1", 0, 1)];
}

type Sampler = Box<dyn Fn(&mut Checker) -> Vec<f64>>;

/// Draws seeded values of generated types, and compares results with the dense algebra's.
pub struct Checker {
    /// The dense algebra.
    pub space: &'static Space,
    random: ChaCha8Rng,
    samplers: HashMap<&'static str, std::rc::Rc<Sampler>>,
    blades: HashMap<u16, Dense>,
}

fn coefficients<X: Components<Coefficient = f64>>(x: &X) -> Vec<f64> {
    (0..X::COUNT).map(|k| x.component(k)).collect()
}

impl Checker {
    /// Draws every coefficient at random until [`Checker::promise`] says otherwise.
    pub fn new(space: &'static Space) -> Self {
        Self {
            space,
            random: ChaCha8Rng::seed_from_u64(1),
            samplers: HashMap::new(),
            blades: HashMap::new(),
        }
    }

    /// Says how to draw valid values of a type that makes a promise.
    pub fn promise<X: Element<f64> + 'static>(&mut self, draw: fn(&mut Self) -> X) {
        self.samplers.insert(
            X::NAME,
            std::rc::Rc::new(Box::new(move |checker| coefficients(&draw(checker)))),
        );
    }

    /// A number between -1 and 1.
    pub fn number(&mut self) -> f64 {
        self.random.random_range(-1.0..1.0)
    }

    pub(crate) fn draw_coefficients(&mut self, name: &str, count: usize) -> Vec<f64> {
        match self.samplers.get(name).cloned() {
            Some(sampler) => sampler(self),
            None => (0..count).map(|_| self.number()).collect(),
        }
    }

    /// A valid value.
    pub fn draw<X: Operand<Kind>, Kind>(&mut self) -> X {
        let mut x = X::filled(0.0);
        for (k, value) in self.draw_coefficients(X::NAME, X::COUNT).into_iter().enumerate() {
            *x.component_mut(k) = value;
        }
        x
    }

    pub(crate) fn combine(&mut self, blades: &[Blade], coefficients: Vec<f64>) -> Dense {
        let space = self.space;
        blades.iter().zip(coefficients).fold(space.scalar(0.0), |sum, (blade, value)| {
            let dense =
                self.blades.entry(blade.mask()).or_insert_with(|| space.blade(blade.mask()));
            sum + dense.scaled(value * f64::from(blade.sign()))
        })
    }

    /// The same value in the dense algebra.
    pub fn dense<X: Operand<Kind>, Kind>(&mut self, x: X) -> Dense {
        self.combine(X::BLADES, coefficients(&x))
    }

    /// Panics unless `found` is `expected` to within `tolerance`, relative to its size or to 1.
    #[track_caller]
    pub fn assert_close<X: Operand<Kind>, Kind>(
        &mut self,
        found: X,
        expected: &Dense,
        tolerance: f64,
        what: &str,
    ) {
        let error = (self.dense(found) - expected.clone()).size();
        assert!(error <= tolerance * expected.size().max(1.0), "{what}: off by {error:e}");
    }

    /// Compares one typed operation with its definition, on operands whose coefficients all differ.
    pub fn operation<A: Operand<J>, B: Operand<K>, C: Operand<L>, J, K, L>(
        &mut self,
        name: &str,
        typed: fn(A, B) -> C,
    ) {
        for _ in 0..2 {
            let (a, b) = (self.draw::<A, J>(), self.draw::<B, K>());
            let expected = definition(name, self.dense(a), self.dense(b));
            self.assert_close(
                typed(a, b),
                &expected,
                1e-13,
                &format!("{name}({}, {})", A::NAME, B::NAME),
            );
        }
    }
}

pub(crate) fn definition(name: &str, a: Dense, b: Dense) -> Dense {
    match name {
        "geometric" => a * b,
        "outer" => a ^ b,
        "inner" => a | b,
        "regressive" => a & b,
        "left_contraction" => a.left_contraction(b),
        "right_contraction" => a.right_contraction(b),
        "scalar_product" => a.scalar_product(b),
        "commutator" => a.commutator(b),
        "anticommutator" => a.anticommutator(b),
        "add" => a + b,
        "sub" => a - b,
        "transform" => a.transform(b),
        _ => panic!("no definition of `{name}`"),
    }
}
