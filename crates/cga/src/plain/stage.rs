//! The steps of a map as positions and normals meet them: motions and scalings that follow one another
//! are merged into one matrix.
//!
//! What runs in lanes is `#[inline]` here and in `Map`, so that only crates that use it compile it.

use bladesmith_core::lanes::{self, Job, Lanes, Sink, Source};
use bladesmith_core::support::{all_finite, cast, finite};
use bladesmith_core::{Float, Mask, Scalar};

use super::step::{Step, bent, bent_normal, inverted, inverted_normal};
use super::vector;
use crate::{Error, Motor, Rotor};

/// Scalings merge while their product stays between this and its inverse, so that the matrix neither
/// overflows nor underflows where the steps would not.
const LARGEST_SCALE: f64 = 1e100;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Stage {
    Similar(Similar),
    Invert { center: [f64; 3], radius: f64 },
    Rotor { rotor: Rotor<f64>, origin: [f64; 3] },
}

/// `p` goes to `scale turn (p + before) + after`.
///
/// Leading translations stay apart from the matrix. They often bring distant coordinates to the
/// origin, which is exact only if nothing has been multiplied yet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Similar {
    before: [f64; 3],
    scale: f64,
    /// The images of the axes under the rotations and the signs of the scalings.
    turn: [[f64; 3]; 3],
    /// `turn` times `scale`.
    linear: [[f64; 3]; 3],
    after: [f64; 3],
}

impl Similar {
    const AXES: [[f64; 3]; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    const IDENTITY: Self = Self {
        before: [0.0; 3],
        scale: 1.0,
        turn: Self::AXES,
        linear: Self::AXES,
        after: [0.0; 3],
    };

    fn then_motor(mut self, motor: Motor<f64>) -> Self {
        let is_translation = motor.rotation().to_array()[1..] == [0.0; 3];
        if is_translation && self.linear == Self::AXES {
            for (axis, offset) in motor.translation().into_iter().enumerate() {
                let (old, sum) = (self.before[axis], self.before[axis] + offset);
                // Knuth's exact rounding error of a sum.
                self.after[axis] += (old - (sum - (sum - old))) + (offset - (sum - old));
                self.before[axis] = sum;
            }
            return self;
        }
        self.turn = self.turn.map(|axis| motor.transform_vector(axis));
        self.after = motor.transform_point(self.after);
        self.then_scale(1.0)
    }

    fn then_scale(mut self, factor: f64) -> Self {
        self.scale *= factor.abs();
        self.turn = self.turn.map(|axis| axis.map(|x| if factor < 0.0 { -x } else { x }));
        self.linear = self.turn.map(|axis| axis.map(|x| x * self.scale));
        self.after = self.after.map(|x| x * factor);
        self
    }

    fn is_in_range(&self) -> bool {
        (1.0 / LARGEST_SCALE..=LARGEST_SCALE).contains(&self.scale)
            && all_finite(&[self.before, self.after])
    }

    #[inline(always)]
    fn moved<T: Scalar>(&self, position: [T; 3]) -> [T; 3] {
        let local = (vector(position) + vector(cast::<_, T, _>(&self.before))).to_array();
        combine(cast::<_, T, _>(&self.after), &self.linear, local)
    }
}

/// `start` plus the `axes` in the proportions of `amounts`.
#[inline(always)]
fn combine<T: Scalar>(mut start: [T; 3], axes: &[[f64; 3]; 3], amounts: [T; 3]) -> [T; 3] {
    for (axis, amount) in axes.iter().zip(amounts) {
        for (sum, &x) in start.iter_mut().zip(axis) {
            *sum = sum.add_mul(T::from_f64(x), amount);
        }
    }
    start
}

impl Stage {
    /// Merges `step` into the `last` stage, or returns the new stage that it needs.
    pub fn absorb(last: Option<&mut Self>, step: Step) -> Option<Self> {
        let then = |similar: Similar| match step {
            Step::Motor(motor) => Self::Similar(similar.then_motor(motor)),
            Step::Scale(factor) => Self::Similar(similar.then_scale(factor)),
            Step::Invert { center, radius } => Self::Invert { center, radius },
            Step::Rotor { rotor, origin } => Self::Rotor { rotor, origin },
        };
        if let Some(Self::Similar(last)) = last
            && let Self::Similar(merged) = then(*last)
            && last.is_in_range()
            && merged.is_in_range()
        {
            *last = merged;
            return None;
        }
        Some(then(Similar::IDENTITY))
    }

