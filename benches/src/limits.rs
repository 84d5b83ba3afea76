//! What the machine allows: sides that do only the multiplications of a row, or only move its bytes.
//! They run in the widest lanes that we dispatch to.

use std::hint::black_box;

use bladesmith::Float;
use bladesmith::lanes::{self, Block, Job, Lanes};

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

/// Reads `INPUTS` lists of `length` bytes in each call, and writes one.
#[allow(dead_code, reason = "for the rows that the caches bind")]
pub fn bytes<const INPUTS: usize>(length: usize) -> Side<'static> {
    let list = || vec![Block::<f32>::default(); length / size_of::<Block<f32>>()];
    let (mut inputs, mut output) = ([(); INPUTS].map(|()| list()), list());
    // Pages of zeros that were never written would all be the same memory.
    inputs.iter_mut().flatten().for_each(|block| block.fill(1.0));
    Side::work(move || lanes::dispatch(Move(&inputs, black_box(&mut output))))
        .named("moving the bytes")
}

struct Move<'a, const INPUTS: usize>(&'a [Vec<Block<f32>>; INPUTS], &'a mut [Block<f32>]);

impl<const INPUTS: usize> Job<f32> for Move<'_, INPUTS> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes<f32>>(self) {
        let inputs = self.0.each_ref().map(|input| &input[..self.1.len()]);
        for (index, output) in self.1.iter_mut().enumerate() {
            let mut sum = L::one();
            for input in inputs {
                sum += L::load(&input[index]);
            }
            *output = sum.store();
        }
    }
}
