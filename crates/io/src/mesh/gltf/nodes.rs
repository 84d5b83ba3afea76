//! Where the nodes of a glTF scene put their meshes.

use bladesmith_cga::{EuclideanVector, Rotation};

use super::List;
use crate::json::Node;
use crate::{Result, Warnings};

type Vector = EuclideanVector<f64>;

/// An affine map. Nodes may scale each axis on its own, which no rotor does.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    axes: [Vector; 3],
    origin: Vector,
}

impl Placement {
    pub fn identity() -> Self {
        let axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].map(Vector::from_array);
        Self { axes, origin: Vector::zero() }
    }

    fn of(node: Node<'_>) -> Result<Self> {
        if let Some(matrix) = node.optional("matrix") {
            let numbers = matrix.numbers::<16>()?;
            // An inverse in 32 bits leaves some rounding in the last row.
            let is_off = |(at, wanted): (usize, f64)| (numbers[at] - wanted).abs() > 1e-4;
            if [(3, 0.0), (7, 0.0), (11, 0.0), (15, 1.0)].into_iter().any(is_off) {
                let cause = "the last row must be 0, 0, 0, 1; glTF lists a matrix column by column";
                return Err(matrix.error(cause));
            }
            let column = |k: usize| Vector::from_array([0, 1, 2].map(|row| numbers[4 * k + row]));
            return Ok(Self { axes: [0, 1, 2].map(column), origin: column(3) });
        }
        let triple = |key, default| node.optional(key).map_or(Ok([default; 3]), Node::numbers);
        let (scale, origin) = (triple("scale", 1.0)?, triple("translation", 0.0)?);
        let mut axes = Self::identity().axes;
        if let Some(quaternion) = node.optional("rotation") {
            let rotation = Rotation::from_quaternion(quaternion.numbers()?);
            let rotation = rotation.map_err(|_| quaternion.error("the quaternion is zero"))?;
            axes = axes.map(|axis| rotation.transform(axis));
        }
        Ok(Self { axes: [0, 1, 2].map(|k| axes[k] * scale[k]), origin: Vector::from_array(origin) })
    }

    /// This map after that of a `child`.
    fn around(self, child: Self) -> Self {
        let turned = |vector: Vector| combine(self.axes, vector.to_array());
        Self { axes: child.axes.map(turned), origin: self.origin + turned(child.origin) }
    }

    pub fn point(self, position: [f64; 3]) -> [f64; 3] {
        (self.origin + combine(self.axes, position)).to_array()
    }

    pub fn mirrors(self) -> bool {
        let [x, y, z] = self.axes.map(|axis| axis.normalize().unwrap_or(axis));
        (x ^ y ^ z).e123() < 0.0
    }

    /// A normal is the dual of a plane's bivector, and follows the planes that the axes span.
    pub fn normals(self) -> impl Fn([f64; 3]) -> [f64; 3] {
        let ([x, y, z], side) = (self.axes, if self.mirrors() { -1.0 } else { 1.0 });
        let duals = [y.cross(z), z.cross(x), x.cross(y)].map(|dual| dual * side);
        move |normal| combine(duals, normal).direction().unwrap_or(normal)
    }
}

fn combine([a, b, c]: [Vector; 3], [x, y, z]: [f64; 3]) -> Vector {
    a * x + b * y + c * z
}

/// One use of a mesh.
pub(super) struct Instance<'a> {
    /// The node, or the mesh itself in a file with no nodes.
    pub owner: Node<'a>,
    pub mesh: usize,
    pub placement: Placement,
}

/// The meshes of the default scene, in the order of its tree.
pub(super) fn instances<'a>(
    root: Node<'a>,
    meshes: &List<'a>,
    warnings: &mut Warnings,
) -> Result<Vec<Instance<'a>>> {
    let nodes = List::new(root, "nodes")?;
    if nodes.items.is_empty() {
        let unplaced = |(mesh, &owner)| Instance { owner, mesh, placement: Placement::identity() };
        return Ok(meshes.items.iter().enumerate().map(unplaced).collect());
    }
    let roots = roots(root, &nodes, warnings)?.into_iter().rev();
    let mut waiting: Vec<_> = roots.map(|index| (index, Placement::identity())).collect();
    let (mut instances, mut seen) = (Vec::new(), vec![false; nodes.items.len()]);
    while let Some((index, parent)) = waiting.pop() {
        let node = nodes.items[index];
        if std::mem::replace(&mut seen[index], true) {
            return Err(node.error("this node has two parents, or is its own ancestor"));
        }
        let own = parent.around(Placement::of(node)?);
        if let Some(reference) = node.optional("mesh") {
            // The format places a skinned mesh by its joints alone.
            let placement =
                if node.optional("skin").is_some() { Placement::identity() } else { own };
            instances.push(Instance { owner: node, mesh: meshes.get(reference)?.0, placement });
        }
        waiting
            .extend(listed(node, "children", &nodes)?.into_iter().rev().map(|child| (child, own)));
    }
    Ok(instances)
}

fn listed(owner: Node<'_>, key: &'static str, nodes: &List<'_>) -> Result<Vec<usize>> {
    List::new(owner, key)?.items.into_iter().map(|item| Ok(nodes.get(item)?.0)).collect()
}

/// The nodes of the default scene, or with no scene, all that have no parent.
fn roots(root: Node<'_>, nodes: &List<'_>, warnings: &mut Warnings) -> Result<Vec<usize>> {
    let scenes = List::new(root, "scenes")?;
    let Some(&first) = scenes.items.first() else {
        let mut is_root = vec![true; nodes.items.len()];
        for &node in &nodes.items {
            listed(node, "children", nodes)?.into_iter().for_each(|child| is_root[child] = false);
        }
        return Ok((0..is_root.len()).filter(|&index| is_root[index]).collect());
    };
    let scene = root.optional("scene").map_or(Ok((0, first)), |index| scenes.get(index))?.1;
    if scenes.items.len() > 1 {
        scene.warn(format!("of the {} scenes, only this is read", scenes.items.len()), warnings);
    }
    listed(scene, "nodes", nodes)
}
