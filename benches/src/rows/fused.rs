//! The elbow of a two-link arm, from xyz to xyz in `f64`: two spheres meet a plane.
//!
//! Each item is a shoulder, a wrist, and a point that the elbow should bend towards. Every version
//! reports a wrist that is out of reach.

use std::hint::black_box;

use anyhow::Result;
use bladesmith::cga::{DualPlane, DualSphere, EuclideanVector, Infinity, Point, PointPair};
use bladesmith::lanes::{self, Blocks, Same};
use bladesmith::{Scalar, formula};
use bladesmith_benches::inputs::arrays;
use bladesmith_benches::timing::{each, looped};
use glam::DVec3;

use crate::limits;
use crate::race::{Race, Side, Times, race};
use crate::row::{Row, agree};

pub const ROWS: &[Row] = &[
    Row {
        name: "fused-ik",
        peer: "the same formula, unfused",
        target: Some(1.3),
        run: against_unfused,
    },
    Row { name: "fused-vs-hand", peer: "hand-written glam", target: Some(0.8), run: against_hand },
    Row {
        name: "fused-batch",
        peer: "hand-written glam, in a loop",
        target: Some(2.5),
        run: lanes_against_loop,
    },
    Row {
        name: "fused-batch-lanes",
        peer: "the hand-written formula in lanes",
        target: Some(0.95),
        run: lanes_against_lanes,
    },
];

const COUNT: usize = 256;
const LENGTHS: [f64; 2] = [1.0, 0.8];

/// For each arm, counted in the compiled loop.
const ELBOW_MULTIPLICATIONS: usize = 34;

type Arm<T> = [[T; 3]; 3];

bladesmith::kernels! {
    cga;

    fn elbow(shoulder: [e1, e2, e3], wrist: [e1, e2, e3], pole: [e1, e2, e3], upper: Scalar, fore: Scalar) -> ([e1, e2, e3], Mask) {
        let (wrist, pole) = (wrist - shoulder, pole - shoulder);
        let first = eo - upper * upper / 2 * ei;
        let second = wrist + eo + ((wrist | wrist) - fore * fore) / 2 * ei;
        let plane = (eo ^ (pole + eo) ^ (wrist + eo) ^ ei).dual();
        let pair = (first ^ second ^ plane).dual();
        let (along, square) = (pair | ei, pair | pair);
        let end = (pair | along) + square.sqrt() * along;
        (shoulder + end.part::<EuclideanVector>() / end.eo(), square > 0)
    }
}

#[inline(always)]
fn fused([shoulder, wrist, pole]: Arm<f64>, [upper, fore]: [f64; 2]) -> [f64; 3] {
    let (position, is_reached) = elbow(shoulder, wrist, pole, upper, fore);
    if is_reached { position } else { [0.0; 3] }
}

#[bladesmith::in_lanes]
fn fused_in_lanes<T: Scalar>([shoulder, wrist, pole]: Arm<T>, [upper, fore]: [T; 2]) -> [T; 3] {
    let ([x, y, z], is_reached) = elbow(shoulder, wrist, pole, upper, fore);
    let or_zero = |value| T::select(is_reached, value, T::zero());
    [or_zero(x), or_zero(y), or_zero(z)]
}

#[inline(always)]
fn unfused(arm: Arm<f64>, [upper, fore]: [f64; 2]) -> [f64; 3] {
    let [shoulder, wrist, pole] = arm.map(EuclideanVector::from_array);
    let (wrist, pole, infinity) =
        ((wrist - shoulder).to_array(), (pole - shoulder).to_array(), Infinity::unit());
    let first = DualSphere::with_radius_squared([0.0; 3], upper * upper);
    let second = DualSphere::with_radius_squared(wrist, fore * fore);
    let plane: DualPlane<f64> =
        (Point::origin() ^ Point::new(pole) ^ Point::new(wrist) ^ infinity).dual();
    let pair: PointPair<f64> = (first ^ second ^ plane).dual();
    let (along, square) = (pair | infinity, pair.inner(pair));
    let end = (pair | along) + along * square.sqrt();
    if square > 0.0 {
        (shoulder + end.part::<EuclideanVector<f64>>() * end.eo().recip()).to_array()
    } else {
        [0.0; 3]
    }
}

/// One square root and one division.
#[inline(always)]
fn by_hand(arm: Arm<f64>, [upper, fore]: [f64; 2]) -> [f64; 3] {
    let [shoulder, wrist, pole] = arm.map(DVec3::from_array);
    let (reach, pole) = (wrist - shoulder, pole - shoulder);
    let reach_squared = reach.length_squared();
    let along = 0.5 * (reach_squared + upper * upper - fore * fore);
    let side = pole * reach_squared - reach * reach.dot(pole);
    let side_squared = side.length_squared();
    let square = (upper * upper * reach_squared - along * along) * reach_squared * side_squared;
    if square <= 0.0 {
        return [0.0; 3];
    }
    let scale = (reach_squared * side_squared).recip();
    (shoulder + reach * (along * side_squared * scale) + side * (square.sqrt() * scale)).to_array()
}

