//! What the machine allows: sides that do only the multiplications of a row, or only move its bytes.
//! They run in the widest lanes that we dispatch to.

use std::hint::black_box;

use bladesmith::lanes::{self, Blocks, Job, Lanes};
use bladesmith::{Float, formula};

use crate::race::Side;

/// Independent sums: enough for two units with a latency of five, and few enough for 16 registers.
const CHAINS: usize = 12;

/// `count` multiplications of `F` in each call, at the rate of fused multiply-adds in registers.
pub fn multiplications<F: Float>(count: usize) -> Side<'static> {
    Side::work(move || lanes::dispatch::<F, _>(Multiply(count))).named("FMA peak")
}

struct Multiply(usize);

impl<F: Float> Job<F> for Multiply {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes<F>>(self) {
        let factor = black_box(L::from_f64(0.5));
        let mut sums = black_box([L::one(); CHAINS]);
        for _ in 0..self.0.div_ceil(CHAINS * size_of::<L>() / size_of::<F>()) {
            for sum in &mut sums {
                *sum = factor.add_mul(*sum, factor);
            }
        }
        black_box(sums);
    }
}

/// Reads a list of `length` bytes in each call and writes another, in blocks and with their prefetch.
pub fn bytes(length: usize) -> Side<'static> {
    let input = Blocks::from_slice(&vec![[1.0_f32; 3]; length / size_of::<[f32; 3]>()]);
    let mut output = input.clone();
    // A plain copy compiles to several moves through the stack, which take longer than arithmetic.
    let copy = formula!(for<T> |x: [T; 3]| -> [T; 3] { [-x[0], -x[1], -x[2]] });
    Side::work(move || _ = black_box(lanes::map(copy, &input, black_box(&mut output))))
        .named("moving the bytes")
}
