//! Primary rays at a helical tube of 16 segments, which about half of them hit.

use std::f64::consts::TAU;
use std::hint::black_box;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use bladesmith::raytrace::{
    Camera, Color, Image, Light, Material, Ray, Scene, Settings, Tracer, Tube,
};

use crate::peer::{Peer, compiled, finds_header};
use crate::race::{Race, Side, Times, race};
use crate::row::{Missing, Row, scratch};

pub const ROWS: &[Row] = &[
    Row {
        name: "tube-embree",
        peer: "Embree round cubic curves, f32",
        target: Some(1.4),
        run: || embree("curved"),
    },
    Row {
        name: "tube-embree-straight",
        peer: "Embree round straight pieces, f32",
        target: None,
        run: || embree("straight"),
    },
    Row { name: "tube-povray", peer: "POV-Ray cubic sphere_sweep", target: Some(7.0), run: povray },
    Row { name: "render-threads", peer: "the same on one thread", target: Some(1.8), run: threads },
    Row {
        name: "render-growth",
        peer: "the same on 1e4 segments",
        target: Some(0.67),
        run: growth,
    },
];

const RADIUS: f64 = 0.3;
const EYE: [f64; 3] = [0.0, -9.0, 2.0];
const FIELD_OF_VIEW: f64 = 0.33;
const UP: [f64; 3] = [0.0, 0.0, 1.0];

/// Two turns of radius 1 about the z axis.
fn helix() -> Vec<[f64; 3]> {
    let point = |k: u8| {
        let (turns, (sin, cos)) = (f64::from(k) / 8.0, (TAU * f64::from(k) / 8.0).sin_cos());
        [cos, sin, 1.1 * (turns - 1.0)]
    };
    (0..=16).map(point).collect()
}

/// The helix with a point beyond each end, which makes a Catmull-Rom spline leave along the edge.
fn padded_helix() -> Vec<[f64; 3]> {
    let points = helix();
    let beyond =
        |end: usize, next: usize| [0, 1, 2].map(|k| 2.0 * points[end][k] - points[next][k]);
    [vec![beyond(0, 1)], helix(), vec![beyond(16, 15)]].concat()
}

fn tube() -> Result<Tube> {
    Ok(Tube::new(&helix(), &[RADIUS; 17])?)
}

fn camera() -> Result<Camera> {
    Ok(Camera::look_at(EYE, [0.0; 3], UP, FIELD_OF_VIEW)?)
}

/// The rays of a square picture, row by row within tiles of 8 by 8.
fn rays(camera: &Camera, side: u32) -> Result<Vec<Ray>> {
    let ray = |k: u32| {
        let (tile, tiles) = (k / 64, side / 8);
        let pixel = [tile % tiles * 8 + k % 8, tile / tiles * 8 + k / 8 % 8];
        Ok(camera.ray(pixel.map(|place| f64::from(place) + 0.5), [side; 2])?)
    };
    (0..side * side).map(ray).collect()
}

/// In packets. As in rendering, a band of hits is used before the next one is traced.
fn cast(tracer: &Tracer, rays: &[Ray]) {
    let mut hits = [None; 512];
    for rays in rays.chunks(hits.len()) {
        black_box(tracer.nearest_batch(rays, black_box(&mut hits[..rays.len()])).is_ok());
    }
}

/// The peers' tubes have the same points and radius as ours, but their own curve between those.
fn check_agreement(same: impl ExactSizeIterator<Item = (bool, bool)> + Clone) -> Result<()> {
    let share = |pick: fn(&(bool, bool)) -> bool| {
        same.clone().filter(pick).count() as f64 / same.len() as f64
    };
    let (hit, agreed) = (share(|ray| ray.0), share(|ray| ray.1));
    ensure!((0.45..0.55).contains(&hit), "{hit} of the rays hit, not about half");
    ensure!(agreed > 0.95, "only {agreed} of the rays agree with the peer's");
    Ok(())
}

