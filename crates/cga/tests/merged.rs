//! A map's merged motions and scalings, against the steps taken one at a time.

use bladesmith_cga::Error;
use bladesmith_cga::plain::{Map, PointError};

fn numbers<const N: usize>(seed: usize) -> [f64; N] {
    std::array::from_fn(|k| (((seed * N + k + 1) as f64).powi(2) * 0.618).sin())
}

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// Rodrigues' formula.
fn rotated(axis: [f64; 3], angle: f64, p: [f64; 3]) -> [f64; 3] {
    let (u, (sin, cos)) = (axis.map(|x| x / dot(axis, axis).sqrt()), angle.sin_cos());
    std::array::from_fn(|k| {
        let (i, j) = ((k + 1) % 3, (k + 2) % 3);
        p[k] * cos + (u[i] * p[j] - u[j] * p[i]) * sin + u[k] * dot(u, p) * (1.0 - cos)
    })
}

#[test]
fn any_run_of_steps_moves_points_and_normals_as_the_steps_do() -> Result<(), Error> {
    for seed in 0..200 {
        let start: Vec<[f64; 3]> = (0..seed % 23).map(numbers).collect();
        let (mut map, mut points, mut normals) = (Map::identity(), start.clone(), start.clone());
        for step in 0..seed % 9 {
            let [kind, amount, x, y, z] = numbers(seed * 10 + step);
            let factor = amount + amount.signum() / 2.0;
            for (p, normal) in points.iter_mut().zip(&mut normals) {
                (*p, *normal) = match kind {
                    ..-0.5 => ([p[0] + x, p[1] + y, p[2] + z], *normal),
                    ..0.5 => (p.map(|x| x * factor), normal.map(|x| x * factor.signum())),
                    _ => [*p, *normal].map(|v| rotated([x, y, z], 3.0 * amount, v)).into(),
                };
            }
            map = map.then(&match kind {
                ..-0.5 => Map::identity().translate([x, y, z])?,
                ..0.5 => Map::identity().scale(factor)?,
                _ => Map::identity().rotate([x, y, z], 3.0 * amount)?,
            });
        }
        let [mut alone, mut moved, mut turned] = [(); 3].map(|()| start.clone());
        map.transform_points_in_place(&mut alone).unwrap();
        map.transform_with_normals_in_place(&mut moved, &mut turned).unwrap();
        for (found, wanted) in [(&alone, &points), (&moved, &points), (&turned, &normals)] {
            for (a, b) in found.as_flattened().iter().zip(wanted.as_flattened()) {
                assert!((a - b).abs() < 2e-14, "seed {seed}: {a} against {b}");
            }
        }
    }
    Ok(())
}

#[test]
fn distant_coordinates_keep_their_digits() -> Result<(), Error> {
    let map = Map::identity().translate([-1e12, 0.0, 0.0])?.translate([-0.1, -3e11, 0.0])?;
    let map = map.rotate([1.0, 2.0, 3.0], 1.0)?.scale(3.0)?;
    let mut points = [[1e12 + 0.5, 3e11 + 0.25, 1.0]; 9];
    map.transform_points_in_place(&mut points).unwrap();
    let wanted = rotated([1.0, 2.0, 3.0], 1.0, [1.2, 0.75, 3.0]);
    assert!((0..3).all(|k| (points[0][k] - wanted[k]).abs() < 1e-14), "{:?}", points[0]);
    Ok(())
}

#[test]
fn scalings_whose_product_is_out_of_range_still_work() -> Result<(), Error> {
    for (factor, x) in [(1e200, 1e-250), (1e-200, 1e250), (1e90, 1e-250)] {
        let map = Map::identity().scale(factor)?.scale(factor)?;
        let mut points = [[x, 0.0, 0.0]; 9];
        map.transform_points_in_place(&mut points).unwrap();
        assert_eq!(points, [[x * factor * factor, 0.0, 0.0]; 9]);
    }
    Ok(())
}

#[test]
fn the_first_point_with_no_image_stops_the_rest() -> Result<(), Error> {
    let map = Map::identity().translate([1.0, 0.0, 0.0])?.scale(4.0)?;
    for (length, index) in (1..20).flat_map(|length| (0..length).map(move |k| (length, k))) {
        let mut points = vec![[1.0; 3]; length];
        points[index][1] = 1e308;
        let mut wanted = points.clone();
        wanted[..index].fill([8.0, 4.0, 4.0]);
        let error = map.transform_points_in_place(&mut points);
        assert_eq!((error, points), (Err(PointError::new(index, Error::NotFinite)), wanted));
    }
    Ok(())
}
