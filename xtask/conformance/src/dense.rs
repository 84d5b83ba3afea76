use std::collections::BTreeMap;
use std::ops::{Add, BitAnd, BitOr, BitXor, Mul, Neg, Sub};

/// An orthogonal basis, and the declared basis written in it.
#[derive(Debug)]
pub struct Space {
    squares: Vec<f64>,
    declared: Vec<Vec<f64>>,
    /// The declared pseudoscalar over the outer product of the declared vectors.
    orientation: f64,
}

impl Space {
    /// The declared basis is the orthogonal one.
    pub fn diagonal(squares: &[f64]) -> &'static Self {
        let row = |i| (0..squares.len()).map(|j| f64::from(i == j)).collect();
        Self::skewed(squares, (0..squares.len()).map(row).collect(), 1.0)
    }

    /// Each row of `declared` is a declared basis vector.
    pub fn skewed(squares: &[f64], declared: Vec<Vec<f64>>, orientation: f64) -> &'static Self {
        Box::leak(Box::new(Self { squares: squares.to_vec(), declared, orientation }))
    }

    /// `eo = (e- - e+) / 2` and `ei = e+ + e-` in Cl(4,1).
    pub fn conformal() -> &'static Self {
        let mut declared = Self::diagonal(&[1.0; 5]).declared.clone();
        declared[3][3..].copy_from_slice(&[-0.5, 0.5]);
        declared[4][3..].copy_from_slice(&[1.0, 1.0]);
        Self::skewed(&[1.0, 1.0, 1.0, 1.0, -1.0], declared, -1.0)
    }

    /// Cl(3,0,1) with the null vector first.
    pub fn projective() -> &'static Self {
        Self::diagonal(&[0.0, 1.0, 1.0, 1.0])
    }

    /// A plain number.
    pub fn scalar(&'static self, value: f64) -> Dense {
        Dense { space: self, terms: [(0, value)].into() }
    }

    /// The outer product of the declared vectors in `mask`.
    pub fn blade(&'static self, mask: u16) -> Dense {
        let vector =
            |row: &Vec<f64>| self.collect(row.iter().enumerate().map(|(k, &x)| (1 << k, x)));
        let rows = self.declared.iter().enumerate().filter(|(k, _)| mask >> k & 1 == 1);
        rows.fold(self.scalar(1.0), |blade, (_, row)| blade ^ vector(row))
    }

    /// The declared pseudoscalar.
    pub fn pseudoscalar(&'static self) -> Dense {
        self.blade(self.all()) * self.scalar(self.orientation)
    }

    fn all(&self) -> u16 {
        ((1_u32 << self.squares.len()) - 1) as u16
    }

    fn collect(&'static self, terms: impl IntoIterator<Item = (u16, f64)>) -> Dense {
        let mut sums = BTreeMap::new();
        for (mask, value) in terms.into_iter().filter(|term| term.1 != 0.0) {
            *sums.entry(mask).or_insert(0.0) += value;
        }
        Dense { space: self, terms: sums }
    }

    /// Moves each factor of `b` left past the larger factors of `a`.
    fn sign(&self, a: u16, b: u16) -> f64 {
        let factors = (0..self.squares.len()).filter(|k| b >> k & 1 == 1);
        let each = |k: usize| {
            let passed = (u32::from(a) >> (k + 1)).count_ones() as i32;
            (-1.0_f64).powi(passed) * if a >> k & 1 == 1 { self.squares[k] } else { 1.0 }
        };
        factors.map(each).product()
    }
}

/// Any element, over the orthogonal basis. The methods are the textbook definitions.
#[derive(Clone, Debug)]
pub struct Dense {
    space: &'static Space,
    terms: BTreeMap<u16, f64>,
}

#[allow(missing_docs, reason = "each is named after the operation it defines")]
impl Dense {
    /// The product's parts for which `keep(left grade, right grade, grade)` holds.
    fn graded(&self, other: &Self, keep: impl Fn(i32, i32, i32) -> bool) -> Self {
        let grade = |mask: u16| mask.count_ones() as i32;
        let pairs = self.terms.iter().flat_map(|a| other.terms.iter().map(move |b| (a, b)));
        let kept = pairs.filter(|((a, _), (b, _))| keep(grade(**a), grade(**b), grade(*a ^ *b)));
        self.space.collect(kept.map(|((&a, x), (&b, y))| (a ^ b, self.space.sign(a, b) * x * y)))
    }

    fn by_grade(&self, weight: impl Fn(i32) -> f64) -> Self {
        self.space.collect(
            self.terms.iter().map(|(&mask, x)| (mask, x * weight(mask.count_ones() as i32))),
        )
    }

