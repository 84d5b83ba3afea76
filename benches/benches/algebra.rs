//! The hot kernels on their own, per element, for tracking them from change to change.
#![allow(missing_docs, reason = "criterion's macros define undocumented functions")]

use std::hint::black_box;
use std::time::Duration;

use bladesmith::Float;
use bladesmith::cga::{Circle, Motor, Point, batch};
use bladesmith::lanes::Blocks;
use bladesmith_benches::inputs::{arrays, motors};
use bladesmith_benches::timing::each;
use criterion::{Criterion, Throughput, criterion_group, criterion_main};

const COUNT: usize = 256;

fn kernels<F: Float>(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group(std::any::type_name::<F>());
    group.throughput(Throughput::Elements(COUNT as u64));
    group.warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_secs(1));
    let (a, b, xyz) = (motors::<F>(1, COUNT), motors::<F>(2, COUNT), arrays::<F, 3>(3, COUNT));
    let points: Vec<_> = xyz.iter().copied().map(Point::new).collect();
    let circles: Vec<Circle<F>> =
        (0..COUNT).map(|k| points[k] ^ points[(k + 1) % COUNT] ^ points[(k + 2) % COUNT]).collect();
    let screws: Vec<_> = a.iter().map(|motor| motor.log()).collect();

    macro_rules! single {
        ($name:literal, $inputs:ident, $call:expr) => {
            let mut out: Vec<_> = a.iter().zip(&$inputs).map(|(m, x)| $call(*m, *x)).collect();
            group.bench_function($name, |bencher| {
                bencher.iter(|| each(&a, &$inputs, &mut out, |m, x| $call(*m, *x)))
            });
        };
    }
    single!("motor * motor", b, Motor::geometric);
    single!("motor on xyz", xyz, Motor::transform_point);
    single!("motor on point", points, Motor::transform);
    single!("motor on circle", circles, Motor::transform);
    single!("exp", screws, |_, screw| bladesmith::cga::Screw::exp(screw));
    single!("log", b, |_, motor| Motor::log(motor));

    let (blocks, mut out): (Blocks<_>, Blocks<_>) =
        (a.iter().copied().collect(), b.iter().copied().collect());
    group.bench_function("blocks: motor * motor", |bencher| {
        bencher.iter(|| batch::compose(&blocks, black_box(&blocks), &mut out))
    });
    let mut out = b.clone();
    group.bench_function("slices: motor * motor", |bencher| {
        bencher.iter(|| batch::compose(&a, &b, &mut out))
    });
    group.bench_function("slices: exp", |bencher| bencher.iter(|| batch::exp(&screws, &mut out)));
    let mut out = circles.clone();
    group.bench_function("slices: motor on circle", |bencher| {
        bencher.iter(|| batch::transform(&a, &circles, &mut out))
    });
    let mut out = xyz.clone();
    group.bench_function("slices: one motor on xyz", |bencher| {
        bencher.iter(|| batch::transform_points(a[0], &xyz, &mut out))
    });
    group.finish();
}

criterion_group!(benches, kernels::<f32>, kernels::<f64>);
criterion_main!(benches);
