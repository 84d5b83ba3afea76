//! A trajectory as an SVG plot: three views of the paths, above the energy and the constraint error.

use std::error::Error;
use std::ops::Range;

use bladesmith_dynamics::{Frame, Trajectory};
use plotters::coord::Shift;
use plotters::prelude::*;

use super::{COLORS, likeness};
use crate::{Output, Result};

/// The plotter rounds to whole units, so the picture is drawn this many times its size.
const FINE: u32 = 8;
const SIZE: [u32; 2] = [1200, 700];
const PATHS_HEIGHT: u32 = 410;

/// With more bodies than this, corners and names would be a tangle.
const MOST_DETAILED: usize = COLORS.len();

/// What a history's range grows by, to keep its curves from under the legend.
const LEGEND_ROOM: f64 = 0.4;

const INK: RGBColor = RGBColor(40, 40, 40);

struct Curve {
    label: Option<String>,
    style: ShapeStyle,
    points: Vec<[f64; 2]>,
    marks_start: bool,
}

struct Panel {
    title: &'static str,
    axes: [&'static str; 2],
    ranges: [Range<f64>; 2],
    curves: Vec<Curve>,
}

pub(super) fn write(trajectory: &Trajectory, output: &Output) -> Result<()> {
    let ([width, height], mut text) = (SIZE, String::new());
    draw(trajectory, &mut text).map_err(|cause| output.error(format!("cannot plot: {cause}")))?;
    let size = |scale| format!("width=\"{}\" height=\"{}\"", width * scale, height * scale);
    output.write(|out| out.write_all(text.replacen(&size(FINE), &size(1), 1).as_bytes()))
}

fn draw(trajectory: &Trajectory, text: &mut String) -> Result<(), Box<dyn Error>> {
    let page = SVGBackend::with_string(text, (SIZE[0] * FINE, SIZE[1] * FINE)).into_drawing_area();
    page.fill(&WHITE)?;
    let (top, bottom) = page.split_vertically(PATHS_HEIGHT * FINE);
    let areas = top.split_evenly((1, 3)).into_iter().chain(bottom.split_evenly((1, 3)));
    for (area, panel) in
        areas.zip(paths(trajectory).into_iter().chain(histories(trajectory.frames())))
    {
        panel.draw(&area)?;
    }
    Ok(page.present()?)
}

fn color(index: usize) -> RGBColor {
    let [red, green, blue] = COLORS[index % COLORS.len()];
    RGBColor(red, green, blue)
}

fn bounds(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], x| [low.min(x), high.max(x)])
}

/// A range about the middle of `bounds`, a little wider than `width` and never too thin to label.
fn window([low, high]: [f64; 2], width: f64) -> Range<f64> {
    let middle = low / 2.0 + high / 2.0;
    let half = (0.54 * width).max(1e-9 * middle.abs());
    let half = if half > 1e-200 { half } else { 1.0 };
    middle - half..middle + half
}

/// Each centre of mass, and faintly one corner, which shows how the body turns. The three views
/// have one scale.
fn paths(trajectory: &Trajectory) -> [Panel; 3] {
    let (frames, mut tracks) = (trajectory.frames(), Vec::new());
    let is_detailed = frames[0].poses.len() <= MOST_DETAILED;
    for (index, (_, body)) in trajectory.model().bodies().enumerate() {
        let (frame, corner) = likeness(body);
        let track = |point| -> Vec<_> {
            frames.iter().map(|at| (at.poses[index] * frame).transform_point(point)).collect()
        };
        if is_detailed {
            tracks.insert(
                0,
                (
                    None,
                    color(index).mix(0.3).stroke_width(FINE * 3 / 4),
                    track(corner.map(|x| -x)),
                    false,
                ),
            );
        }
        let label = is_detailed.then(|| printable(body.name()));
        tracks.push((label, color(index).stroke_width(FINE * 3 / 2), track([0.0; 3]), true));
    }
    let extents = [0, 1, 2]
        .map(|axis| bounds(tracks.iter().flat_map(|track| &track.2).map(|point| point[axis])));
    let width = extents.iter().map(|[low, high]| high - low).fold(0.0, f64::max);
    let views =
        [("Paths in x and z", [0, 2]), ("Paths in y and z", [1, 2]), ("Paths in x and y", [0, 1])];
    views.map(|(title, axes)| {
        let curves = tracks.iter().map(|(label, style, points, marks_start)| Curve {
            label: label.clone().filter(|_| axes == views[0].1),
            style: *style,
            points: points.iter().map(|point| axes.map(|axis| point[axis])).collect(),
            marks_start: *marks_start,
        });
        let ranges = axes.map(|axis| window(extents[axis], width));
        Panel {
            title,
            axes: axes.map(|axis| ["x (m)", "y (m)", "z (m)"][axis]),
            ranges,
            curves: curves.collect(),
        }
    })
}