/// About one wrist in six is out of reach.
fn arms() -> Vec<Arm<f64>> {
    arrays(5, 3 * COUNT).as_chunks().0.to_vec()
}

fn against(peer: impl Fn(Arm<f64>, [f64; 2]) -> [f64; 3]) -> Result<Times> {
    let (arms, lengths) = (arms(), vec![LENGTHS; COUNT]);
    let (mut ours, mut theirs) = (vec![[0.0; 3]; COUNT], vec![[0.0; 3]; COUNT]);
    let times = race(
        COUNT,
        || each(&arms, &lengths, &mut ours, |arm, lengths| fused(*arm, *lengths)),
        || each(&arms, &lengths, &mut theirs, |arm, lengths| peer(*arm, *lengths)),
    )?;
    agree(ours, theirs, 1e-12).map(|()| times)
}

fn against_unfused() -> Result<Times> {
    against(unfused)
}

fn against_hand() -> Result<Times> {
    against(by_hand)
}

/// [`by_hand`] for lanes, with every multiplication fused that can be.
#[bladesmith::in_lanes]
fn by_hand_in_lanes<T: Scalar>([shoulder, wrist, pole]: Arm<T>, [upper, fore]: [T; 2]) -> [T; 3] {
    fn dot<T: Scalar>(a: [T; 3], b: [T; 3]) -> T {
        (a[0] * b[0]).add_mul(a[1], b[1]).add_mul(a[2], b[2])
    }
    macro_rules! each_axis {
        (|$k:ident| $value:expr) => {
            [
                {
                    let $k = 0;
                    $value
                },
                {
                    let $k = 1;
                    $value
                },
                {
                    let $k = 2;
                    $value
                },
            ]
        };
    }
    let reach = each_axis!(|k| wrist[k] - shoulder[k]);
    let pole = each_axis!(|k| pole[k] - shoulder[k]);
    let (reach_squared, overlap, half) = (dot(reach, reach), dot(reach, pole), T::from_f64(0.5));
    let along = (half * (upper * upper - fore * fore)).add_mul(half, reach_squared);
    let side = each_axis!(|k| (pole[k] * reach_squared).sub_mul(reach[k], overlap));
    let side_squared = dot(side, side);
    let both = reach_squared * side_squared;
    let square = (upper * upper * reach_squared).sub_mul(along, along) * both;
    let scale = T::one() / both;
    let (ahead, aside) = (along * side_squared * scale, square.sqrt() * scale);
    let is_reached = T::zero().less_than(square);
    each_axis!(|k| {
        let elbow = shoulder[k].add_mul(reach[k], ahead).add_mul(side[k], aside);
        T::select(is_reached, elbow, T::zero())
    })
}

/// The times, and our elbows.
fn race_in_lanes(peer: Side) -> Result<(Times, Vec<[f64; 3]>)> {
    let (blocks, lengths) = (Blocks::from_slice(&arms()), black_box(LENGTHS));
    let mut ours = Blocks::from_slice(&[[0.0; 3]; COUNT]);
    let solve = formula!(fused_in_lanes(arm, lengths));
    let work = || _ = black_box(lanes::map(solve, (&blocks, Same(lengths)), &mut ours));
    let times = Race::new(COUNT, Side::work(work))
        .against([peer])
        .within(limits::multiplications::<f64>(COUNT * ELBOW_MULTIPLICATIONS))
        .run()?;
    Ok((times, ours.to_vec()))
}

fn lanes_against_loop() -> Result<Times> {
    let (arms, lengths, mut theirs) = (arms(), black_box(LENGTHS), vec![[0.0; 3]; COUNT]);
    let peer = Side::work(|| looped(&arms, &mut theirs, |arm| by_hand(*arm, lengths)));
    let (times, ours) = race_in_lanes(peer)?;
    agree(ours, theirs, 1e-12).map(|()| times)
}

fn lanes_against_lanes() -> Result<Times> {
    let (blocks, lengths) = (Blocks::from_slice(&arms()), black_box(LENGTHS));
    let mut theirs = Blocks::from_slice(&[[0.0; 3]; COUNT]);
    let solve = formula!(by_hand_in_lanes(arm, lengths));
    let peer = || _ = black_box(lanes::map(solve, (&blocks, Same(lengths)), &mut theirs));
    let (times, ours) = race_in_lanes(Side::work(peer))?;
    agree(ours, theirs.iter(), 1e-12).map(|()| times)
}