    pub fn scaled(&self, factor: f64) -> Self {
        self.by_grade(|_| factor)
    }

    pub fn grade<const K: i32>(&self) -> Self {
        self.by_grade(|k| f64::from(k == K))
    }

    pub fn scalar(&self) -> f64 {
        self.terms.get(&0).copied().unwrap_or(0.0)
    }

    /// The largest coefficient, or NaN if there is one.
    pub fn size(&self) -> f64 {
        self.terms.values().map(|x| x.abs()).max_by(f64::total_cmp).unwrap_or(0.0)
    }

    pub fn reverse(&self) -> Self {
        self.by_grade(|k| (-1.0_f64).powi(k * (k - 1) / 2))
    }

    pub fn involute(&self) -> Self {
        self.by_grade(|k| (-1.0_f64).powi(k))
    }

    pub fn conjugate(&self) -> Self {
        self.reverse().involute()
    }

    pub fn left_contraction(&self, other: Self) -> Self {
        self.graded(&other, |g, h, k| k == h - g)
    }

    pub fn right_contraction(&self, other: Self) -> Self {
        self.graded(&other, |g, h, k| k == g - h)
    }

    pub fn scalar_product(&self, other: Self) -> Self {
        self.graded(&other, |_, _, k| k == 0)
    }

    pub fn commutator(&self, other: Self) -> Self {
        (self.clone() * other.clone() - other * self.clone()).scaled(0.5)
    }

    pub fn anticommutator(&self, other: Self) -> Self {
        (self.clone() * other.clone() + other * self.clone()).scaled(0.5)
    }

    pub fn transform(&self, x: Self) -> Self {
        let [even, odd] = [0, 1].map(|parity| self.by_grade(|k| f64::from(k % 2 == parity)));
        let only = |x: &Self, grade| x.by_grade(|k| f64::from(k == grade));
        let image = |k| {
            let half = even.clone() * only(&x, k) + odd.clone() * only(&x, k).involute();
            only(&(half * self.reverse()), k)
        };
        (0..=self.space.squares.len() as i32).map(image).fold(self.space.scalar(0.0), Add::add)
    }

    fn pseudoscalar_square(&self) -> f64 {
        (self.space.pseudoscalar() * self.space.pseudoscalar()).scalar()
    }

    /// `J` or its inverse. It is meaningful only where the declared basis is the orthogonal one.
    fn complement(&self, is_inverse: bool) -> Self {
        let (space, all) = (self.space, self.space.all());
        let sign = |mask: u16| {
            space.orientation
                * if is_inverse {
                    space.sign(all ^ mask, mask)
                } else {
                    space.sign(mask, all ^ mask)
                }
        };
        space.collect(self.terms.iter().map(|(&mask, x)| (all ^ mask, x * sign(mask))))
    }

    pub fn dual(&self) -> Self {
        match self.pseudoscalar_square() {
            0.0 => self.complement(false),
            _ => self.clone() * self.space.pseudoscalar(),
        }
    }

    pub fn undual(&self) -> Self {
        match self.pseudoscalar_square() {
            0.0 => self.complement(true),
            square => self.dual().scaled(square.recip()),
        }
    }

    /// The Taylor series, after halving.
    pub fn exp(&self) -> Self {
        let (small, one) = (self.scaled(1.0 / 64.0), self.space.scalar(1.0));
        let sum = (1..24).rev().fold(one.clone(), |sum, k| {
            one.clone() + (small.clone() * sum).scaled(1.0 / f64::from(k))
        });
        (0..6).fold(sum, |power, _| power.clone() * power)
    }
}

macro_rules! operators {
    ($($op:ident::$method:ident |$a:ident, $b:ident| $body:expr;)*) => {$(
        impl $op for Dense {
            type Output = Self;

            fn $method(self, $b: Self) -> Self {
                let $a = self;
                $body
            }
        }
    )*};
}

operators! {
    Add::add |a, b| a.space.collect(a.terms.into_iter().chain(b.terms));
    Sub::sub |a, b| a.add(b.neg());
    Mul::mul |a, b| a.graded(&b, |_, _, _| true);
    BitXor::bitxor |a, b| a.graded(&b, |g, h, k| k == g + h);
    BitOr::bitor |a, b| a.graded(&b, |g, h, k| g > 0 && h > 0 && k == (g - h).abs());
    BitAnd::bitand |a, b| match a.pseudoscalar_square() {
        0.0 => a.dual().bitxor(b.dual()).undual(),
        square => a.dual().bitxor(b.dual()).dual().scaled(square.powi(-2)),
    };
}

impl Neg for Dense {
    type Output = Self;

    fn neg(self) -> Self {
        self.scaled(-1.0)
    }
}