fn embree(pieces: &str) -> Result<Times> {
    let is_installed = |version: &&str| finds_header("cc", &format!("embree{version}/rtcore.h"));
    let version = ["4", "3"].into_iter().find(is_installed);
    let version = version.ok_or(Missing("needs a C compiler and libembree-dev".to_owned()))?;
    let flags = ["-O3", "-march=native", &format!("-lembree{version}")].map(str::to_owned);
    let program = compiled("cc", "embree.c", &flags)?;
    let mut scene = Scene::new();
    scene.add(tube()?.without_caps(), Material::default());
    let (tracer, rays) = (scene.tracer()?, rays(&camera()?, 128)?);

    let points = padded_helix().into_iter().flat_map(|[x, y, z]| [x, y, z, RADIUS]);
    let numbers =
        points.chain(rays.iter().flat_map(|ray| [ray.origin(), ray.direction()].concat()));
    let input =
        format!("19 {} {}", rays.len(), numbers.map(|x| format!("{x} ")).collect::<String>());
    let peer = Peer::start(Command::new(program).arg(pieces), &input)?;
    let hits = tracer.nearest_each(&rays);
    ensure!(
        rays.iter().map(|ray| tracer.nearest(ray)).eq(hits.iter().copied()),
        "packets find other hits"
    );
    for distances in peer.results.values() {
        let distances: Vec<f64> = serde_json::from_value(distances.clone())?;
        ensure!(distances.len() == rays.len(), "Embree did not answer every ray");
        check_agreement(hits.iter().zip(&distances).map(|(hit, peer)| {
            let ours = hit.map_or(-1.0, |hit| hit.distance());
            (ours > 0.0, (ours - peer).abs() < RADIUS / 3.0)
        }))?;
    }
    Race::new(rays.len(), Side::work(|| cast(&tracer, &rays))).against(peer.sides()).run()
}

fn on_threads(count: usize) -> Result<impl Fn(&Scene, &Settings) -> Option<Image>> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count).build()?;
    Ok(move |scene: &Scene, settings: &Settings| pool.install(|| scene.render(settings).ok()))
}