    #[inline]
    pub fn move_point(&self, position: [f64; 3]) -> Result<[f64; 3], Error> {
        match *self {
            Self::Similar(ref similar) => finite(similar.moved(position)),
            Self::Invert { center, radius } => Step::Invert { center, radius }.move_point(position),
            Self::Rotor { rotor, origin } => Step::Rotor { rotor, origin }.move_point(position),
        }
    }

    /// A position with no image gets a coordinate that is not finite.
    #[inline(always)]
    fn moved<T: Scalar>(&self, position: [T; 3]) -> [T; 3] {
        match self {
            Self::Similar(similar) => similar.moved(position),
            Self::Invert { center, radius } => {
                inverted(cast::<_, T, _>(center), T::from_f64(*radius), position)
            }
            Self::Rotor { rotor, origin } => {
                bent(cast::<_, T, _>(rotor), cast::<_, T, _>(origin), position)
            }
        }
    }

    /// The image of the `normal` that stands at `position`.
    #[inline(always)]
    pub fn turned<T: Scalar>(&self, position: [T; 3], normal: [T; 3]) -> [T; 3] {
        match self {
            Self::Similar(similar) => combine([T::zero(); 3], &similar.turn, normal),
            Self::Invert { center, radius } => {
                inverted_normal(cast::<_, T, _>(center), T::from_f64(*radius), position, normal)
            }
            Self::Rotor { rotor, origin } => {
                bent_normal(cast::<_, T, _>(rotor), cast::<_, T, _>(origin), position, normal)
            }
        }
    }
}

/// Takes each point through all the stages, in lanes. `normals` is as long as `points`, or empty.
///
/// It stops at the first point with no image, and returns its index.
#[inline]
pub(super) fn move_all(
    stages: &[Stage],
    points: &mut [[f64; 3]],
    normals: &mut [[f64; 3]],
) -> Option<usize> {
    lanes::dispatch(Pass { stages, points, normals })
}

struct Pass<'a> {
    stages: &'a [Stage],
    points: &'a mut [[f64; 3]],
    normals: &'a mut [[f64; 3]],
}

impl Job<f64> for Pass<'_> {
    type Output = Option<usize>;

    #[inline(always)]
    fn run<L: Lanes<f64>>(self) -> Option<usize> {
        const WIDTH: usize = <f64 as Float>::LANES;
        let Self { stages, points, normals } = self;
        let has_normals = !normals.is_empty();
        let start = match stages {
            [Stage::Similar(similar)] if !has_normals => by_one_matrix::<L>(*similar, points),
            _ => 0,
        };
        for block in start..points.len().div_ceil(WIDTH) {
            let left = points.len() - block * WIDTH;
            let mut position = read::<L>(points, block, left >= WIDTH);
            let mut normal =
                if has_normals { read::<L>(normals, block, left >= WIDTH) } else { [L::zero(); 3] };
            for stage in stages {
                if has_normals {
                    normal = stage.turned(position, normal);
                }
                position = stage.moved(position);
            }
            let good = L::mask_bits(all_finite(&[position, normal])).trailing_ones() as usize;
            let good = good.min(left);
            write(points, block, good, position);
            if has_normals {
                write(normals, block, good, normal);
            }
            if good < left.min(WIDTH) {
                return Some(block * WIDTH + good);
            }
        }
        None
    }
}

/// The commonest map, with its numbers kept in registers. It returns how many full blocks it has
/// moved, which is all of them unless a point has no image.
#[inline(always)]
fn by_one_matrix<L: Lanes<f64>>(similar: Similar, points: &mut [[f64; 3]]) -> usize {
    let blocks = points.as_chunks_mut::<{ <f64 as Float>::LANES }>().0;
    for (index, block) in blocks.iter_mut().enumerate() {
        let moved = similar.moved(block.read::<L>(0));
        if !all_finite(&moved).all() {
            return index;
        }
        block.write::<L>(0, moved);
    }
    blocks.len()
}

#[inline(always)]
fn read<L: Lanes<f64>>(list: &[[f64; 3]], block: usize, is_full: bool) -> [L; 3] {
    if is_full { list.read::<L>(block) } else { list.read_padded::<L>(block) }
}

/// Writes the first `count` lanes.
#[inline(always)]
fn write<L: Lanes<f64>>(list: &mut [[f64; 3]], block: usize, count: usize, value: [L; 3]) {
    if count == f64::LANES {
        list.write::<L>(block, value);
    } else {
        list[..block * f64::LANES + count].write_padded::<L>(block, value);
    }
}
