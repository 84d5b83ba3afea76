//! Joins sharp edges into paths.

use super::STRAIGHT;
use super::circles::is_gentle;
use super::surface::Surface;
use crate::feature::Vector;

/// The paths between the vertices where other than two edges meet, and the loops with no such
/// vertex. A loop ends where it starts. Vertices in the middle of a straight stretch are left out.
pub(super) fn chains(surface: &Surface, edges: &[[u32; 2]]) -> Vec<Vec<Vector>> {
    // For each vertex, its number of edges and the exclusive or of their indices: where there are
    // two, that gives one from the other.
    let mut meetings = vec![(0_usize, 0_usize); surface.vertices.len()];
    for (index, vertex) in
        edges.iter().enumerate().flat_map(|(index, ends)| ends.map(|v| (index, v as usize)))
    {
        meetings[vertex] = (meetings[vertex].0 + 1, meetings[vertex].1 ^ index);
    }
    let (mut is_walked, mut chains) = (vec![false; edges.len()], Vec::new());
    for are_loops in [false, true] {
        for (first, ends) in edges.iter().enumerate() {
            let start = ends.iter().find(|&&vertex| are_loops || meetings[vertex as usize].0 != 2);
            let Some(&(mut vertex)) = start.filter(|_| !is_walked[first]) else { continue };
            let (mut edge, mut chain) = (first, vec![surface.vertex(vertex)]);
            while !std::mem::replace(&mut is_walked[edge], true) {
                vertex ^= edges[edge][0] ^ edges[edge][1];
                chain.push(surface.vertex(vertex));
                let (2, both) = meetings[vertex as usize] else { break };
                edge ^= both;
            }
            let mut chain = straightened(&chain, surface.precision);
            if are_loops {
                restart(&mut chain, surface.precision);
            }
            chains.push(chain);
        }
    }
    chains
}

fn is_straight([a, b, c]: [Vector; 3], precision: f64) -> bool {
    let (first, second) = (b - a, c - b);
    let (p, q) = (first.norm(), second.norm());
    // Rounding can bend a short segment, but only so far: small circles must keep their corners.
    let allowed = (STRAIGHT * p * q).max((precision * (p + q)).min(0.02 * p * q));
    (first | second) > 0.0 && (first ^ second).norm() < allowed
}

fn straightened(chain: &[Vector], precision: f64) -> Vec<Vector> {
    let mut kept: Vec<Vector> = Vec::with_capacity(chain.len());
    for &next in chain {
        if let [.., a, b] = kept[..]
            && is_straight([a, b, next], precision)
        {
            kept.pop();
        }
        kept.push(next);
    }
    kept
}

/// Starts a loop where no arc is cut in two: at a corner, or else at its longest segment.
fn restart(chain: &mut Vec<Vector>, precision: f64) {
    if chain.len() < 4 {
        return;
    }
    chain.pop();
    if is_straight([chain[chain.len() - 1], chain[0], chain[1]], precision) {
        chain.remove(0);
    }
    let at = |index: usize| chain[index % chain.len()];
    let merit = |&index: &usize| {
        let is_corner = !is_gentle([at(index + chain.len() - 1), at(index), at(index + 1)]);
        (is_corner, (at(index + 1) - at(index)).norm_squared().to_bits())
    };
    let start = (0..chain.len()).max_by_key(merit).unwrap_or(0);
    chain.rotate_left(start);
    chain.push(chain[0]);
}