fn histories(frames: &[Frame]) -> [Panel; 3] {
    let curve = |label: Option<&str>, color: RGBColor, value: &dyn Fn(&Frame) -> f64| Curve {
        label: label.map(str::to_owned),
        style: color.stroke_width(FINE),
        points: frames.iter().map(|frame| [frame.time, value(frame)]).collect(),
        marks_start: false,
    };
    let panel = |title, curves: Vec<Curve>| {
        let range = |axis: usize| {
            let extent @ [low, high] =
                bounds(curves.iter().flat_map(|curve| &curve.points).map(|point| point[axis]));
            window(extent, high - low)
        };
        let mut up = range(1);
        if curves.len() > 1 {
            up.end += LEGEND_ROOM * (up.end - up.start);
        }
        Panel { title, axes: ["time (s)", ""], ranges: [range(0), up], curves }
    };
    let energies = vec![
        curve(Some("kinetic"), color(3), &|frame| frame.kinetic_energy),
        curve(Some("potential"), color(2), &|frame| frame.energy - frame.kinetic_energy),
        curve(Some("total"), INK, &|frame| frame.energy),
    ];
    [
        panel("Energy (J)", energies),
        panel(
            "Change in total energy (J)",
            vec![curve(None, INK, &|frame| frame.energy - frames[0].energy)],
        ),
        panel("Constraint error (m)", vec![curve(None, INK, &|frame| frame.constraint_error)]),
    ]
}

/// A name cut to fit a legend, without the characters that XML cannot hold.
fn printable(name: &str) -> String {
    const LONGEST: usize = 28;
    let is_printable = |c: char| !c.is_control() && !matches!(c, '\u{FFFE}' | '\u{FFFF}');
    let shown = name.chars().take(LONGEST).map(|c| if is_printable(c) { c } else { ' ' });
    shown.chain(name.chars().nth(LONGEST).map(|_| '…')).collect()
}

/// The power of ten that an axis is marked in.
fn unit(range: &Range<f64>) -> f64 {
    match range.start.abs().max(range.end.abs()) {
        1e-3..1e6 => 1.0,
        largest => 10.0_f64.powf(largest.log10().floor()),
    }
}

/// A tick's value, to the last digit that matters on an axis of this width.
fn tick(value: f64, range: &Range<f64>) -> String {
    let digits = (2.0 - (range.end - range.start).log10().floor()).max(0.0) as usize;
    // Adding zero turns -0 into 0.
    (format!("{value:.digits$}").parse().unwrap_or(value) + 0.0).to_string()
}

impl Panel {
    fn draw(self, area: &DrawingArea<SVGBackend<'_>, Shift>) -> Result<(), Box<dyn Error>> {
        let [across, up] = self.ranges;
        if !(across.end - across.start + up.end - up.start).is_finite() {
            return Err("the numbers are too large".into());
        }
        // The plotter cannot place ticks among very small numbers, so the axis names their unit.
        let [x_unit, y_unit] = [&across, &up].map(unit);
        let [across, up] = [(across, x_unit), (up, y_unit)]
            .map(|(range, unit)| range.start / unit..range.end / unit);
        let [x_name, y_name] =
            [(self.axes[0], x_unit), (self.axes[1], y_unit)].map(|(name, unit)| {
                if unit == 1.0 { name.to_owned() } else { format!("{name} × {unit:.0e}") }
            });
        let font = |size: u32| ("sans-serif", size * FINE).into_font().color(&INK);
        let (heading, area) = area.split_vertically(28 * FINE);
        heading.draw_text(self.title, &font(18), (70 * FINE as i32, 12 * FINE as i32))?;
        // These sizes leave a square for the paths.
        let mut chart = ChartBuilder::on(&area)
            .margin(6 * FINE)
            .x_label_area_size(46 * FINE)
            .y_label_area_size(64 * FINE)
            .build_cartesian_2d(across.clone(), up.clone())?;
        chart
            .configure_mesh()
            .x_labels(7)
            .y_labels(7)
            .max_light_lines(0)
            .set_all_tick_mark_size(3 * FINE)
            .bold_line_style(INK.mix(0.12).stroke_width(FINE))
            .axis_style(INK.stroke_width(FINE))
            .label_style(font(14))
            .x_label_formatter(&|&x| tick(x, &across))
            .y_label_formatter(&|&y| tick(y, &up))
            .x_desc(x_name)
            .y_desc(y_name)
            .draw()?;
        let has_legend = self.curves.iter().any(|curve| curve.label.is_some());
        for Curve { label, style, points, marks_start } in self.curves {
            let points: Vec<_> =
                points.into_iter().map(|[x, y]| (x / x_unit, y / y_unit)).collect();
            if marks_start {
                chart.draw_series([Circle::new(points[0], 3 * FINE, style.filled())])?;
            }
            let series = chart.draw_series([PathElement::new(points, style)])?;
            if let Some(label) = label {
                let sample =
                    move |(x, y)| PathElement::new([(x, y), (x + 14 * FINE as i32, y)], style);
                series.label(label).legend(sample);
            }
        }
        if has_legend {
            chart
                .configure_series_labels()
                .position(SeriesLabelPosition::UpperRight)
                .margin(4 * FINE)
                .legend_area_size(18 * FINE)
                .background_style(WHITE.mix(0.8))
                .label_font(font(14))
                .draw()?;
        }
        Ok(())
    }
}
