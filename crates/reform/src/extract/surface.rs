//! A mesh welded, centred, scaled to size 1, and with its neighbours known.

use crate::Error;
use crate::feature::{SKEW_DIRECTION, Vector};
use crate::limits::MESH_COORDINATE;

/// Vertices this close, in sizes, are one.
const WELD: f64 = 5e-7;

/// Side `k` of triangle `t`, which runs from its corner `k` to the next, is number `3 t + k`.
pub(super) type Side = usize;

pub(super) struct Surface {
    /// The centroid of the area, in the world.
    pub center: Vector,
    /// Twice the distance from there to the furthest vertex. Unlike a bounding box, it is the same in any pose.
    pub size: f64,
    /// How far, in sizes, saving the mesh may have moved a vertex.
    pub precision: f64,
    pub vertices: Vec<Vector>,
    pub triangles: Vec<[u32; 3]>,
    /// The normal of each triangle, as long as its area.
    pub areas: Vec<Vector>,
    /// The other side on the same edge, if there is exactly one.
    pub opposite: Vec<Option<Side>>,
}

impl Surface {
    pub fn new(positions: &[[f64; 3]], triangles: &[[u32; 3]]) -> Result<Self, Error> {
        if let Some(index) =
            positions.iter().position(|p| !p.iter().all(|x| x.abs() <= MESH_COORDINATE))
        {
            return Err(Error::InvalidVertex(index));
        }
        if let Some(index) =
            triangles.iter().position(|t| t.iter().any(|&v| v as usize >= positions.len()))
        {
            return Err(Error::InvalidTriangle(index));
        }
        let at = |vertex: u32| Vector::from(positions[vertex as usize]);
        let origin = at(triangles.first().ok_or(Error::NoFaces)?[0]);
        let (mut moment, mut total, mut is_used) =
            (Vector::zero(), 0.0, vec![false; positions.len()]);
        for triangle in triangles {
            let [a, b, c] = triangle.map(|vertex| at(vertex) - origin);
            let area = ((b - a) ^ (c - a)).norm();
            (moment, total) = (moment + (a + b + c) * area, total + area);
            triangle.iter().for_each(|&vertex| is_used[vertex as usize] = true);
        }
        if total == 0.0 {
            return Err(Error::NoFaces);
        }
        let center = origin + moment / (3.0 * total);
        let used: Vec<u32> =
            (0..).zip(is_used).filter(|entry| entry.1).map(|entry| entry.0).collect();
        let size =
            2.0 * used.iter().map(|&v| (at(v) - center).norm_squared()).fold(0.0, f64::max).sqrt();

        // Single precision is taken at its word. Other numbers may be text of about seven digits,
        // or exact, so they are not allowed to blur the part much.
        let is_single =
            used.iter().flat_map(|&v| positions[v as usize]).all(|x| f64::from(x as f32) == x);
        let rounding = f64::from(f32::EPSILON) * (center.norm() / size + 0.5);
        let precision = rounding.clamp(1e-5, if is_single { 1e-3 } else { 1e-4 });

        let local = |vertex| (at(vertex) - center) / size;
        let (vertices, welded) = weld(&used, positions.len(), local);
        let triangles = distinct_triangles(triangles.iter().map(|t| t.map(|v| welded[v as usize])));
        let area = |triangle: &[u32; 3]| {
            let [a, b, c] = triangle.map(|vertex| vertices[vertex as usize]);
            (b - a).cross(c - a) / 2.0
        };
        let areas = triangles.iter().map(area).collect();
        let mut surface =
            Self { center, size, precision, vertices, triangles, areas, opposite: Vec::new() };
        surface.opposite = surface.pair_sides();
        Ok(surface)
    }

    #[inline]
    pub fn ends(&self, side: Side) -> [u32; 2] {
        let triangle = self.triangles[side / 3];
        [triangle[side % 3], triangle[(side + 1) % 3]]
    }

    #[inline]
    pub fn vertex(&self, index: u32) -> Vector {
        self.vertices[index as usize]
    }

    #[inline]
    pub fn length(&self, side: Side) -> f64 {
        let [a, b] = self.ends(side);
        (self.vertex(b) - self.vertex(a)).norm()
    }

    /// -1 if the triangles on two opposite sides are wound against each other, else 1.
    #[inline]
    pub fn agreement(&self, side: Side, opposite: Side) -> f64 {
        if self.ends(side) == self.ends(opposite) { -1.0 } else { 1.0 }
    }

    fn pair_sides(&self) -> Vec<Option<Side>> {
        let mut sides: Vec<_> =
            (0..3 * self.triangles.len()).map(|side| (edge_key(self.ends(side)), side)).collect();
        sides.sort_unstable_by_key(|entry| entry.0);
        let mut opposite = vec![None; sides.len()];
        for edge in sides.chunk_by(|a, b| a.0 == b.0) {
            if let &[(_, a), (_, b)] = edge {
                (opposite[a], opposite[b]) = (Some(b), Some(a));
            }
        }
        opposite
    }
}

/// The same for both directions of an edge.
#[inline]
pub(super) fn edge_key([a, b]: [u32; 2]) -> u64 {
    u64::from(a.min(b)) << 32 | u64::from(a.max(b))
}

/// The distinct positions of the `used` vertices, and each vertex's place among them.
fn weld(used: &[u32], count: usize, position: impl Fn(u32) -> Vector) -> (Vec<Vector>, Vec<u32>) {
    let height = |position: Vector| position | Vector::from(SKEW_DIRECTION);
    // Heights are from -1/2 to 1/2, and positive numbers sort as their bits do.
    let mut order: Vec<_> =
        used.iter().map(|&v| ((height(position(v)) + 2.0).to_bits(), v)).collect();
    order.sort_unstable_by_key(|entry| entry.0);
    let (mut vertices, mut welded) = (Vec::<Vector>::new(), vec![0; count]);
    for (_, vertex) in order {
        let here = position(vertex);
        let mut near = vertices
            .iter()
            .enumerate()
            .rev()
            .take_while(|(_, other)| height(here - **other) <= WELD);
        let same = near
            .find(|(_, other)| (here - **other).norm_squared() <= WELD * WELD)
            .map(|entry| entry.0);
        welded[vertex as usize] = same.unwrap_or_else(|| {
            vertices.push(here);
            vertices.len() - 1
        }) as u32;
    }
    (vertices, welded)
}

/// Drops triangles that repeat a vertex, and the second copy of those that are stored two-sided.
fn distinct_triangles(triangles: impl Iterator<Item = [u32; 3]>) -> Vec<[u32; 3]> {
    let keyed = |triangle: [u32; 3]| {
        let mut key = triangle;
        key.sort_unstable();
        (key[0] != key[1] && key[1] != key[2])
            .then_some(((edge_key([key[0], key[1]]), key[2]), triangle))
    };
    let mut triangles: Vec<_> = triangles.filter_map(keyed).collect();
    triangles.sort_by_key(|entry| entry.0);
    triangles.dedup_by_key(|entry| entry.0);
    triangles.into_iter().map(|entry| entry.1).collect()
}
