//! A Delta robot's workspace as an SVG map: two slices through the plate, with the robot drawn in.

use bladesmith_kinematics::{Bend, DeltaPose};
use plotters::prelude::*;

use crate::svg::{self, Area, Axes, Drawn, FINE, INK, font};
use crate::{Output, Result};

const SIZE: [u32; 2] = [1120, 610];
const LEGEND_HEIGHT: u32 = 40;
const CELLS: usize = 160;

const ACCENT: RGBColor = RGBColor(214, 84, 20);
const BANDS: [RGBColor; 5] = [
    RGBColor(226, 236, 245),
    RGBColor(188, 213, 234),
    RGBColor(143, 186, 220),
    RGBColor(96, 154, 203),
    RGBColor(55, 120, 180),
];

/// An SVG map of the positions that a Delta robot can reach: an upright and a level slice through
/// its plate. They are shaded by dexterity, the reciprocal of the Jacobian's condition number in
/// the Frobenius norm.
#[derive(Clone, Copy, Debug)]
pub struct DeltaWorkspaceFile<'a> {
    pose: &'a DeltaPose,
}

impl<'a> DeltaWorkspaceFile<'a> {
    /// The map for the robot of `pose`, with the elbows bent as they are there.
    pub fn new(pose: &'a DeltaPose) -> Self {
        Self { pose }
    }

    /// Writes the SVG.
    ///
    /// # Errors
    /// The name asks for another format, or the write fails.
    pub fn write(&self, output: &Output) -> Result<()> {
        output.expect_format("svg")?;
        svg::write(SIZE, output, |page| draw(self.pose, page))
    }
}

fn draw(pose: &DeltaPose, page: &Area<'_>) -> Drawn {
    let (maps, legend) = page.split_vertically((SIZE[1] - LEGEND_HEIGHT) * FINE);
    let (left, right) = maps.split_horizontally(SIZE[0] / 2 * FINE);
    slice(pose, 2, "Upright slice through the plate", &left)?;
    slice(pose, 1, "Level slice through the plate", &right)?;

    let at = |x: usize, y: i32| (x as i32 * FINE as i32, y * FINE as i32);
    legend.draw_text("Dexterity (0 is singular, 1 is isotropic)", &font(16), at(70, 12))?;
    for (band, color) in BANDS.iter().enumerate() {
        let (x, [from, to]) =
            (380 + 130 * band, [band, band + 1].map(|k| k as f64 / BANDS.len() as f64));
        legend.draw(&Rectangle::new([at(x, 8), at(x + 24, 26)], color.filled()))?;
        legend.draw_text(&format!("{from} to {to}"), &font(16), at(x + 30, 12))?;
    }
    Ok(())
}

/// The band of dexterity at a position, if the robot reaches it.
fn band(pose: &DeltaPose, bends: [Bend; 3], position: [f64; 3]) -> Option<usize> {
    let there = pose.delta().inverse(position, bends).ok()?;
    let norm =
        |matrix: [[f64; 3]; 3]| matrix.as_flattened().iter().fold(0.0, |sum, x| x.hypot(sum));
    let dexterity = match (there.jacobian(), there.inverse_jacobian()) {
        (Ok(forward), Ok(inverse)) => 3.0 / (norm(forward) * norm(inverse)),
        _ => 0.0,
    };
    Some(((dexterity * BANDS.len() as f64) as usize).min(BANDS.len() - 1))
}

/// The slice that has x across and the coordinate `up` upward.
fn slice(pose: &DeltaPose, up: usize, title: &str, area: &Area<'_>) -> Drawn {
    let (delta, bends) = (pose.delta(), pose.bends());
    let widest = delta.base_radius().max(delta.effector_radius());
    let reach = 1.05 * (delta.upper_arm() + delta.forearm().max(widest));
    let axes = Axes::new(["x", ["x", "y", "z"][up]], [-reach..reach, -reach..reach])?;
    let mut chart = axes.chart(title, area)?;

    let edge = |cell: f64| reach * (2.0 * cell / CELLS as f64 - 1.0);
    let corner = |column: usize, row: usize| axes.at([column, row].map(|k| edge(k as f64)));
    for row in 0..CELLS {
        let cell = |column: usize| {
            let mut position = pose.position();
            (position[0], position[up]) = (edge(column as f64 + 0.5), edge(row as f64 + 0.5));
            (column, band(pose, bends, position))
        };
        let cells: Vec<_> = (0..CELLS).map(cell).collect();
        chart.draw_series(cells.chunk_by(|a, b| a.1 == b.1).filter_map(|run| {
            let ((first, band), end) = (run[0], run[0].0 + run.len());
            Some(Rectangle::new([corner(first, row), corner(end, row + 1)], BANDS[band?].filled()))
        }))?;
    }
    axes.draw(&mut chart)?;

    let flat = |points: [[f64; 3]; 3]| points.map(|point| axes.at([point[0], point[up]]));
    let [shoulders, elbows, wrists] = [pose.shoulders(), pose.elbows(), pose.wrists()].map(flat);
    for arm in 0..3 {
        let next = (arm + 1) % 3;
        let path = [shoulders[next], shoulders[arm], elbows[arm], wrists[arm], wrists[next]];
        let bars = path.windows(2).map(|ends| PathElement::new(ends, INK.stroke_width(2 * FINE)));
        chart.draw_series(bars)?;
    }
    let joints = [shoulders, elbows, wrists].concat();
    chart.draw_series(joints.into_iter().map(|at| Circle::new(at, 3 * FINE, ACCENT.filled())))?;
    Ok(())
}
