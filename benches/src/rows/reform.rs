//! Registration, beside Python clifford and Open3D.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../../crates/reform/tests/reform/scenes.rs"]
mod scenes;
#[path = "../../../crates/reform/tests/reform/solids.rs"]
mod solids;

use std::hint::black_box;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use bladesmith_cga::plain::{Kind, Object};
use bladesmith_io::{Input, Mesh, Warnings};
use bladesmith_reform::{Registration, Settings, extract, register};
use serde_json::{Value, json};

use self::scenes::{
    ALL, Case, Grade, Pose, ROT10, Random, Vector, motor_of, moved, pose_of_matrix,
};
use self::solids::Solid;
use crate::peer::Peer;
use crate::python;
use crate::race::{Race, Side, Times, race};
use crate::row::{Row, package};

pub const ROWS: &[Row] = &[
    Row {
        name: "reform-clifford",
        peer: "Python clifford 1.5.1, REFORM",
        target: Some(1000.0),
        run: || on_one_thread(objects),
    },
    Row {
        name: "reform-open3d",
        peer: "Open3D 0.20, FPFH, RANSAC and ICP",
        target: Some(20.0),
        run: || on_one_thread(meshes),
    },
    Row {
        name: "reform-growth",
        peer: "the same on 1e4 objects",
        target: Some(0.067),
        run: || on_one_thread(growth),
    },
];

fn on_one_thread(row: fn() -> Result<Times>) -> Result<Times> {
    rayon::ThreadPoolBuilder::new().num_threads(1).build()?.install(row)
}

/// The folder with the CAD parts, which are not in the repository.
fn shared(path: &str) -> Option<PathBuf> {
    let folder =
        std::env::var_os("BLADESMITH_SHARED").map_or(package().join("../../shared"), PathBuf::from);
    let path = Some(folder.join(path)).filter(|path| path.exists());
    if path.is_none() {
        eprintln!("no CAD parts in BLADESMITH_SHARED; using a built-in bracket");
    }
    path
}

/// The scenes of 36 objects, each of size 2 about the origin.
fn models() -> Result<Vec<Vec<Object>>> {
    let Some(path) = shared("cases/register.json") else {
        let (bracket, centering) = (Solid::bracket(), Pose::translation(-0.8, -0.5, -0.3));
        let objects = extract(&bracket.positions, &bracket.triangles)?;
        return Ok(vec![
            objects[12..].iter().map(|object| moved(object, 0.176, &centering)).collect(),
        ]);
    };
    let mut warnings = Warnings::new();
    let document = bladesmith_io::json::Document::read(&Input::open(path)?, &mut warnings)?;
    let mut models = Vec::new();
    for case in document.top().required("cases")?.items()? {
        let model = case.required("reference")?.list(|node| node.object(&[], &mut warnings))?;
        if case.required("name")?.text()?.ends_with("/rot10") && model.len() == 36 {
            models.push(model);
        }
    }
    Ok(models)
}

fn parts() -> Result<Vec<Solid>> {
    let Some(folder) = shared("data/cad") else { return Ok(vec![Solid::bracket()]) };
    let mut paths: Vec<_> =
        std::fs::read_dir(folder)?.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension != "md"));
    paths.sort();
    let read = |path| -> Result<Solid> {
        let mesh = Mesh::read(&Input::open(path)?, &mut Warnings::new())?;
        Ok(Solid { positions: mesh.positions().to_vec(), triangles: mesh.triangles() })
    };
    paths.into_iter().map(read).collect()
}