/// Both sides draw a whole unlit picture with one ray for each pixel. POV-Ray's time is the tracing
/// time that it reports, and ours includes building the scene.
fn povray() -> Result<Times> {
    const SIDE: u32 = 512;
    let folder = scratch("povray");
    std::fs::create_dir_all(&folder)?;
    // POV-Ray is left-handed with y up, so y and z change places.
    let vector = |[x, y, z]: [f64; 3]| format!("<{x}, {z}, {y}>");
    // Its own bounds are so loose that these, around the Bezier points, make it 2.5 times faster.
    let segment = |points: &[[f64; 3]]| {
        let bezier = |k: usize| {
            let [a, b, c, d] = [0, 1, 2, 3].map(|index| points[index][k]);
            [b, b + (c - a) / 6.0, c - (d - b) / 6.0, c].into_iter()
        };
        let low = vector([0, 1, 2].map(|k| bezier(k).fold(f64::MAX, f64::min) - RADIUS));
        let high = vector([0, 1, 2].map(|k| bezier(k).fold(f64::MIN, f64::max) + RADIUS));
        let spheres: String =
            points.iter().map(|&p| format!(", {}, {RADIUS}", vector(p))).collect();
        format!(
            "sphere_sweep {{ cubic_spline 4{spheres} bounded_by {{ box {{ {low}, {high} }} }} \
             pigment {{ rgb 1 }} finish {{ ambient 1 }} }}\n"
        )
    };
    let text = format!(
        "#version 3.7; global_settings {{ assumed_gamma 1 }}\n\
         camera {{ location {} right x up y angle {} look_at 0 }}\n{}",
        vector(EYE),
        FIELD_OF_VIEW.to_degrees(),
        padded_helix().windows(4).map(segment).collect::<String>()
    );
    std::fs::write(folder.join("tube.pov"), text)?;
    let mut command = Command::new("povray");
    command.current_dir(&folder).args([
        "+Itube.pov",
        "+Otube.ppm",
        "+FP",
        "-D",
        "-A",
        "+Q1",
        "+WT1",
        "-UR",
    ]);
    command.args([format!("+W{SIDE}"), format!("+H{SIDE}")]);
    let mut trace = || {
        let output = command.output().map_err(|_| Missing("needs povray".to_owned()))?;
        let log = String::from_utf8_lossy(&output.stderr);
        let seconds = log.split_once("Trace Time:").and_then(|(_, rest)| rest.split_once(" with "));
        let seconds =
            seconds.and_then(|(_, rest)| rest.split_whitespace().next()?.parse::<f64>().ok());
        Ok(1e9 * seconds.with_context(|| format!("POV-Ray gave no time: {log}"))?)
    };
    trace()?;

    let mut scene = Scene::new();
    scene.add(tube()?, Color::WHITE);
    scene.set_camera(camera()?);
    scene.set_background(Color::BLACK, Color::BLACK);
    scene.add_light(Light::directional(UP)?.with_intensity(0.0)?.with_shadows(false));
    let (render, settings) = (on_threads(1)?, Settings::new(SIDE, SIDE).with_samples(1));
    let (ours, theirs) =
        (render(&scene, &settings).context("no picture")?, std::fs::read(folder.join("tube.ppm"))?);
    let pixels = ours.pixels().len();
    let theirs = theirs
        .len()
        .checked_sub(3 * pixels)
        .map(|header| &theirs[header..])
        .context("a short picture")?;
    check_agreement(
        ours.pixels()
            .iter()
            .zip(theirs.chunks(3))
            .map(|(a, b)| (a[0] > 0, (a[0] > 0) == (b[0] > 0))),
    )?;
    Race::new(pixels, Side::work(|| drop(render(&scene, &settings))))
        .against([Side::self_timed(trace)])
        .run()
}

/// A lit picture with shadows and four rays for each pixel, from the scene to its bytes.
fn threads() -> Result<Times> {
    let mut scene = Scene::new();
    scene.add(tube()?, Material::default());
    scene.set_camera(camera()?);
    let (settings, two, one) =
        (Settings::new(512, 512).with_samples(4), on_threads(2)?, on_threads(1)?);
    let picture = two(&scene, &settings);
    ensure!(picture.is_some() && picture == one(&scene, &settings), "the pictures differ");
    race(4 * 512 * 512, || drop(two(&scene, &settings)), || drop(one(&scene, &settings)))
}

/// A wall of helices that fills a picture of a million rays: 79 by 79 of them against 25 by 25.
fn growth() -> Result<Times> {
    const SPACING: f64 = 3.0;
    let wall = |side: u32| -> Result<(Tracer, Vec<Ray>)> {
        let (mut scene, width) = (Scene::new(), SPACING * f64::from(side));
        for k in 0..side * side {
            let [dx, dz] =
                [k % side, k / side].map(|place| SPACING * (f64::from(place) + 0.5) - width / 2.0);
            let points: Vec<_> = helix().into_iter().map(|[x, y, z]| [x + dx, y, z + dz]).collect();
            scene.add(Tube::new(&points, &[RADIUS; 17])?, Material::default());
        }
        let eye = [0.0, -width / 2.0 / (FIELD_OF_VIEW / 2.0).tan(), 0.0];
        Ok((scene.tracer()?, rays(&Camera::look_at(eye, [0.0; 3], UP, FIELD_OF_VIEW)?, 1024)?))
    };
    let (large, small) = (wall(79)?, wall(25)?);
    let [a, b] = [&large, &small]
        .map(|(tracer, rays)| rays.iter().filter(|ray| tracer.any(ray)).count() as f64);
    ensure!((a / b - 1.0).abs() < 0.02, "{a} rays hit the large wall, and {b} the small one");
    race(large.1.len(), || cast(&large.0, &large.1), || cast(&small.0, &small.1))
}
