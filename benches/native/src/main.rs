//! Serves the peers that are built for this CPU. A task is a name and numbers, and each variant's
//! result is a list of positions.
//!
//! | Name | Numbers | Result |
//! |---|---|---|
//! | `compose` | two lists of isometries, 7 numbers each | where each product takes a probe point |
//! | `blocks`, `packed` | the 4 columns of an affine matrix, then positions | the moved positions |

#[path = "../../src/timing.rs"]
mod timing;
#[path = "../../src/rows/wide.rs"]
mod wide;

use glam::{Affine3A, Mat3};
use timing::{each, looped};
use ultraviolet::{Mat3x8, Vec3, Vec3x8};

type Outcome = Result<(), Box<dyn std::error::Error>>;

fn main() -> Outcome {
    let mut text = String::new();
    std::io::stdin().read_line(&mut text)?;
    let mut words = text.split_whitespace();
    let task = words.next();
    let numbers: Vec<f32> = words.map(str::parse).collect::<Result<_, _>>()?;
    match (task, numbers.as_chunks().0.split_first_chunk()) {
        (Some("compose"), _) => compose(numbers.as_chunks().0),
        (Some("blocks"), Some((columns, points))) => blocks(columns, points),
        (Some("packed"), Some((columns, points))) => packed(columns, points),
        _ => Err("the task is not `compose`, `blocks` or `packed` with its numbers".into()),
    }
}

/// Prints the result of each variant of `work` on a fresh copy of `out`, then times them on request.
fn serve<X: Clone>(
    variants: &[&str],
    mut out: Vec<X>,
    work: impl Fn(&str, &mut [X]),
    positions: impl Fn(&[X]) -> Vec<[f32; 3]>,
) -> Outcome {
    let result = |variant: &&str| {
        let mut out = out.clone();
        work(variant, &mut out);
        format!("{variant:?}: {:?}", positions(&out))
    };
    println!("{{{}}}", variants.iter().map(result).collect::<Vec<_>>().join(", "));
    timing::serve(|variant| work(variant, &mut out))
}

fn compose(poses: &[[f32; 7]]) -> Outcome {
    let (a, b) = poses.split_at(poses.len() / 2);
    let (a, b) = (wide::pack(a), wide::pack(b));
    serve(&["x8"], a.clone(), |_, out| each(&a, &b, out, |a, b| *a * *b), wide::probe)
}

fn blocks(columns: &[[f32; 3]; 4], points: &[[f32; 3]]) -> Outcome {
    let [x, y, z, shift] = columns.map(|column| Vec3x8::splat(column.into()));
    let block = |points: &[[f32; 3]; 8]| Vec3x8::from(points.map(Vec3::from));
    let (points, matrix): (Vec<_>, _) =
        (points.as_chunks().0.iter().map(block).collect(), Mat3x8::new(x, y, z));
    let fused = move |p: &Vec3x8| {
        let [a, b, c] = [p.x, p.y, p.z].map(Vec3x8::broadcast);
        z.mul_add(c, y.mul_add(b, x.mul_add(a, shift)))
    };
    let work = |variant: &str, out: &mut [Vec3x8]| match variant {
        "operators" => looped(&points, out, move |point| matrix * *point + shift),
        _ => looped(&points, out, fused),
    };
    serve(&["operators", "mul_add"], points.clone(), work, |out| {
        out.iter().flat_map(|&block| <[Vec3; 8]>::from(block)).map(Into::into).collect()
    })
}

fn packed(columns: &[[f32; 3]; 4], points: &[[f32; 3]]) -> Outcome {
    let (affine, points): (_, Vec<glam::Vec3>) =
        (Affine3A::from_cols_array_2d(columns), points.iter().map(|&point| point.into()).collect());
    let (matrix, shift) = (Mat3::from(affine.matrix3), glam::Vec3::from(affine.translation));
    let work = |variant: &str, out: &mut [glam::Vec3]| match variant {
        "Affine3A" => looped(&points, out, move |point| affine.transform_point3(*point)),
        _ => looped(&points, out, move |point| matrix * *point + shift),
    };
    serve(&["Affine3A", "Mat3"], points.clone(), work, |out| {
        out.iter().map(glam::Vec3::to_array).collect()
    })
}
