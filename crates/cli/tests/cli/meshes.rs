use crate::*;

/// A cube from -1 to 1 whose quadrilaterals face outward, each with one normal and its own seam.
const CUBE: &str =
    "v -1 -1 -1\nv 1 -1 -1\nv 1 1 -1\nv -1 1 -1\nv -1 -1 1\nv 1 -1 1\nv 1 1 1\nv -1 1 1
vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1
vn 0 0 -1\nvn 0 0 1\nvn 0 -1 0\nvn 1 0 0\nvn 0 1 0\nvn -1 0 0
f 1/1/1 4/2/1 3/3/1 2/4/1\nf 5/1/2 6/2/2 7/3/2 8/4/2\nf 1/1/3 2/2/3 6/3/3 5/4/3
f 2/1/4 3/2/4 7/3/4 6/4/4\nf 3/1/5 4/2/5 8/3/5 7/4/5\nf 4/1/6 1/2/6 5/3/6 8/4/6\n";

/// Each corner of an OBJ file: its vertex and texture indices, position and normal.
fn corners(text: &str) -> Vec<([usize; 2], Vector, Vector)> {
    let rows = |keyword| text.lines().filter_map(move |line| line.strip_prefix(keyword));
    let triple = |row: &str| [0, 1, 2].map(|i| row.split(' ').nth(i).unwrap().parse().unwrap());
    let (points, normals): (Vec<_>, Vec<_>) =
        (rows("v ").map(triple).collect(), rows("vn ").map(triple).collect());
    let corner = |word: &str| {
        let indices: Vec<usize> = word.split('/').map(|index| index.parse().unwrap()).collect();
        ([indices[0], indices[1]], points[indices[0] - 1], normals[indices[2] - 1])
    };
    rows("f ").flat_map(|row| row.split(' ')).map(corner).collect()
}

/// Checks every corner of the moved `mesh`, given whether its faces and normals should be turned.
#[track_caller]
fn check(mesh: &str, steps: Steps, reversed: bool, normal_sign: f64) -> Value {
    let folder = Folder::with("a.obj", mesh);
    assert_eq!(folder.ok(&format!("transform a.obj {} -o b.obj", steps.flags())).stderr, "");
    let mut moved = corners(&std::fs::read_to_string(folder.path("b.obj")).unwrap());
    if reversed {
        moved.chunks_mut(4).for_each(|face| face[1..].reverse());
    }
    assert_eq!(moved.len(), corners(mesh).len());
    for ((indices, point, normal), after) in corners(mesh).into_iter().zip(moved) {
        assert_eq!(after.0, indices, "{}", steps.flags());
        assert_near(after.1, steps.apply(point), 1e-13);
        assert_near(after.2, steps.turn(point, normal).map(|x| x * normal_sign), 1e-8);
    }
    folder.json("transform b.obj")
}

#[test]
fn every_combination_of_steps_moves_vertices_normals_and_winding() {
    for steps in Steps::combinations() {
        let mirrors = steps.invert.is_some() != steps.scale.is_some_and(|factor| factor < 0.0);
        assert!(volume(&check(CUBE, steps, mirrors, 1.0)) > 0.0);
    }
}

#[test]
fn a_solid_inverted_from_inside_still_faces_outward() {
    let inside = Steps { invert: Some([0.1, 0.2, -0.1, 2.0]), ..Steps::default() };
    assert!(volume(&check(CUBE, inside, false, -1.0)) > 0.0);
    assert!(volume(&check(CUBE, Steps { scale: Some(-1.0), ..inside }, true, -1.0)) > 0.0);
    // With a face missing there is no inside, and each face just keeps its front.
    check(&CUBE[..CUBE.rfind("f ").unwrap()], inside, true, 1.0);
    // A vertex that is split along a seam does not open the mesh.
    check(&format!("{}v -1 1 1\n", CUBE.replace("8/4/6", "9/4/6")), inside, false, -1.0);
}

#[test]
fn a_cloud_keeps_its_columns_and_turns_its_normals() {
    let folder = Folder::with("a.csv", "id,x,y,z,nx,ny,nz\n01,2,0,0,0.6,0.8,0\n02,0,4,0,0,0,0\n");
    folder.ok("transform a.csv --invert 0,0,0,1 -o b.csv");
    let expected = "id,x,y,z,nx,ny,nz\n01,0.5,0.0,0.0,-0.6,0.8,0.0\n02,0.0,0.25,0.0,0.0,0.0,0.0\n";
    assert_eq!(std::fs::read_to_string(folder.path("b.csv")).unwrap(), expected);
}

#[test]
fn the_face_normals_of_a_ply_file_follow_the_faces() {
    let ply = "ply\nformat ascii 1.0\nelement vertex 3\nproperty int x\nproperty int y\nproperty int z\n\
        element face 1\nproperty list uchar int vertex_indices\nproperty float nx\nproperty float ny\n\
        property float nz\nend_header\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2 0 0 1\n";
    let folder = Folder::with("a.ply", ply);
    folder.ok("transform a.ply --scale -2 -o b.ply");
    assert!(
        std::fs::read_to_string(folder.path("b.ply")).unwrap().ends_with("3 0 2 1 0.0 0.0 -1.0\n")
    );
}

#[test]
fn far_and_tiny_clouds_keep_their_precision() {
    for (origin, size) in [(1e6, 1.0), (0.0, 1e-9)] {
        let points: Vec<Vector> = (1..=11)
            .map(|i| [0.1, -0.07, 0.03].map(|x| origin + size * x * f64::from(i)))
            .collect();
        let folder = Folder::with("a.json", serde_json::json!({ "vertices": points }).to_string());
        let steps = Steps {
            invert: Some([origin, origin, origin + size, size]),
            scale: Some(size),
            ..Steps::default()
        };
        let moved =
            vectors(&folder.json(&format!("transform a.json {}", steps.flags()))["vertices"]);
        assert_eq!(moved.len(), points.len());
        for (point, image) in points.into_iter().zip(moved) {
            assert_near(image, steps.apply(point), 1e-15 * (origin + size) * size);
        }
    }
}