/// The mean times over the cases. We must solve each to a thousandth of a degree. The peer races
/// with those of its variants that solve the most to a degree, which must be at least `fewest`.
fn compare(
    cases: &[Case],
    (peer, fewest): (&Peer, usize),
    solve: impl Fn(usize) -> Result<Registration>,
) -> Result<Times> {
    let mut solved = vec![0; peer.results.len()];
    for (index, case) in cases.iter().enumerate() {
        ensure!(case.is_solved_by(&solve(index)?, 1e-3), "case {index} is wrong");
        for (solved, matrices) in solved.iter_mut().zip(peer.results.values()) {
            let pose = pose_of_matrix(serde_json::from_value(matrices[index].clone())?);
            *solved += usize::from(case.is_near(motor_of(&pose), 1.0));
        }
    }
    let most = solved.iter().copied().max().unwrap_or(0);
    ensure!(most >= fewest, "the peer solved only {most} of {}", cases.len());
    let best = peer.sides().zip(solved).filter_map(|(side, count)| (count == most).then_some(side));
    let ours = Side::work(|| (0..cases.len()).for_each(|index| drop(black_box(solve(index)))));
    Race::new(cases.len(), ours).against(best).run()
}

/// Neither side gets the circles, which clifford confuses with lines.
fn objects() -> Result<Times> {
    let case = |(mut model, seed): (Vec<Object>, u64)| {
        model.retain(|object| object.kind() != Kind::Circle);
        ROT10.case(&model, seed)
    };
    let cases: Vec<_> = models()?.into_iter().zip(0..).map(case).collect();
    let list = |objects: &[Object]| -> Value {
        objects.iter().map(|o| json!({"type": o.kind().to_string(), "anchor": o.anchor(), "axis": o.direction()})).collect()
    };
    let task = cases
        .iter()
        .map(|case| json!({"reference": list(&case.reference), "query": list(&case.query)}));
    let peer = python::start("clifford_reform.py", &["clifford==1.5.1"], &task.collect())?;
    compare(&cases, (&peer, cases.len() / 2 + 1), |index| {
        Ok(register(&cases[index].reference, &cases[index].query, &Settings::new())?)
    })
}

/// Each part against a turned and shuffled copy in single precision.
fn meshes() -> Result<Times> {
    let (mut random, mut cases, mut pairs) = (Random::new(1), Vec::new(), Vec::new());
    for part in parts()? {
        let corners = || part.positions.iter().copied().map(Vector::from);
        let (low, high) = (corners().reduce(|a, b| a.inf(&b)), corners().reduce(|a, b| a.sup(&b)));
        let (low, high) = low.zip(high).context("a part has no vertices")?;
        let (center, size) = ((low + high) / 2.0, (high - low).norm());
        let pose = Pose::from_parts((random.direction() * size).into(), random.pose().rotation);
        cases.push(Case {
            reference: vec![],
            query: vec![],
            matches: vec![],
            truth: pose.inverse(),
            center,
            size,
        });
        pairs.push([part.clone(), part.saved(&pose, &mut random)]);
    }
    let solid = |solid: &Solid| json!({"positions": solid.positions, "triangles": solid.triangles});
    let describe = |([a, b], case): (&[Solid; 2], &Case)| {
        let truth: [[f64; 4]; 4] = case.truth.to_homogeneous().transpose().into();
        json!({
            "reference": solid(a), "query": solid(b),
            "size": case.size, "center": case.center.as_slice(), "truth": truth,
        })
    };
    let task: Value = pairs.iter().zip(&cases).map(describe).collect();
    let peer = python::start("open3d_register.py", &["open3d==0.20.0"], &task)?;
    compare(&cases, (&peer, cases.len()), |index| {
        let [reference, query] =
            pairs[index].each_ref().map(|solid| extract(&solid.positions, &solid.triangles));
        Ok(register(&reference?, &query?, &Settings::new())?)
    })
}

/// Random lines, planes and circles in any pose, with some noise, 30% missing and 30% extra.
fn growth() -> Result<Times> {
    let grade = Grade { noise: 0.1, distance: 0.0, ..ALL };
    let [large, small] =
        [100_000, 10_000].map(|count| grade.case(&Random::new(1).model("llpc", count), 2));
    let solve = |case: &Case| register(&case.reference, &case.query, &Settings::new());
    ensure!(
        large.is_solved_by(&solve(&large)?, 0.01) && small.is_solved_by(&solve(&small)?, 0.01),
        "the pose is wrong"
    );
    race(1, || drop(black_box(solve(&large))), || drop(black_box(solve(&small))))
}
