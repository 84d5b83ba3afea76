//! The normal of a face, and its triangles.

use bladesmith_cga::EuclideanVector;
use earcut::Earcut;

use super::Mesh;

impl Mesh {
    /// Calls `visit` with each triangle's face and its three corners.
    pub(super) fn for_each_triangle(&self, mut visit: impl FnMut(usize, [usize; 3])) {
        let mut cutter = Earcut::new();
        let mut cut: Vec<u32> = Vec::new();
        for (face, range) in self.face_ranges().enumerate() {
            cut.clear();
            if range.len() > 3 {
                let outline = self.outline(&self.corners[range.clone()]);
                if !is_convex(&outline) {
                    cutter.earcut(outline, &[], &mut cut);
                }
            }
            if cut.is_empty() {
                for corner in range.start + 1..range.end - 1 {
                    visit(face, [range.start, corner, corner + 1]);
                }
            }
            for triangle in cut.as_chunks_mut::<3>().0 {
                // Corners in the polygon's own order wind as the polygon does.
                triangle.sort_unstable();
                visit(face, triangle.map(|corner| range.start + corner as usize));
            }
        }
    }

    /// The unit normal of a face by the right-hand rule, or zero if it has no area.
    pub(super) fn face_normal(&self, face: &[u32]) -> [f64; 3] {
        let offsets = self.scaled_offsets(face).map(EuclideanVector::from_array);
        let fan = offsets.clone().zip(offsets.skip(1));
        let area = fan.fold(EuclideanVector::zero(), |area, (a, b)| area + a.cross(b));
        area.direction().unwrap_or_default()
    }

    /// Vertices measured from the first of them, scaled so that their products stay within range.
    fn scaled_offsets(&self, vertices: &[u32]) -> impl Iterator<Item = [f64; 3]> + Clone {
        let first = self.positions[vertices[0] as usize];
        let offsets = vertices.iter().map(move |&vertex| {
            let position = self.positions[vertex as usize];
            [0, 1, 2].map(|axis| position[axis] / 2.0 - first[axis] / 2.0)
        });
        let size = offsets.clone().flatten().fold(f64::MIN_POSITIVE, |size, x| size.max(x.abs()));
        offsets.map(move |offset| offset.map(|x| x / size))
    }

    /// A face seen along the axis nearest its normal, running anticlockwise.
    fn outline(&self, face: &[u32]) -> Vec<[f64; 2]> {
        let normal = self.face_normal(face);
        let steeper = |a: usize, b: usize| {
            if normal[b].abs() > normal[a].abs() { b } else { a }
        };
        let axis = steeper(steeper(0, 1), 2);
        let (u, v, side) = ((axis + 1) % 3, (axis + 2) % 3, normal[axis].signum());
        self.scaled_offsets(face).map(|offset| [offset[u], side * offset[v]]).collect()
    }
}

fn is_convex(outline: &[[f64; 2]]) -> bool {
    (0..outline.len()).all(|start| {
        let [a, b, c] = [0, 1, 2].map(|step| outline[(start + step) % outline.len()]);
        (b[0] - a[0]) * (c[1] - b[1]) > (b[1] - a[1]) * (c[0] - b[0])
    })
}
