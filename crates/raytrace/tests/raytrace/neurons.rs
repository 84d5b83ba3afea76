use bladesmith_raytrace::{Error, Neuron, NeuronNode, Settings};

use crate::support::*;

fn node(kind: i32, position: Vector, radius: f64, parent: i32) -> NeuronNode {
    NeuronNode::new(kind, position, radius, usize::try_from(parent).ok())
}

/// The height of the neuron's top above a place.
fn height(nodes: &[NeuronNode], x: f64, y: f64) -> Option<f64> {
    let hit = tracer_of(Neuron::new(nodes.to_vec()).unwrap())
        .nearest(&ray([x, y, 50.0], [0.0, 0.0, -1.0]));
    hit.map(|hit| (hit.point()[2] * 100.0).round() / 100.0)
}

fn forked() -> Vec<NeuronNode> {
    vec![
        node(1, [0.0; 3], 4.0, -1),
        node(3, [10.0, 0.0, 0.0], 1.0, 0),
        node(3, [30.0, 0.0, 0.0], 1.0, 1),
        node(3, [50.0, 0.0, 0.0], 0.0, 2),
        node(3, [30.0, 20.0, 0.0], 0.5, 2),
    ]
}

#[test]
fn branches_have_their_own_thickness() {
    let heights =
        [[0.0, 0.0], [5.0, 0.0], [20.0, 0.0], [30.0, 0.0], [45.0, 0.0], [30.0, 2.0], [30.0, 20.3]];
    let expected = [4.0, 1.0, 1.0, 1.0, 1.0, 0.5, 0.4].map(Some);
    assert_eq!(heights.map(|[x, y]| height(&forked(), x, y)), expected);
}

#[test]
fn each_kind_of_soma_is_solid() {
    let poles = [
        node(1, [0.0; 3], 5.0, -1),
        node(1, [0.0, 5.0, 0.0], 5.0, 0),
        node(1, [0.0, -5.0, 0.0], 5.0, 0),
    ];
    assert_eq!([3.0, 6.0].map(|y| height(&poles, 0.0, y)), [Some(4.0), None]);
    let stack = [0, 1, 2, 3].map(|k| node(1, [3.0 * f64::from(k), 0.0, 0.0], 2.0, k - 1));
    assert_eq!([1.5, 4.5, 7.0].map(|x| height(&stack, x, 0.0)), [Some(2.0); 3]);
    let corners = [[6.0, 0.0, 0.0], [0.0, 6.0, 0.0], [-6.0, 0.0, 0.0], [0.0, -6.0, 0.0]];
    let outline = [0, 1, 2, 3].map(|k| node(1, corners[k as usize], 0.0, k - 1));
    assert_eq!(height(&outline, 0.0, 0.0), Some(6.0));
    let hanging = [node(2, [-20.0, 0.0, 0.0], 0.5, -1), node(1, [0.0; 3], 3.0, 0)];
    assert_eq!([-10.0, 0.0].map(|x| height(&hanging, x, 0.0)), [Some(0.5), Some(3.0)]);
}

#[test]
fn the_order_of_the_nodes_changes_nothing() {
    let flip =
        |n: &NeuronNode| NeuronNode::new(n.kind, n.position, n.radius, n.parent.map(|p| 4 - p));
    let [a, b] = [forked(), forked().iter().rev().map(flip).collect()]
        .map(|nodes| scene_of(Neuron::new(nodes).unwrap()));
    assert_eq!(a.mesh(None), b.mesh(None));
}

#[test]
fn a_hair_thin_branch_is_drawn_without_gaps() {
    let nodes = vec![node(2, [0.0; 3], 1e-4, -1), node(2, [100.0, 0.0, 7.0], 1e-4, 0)];
    let settings = Settings::new(100, 30).with_view([0.0, -1.0, 0.0]);
    let image = scene_of(Neuron::new(nodes).unwrap()).render(&settings).unwrap();
    for x in 10..90 {
        assert!((0..30).any(|y| image.pixels()[100 * y + x][2] > 150), "column {x} is dark");
    }
}

#[test]
fn broken_trees_are_refused() {
    let cause =
        |parents: [i32; 3]| Neuron::new(parents.map(|p| node(3, Z, 1.0, p)).into()).unwrap_err();
    assert_eq!(
        cause([-1, 2, 2]),
        Error::InvalidItem { what: "node", index: 2, cause: "is its own ancestor" }
    );
    assert_eq!(cause([-1, 0, 3]).to_string(), "node 2 has a parent that does not exist");
    assert!(Neuron::new(vec![]).is_err() && Neuron::new(vec![node(1, Z, -1.0, -1)]).is_err());
}
