//! Triangle meshes, as figures and as the result of meshing.

use crate::error::{OUT_OF_RANGE, in_range, require_each, require_one_each};
use crate::{Color, Error, Vec3, vec3};

/// Triangles over a list of vertices. With no triangles it is a point cloud, drawn as small balls.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TriangleMesh {
    pub(crate) positions: Vec<[f64; 3]>,
    pub(crate) triangles: Vec<[u32; 3]>,
    /// These three are empty, or have one entry for each vertex.
    pub(crate) normals: Vec<[f64; 3]>,
    pub(crate) uvs: Vec<[f64; 2]>,
    pub(crate) colors: Vec<Color>,
}

impl TriangleMesh {
    /// A mesh that is shaded flat.
    ///
    /// # Errors
    /// A position is not finite, or a triangle names a vertex that does not exist.
    pub fn new(positions: Vec<[f64; 3]>, triangles: Vec<[u32; 3]>) -> Result<Self, Error> {
        require_each(&positions, |position| in_range(position), "vertex", OUT_OF_RANGE)?;
        let exists = |corners: &[u32; 3]| corners.iter().all(|&k| (k as usize) < positions.len());
        require_each(&triangles, exists, "triangle", "uses a vertex that does not exist")?;
        Ok(Self { positions, triangles, ..Self::default() })
    }

    /// Shades it smoothly with one normal for each vertex.
    ///
    /// # Errors
    /// There is not one for each vertex, or one is not finite.
    pub fn with_normals(self, normals: Vec<[f64; 3]>) -> Result<Self, Error> {
        require_one_each("normal for each vertex", self.positions.len(), normals.len())?;
        require_each(&normals, |normal| in_range(normal), "normal", OUT_OF_RANGE)?;
        Ok(Self { normals, ..self })
    }

    /// Gives each vertex a colour, which shows unless the material has its own.
    ///
    /// # Errors
    /// There is not one for each vertex.
    pub fn with_colors(self, colors: Vec<Color>) -> Result<Self, Error> {
        require_one_each("colour for each vertex", self.positions.len(), colors.len())?;
        Ok(Self { colors, ..self })
    }

    /// The position of each vertex.
    pub fn positions(&self) -> &[[f64; 3]] {
        &self.positions
    }

    /// The vertices of each triangle.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// The normal at each vertex, if it has them.
    pub fn normals(&self) -> Option<&[[f64; 3]]> {
        (!self.normals.is_empty()).then_some(&self.normals)
    }

    /// Texture coordinates for each vertex, if it has them: around or across, and then along.
    pub fn uvs(&self) -> Option<&[[f64; 2]]> {
        (!self.uvs.is_empty()).then_some(&self.uvs)
    }

    /// The colour of each vertex, if it has them.
    pub fn colors(&self) -> Option<&[Color]> {
        (!self.colors.is_empty()).then_some(&self.colors)
    }

    #[inline]
    pub(crate) fn corners(&self, triangle: u32) -> [Vec3; 3] {
        self.triangles[triangle as usize].map(|vertex| vec3(self.positions[vertex as usize]))
    }
}
