//! What the SVG plots share: the page, the type and the axes.

use std::error::Error;
use std::ops::Range;

use plotters::coord::Shift;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

use crate::{Output, Result};

/// The plotter rounds to whole units, so a picture is drawn this many times its size.
pub(crate) const FINE: u32 = 8;

pub(crate) const INK: RGBColor = RGBColor(40, 40, 40);

pub(crate) type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub(crate) type Drawn<T = ()> = Result<T, Box<dyn Error>>;
type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

pub(crate) fn font(size: u32) -> TextStyle<'static> {
    ("sans-serif", size * FINE).into_font().color(&INK)
}

/// Has `draw` fill a white page of this many pixels, and writes it.
pub(crate) fn write(
    [width, height]: [u32; 2],
    output: &Output,
    draw: impl FnOnce(&Area<'_>) -> Drawn,
) -> Result<()> {
    let mut text = String::new();
    let fill = |text| -> Drawn {
        let page = SVGBackend::with_string(text, (width * FINE, height * FINE)).into_drawing_area();
        page.fill(&WHITE)?;
        draw(&page)?;
        Ok(page.present()?)
    };
    fill(&mut text).map_err(|cause| output.error(format!("cannot plot: {cause}")))?;
    // Smoothed edges would leave hairlines between rectangles that touch.
    let text = text.replace("<rect ", "<rect shape-rendering=\"crispEdges\" ");
    let size = |scale| format!("width=\"{}\" height=\"{}\"", width * scale, height * scale);
    output.write(|out| out.write_all(text.replacen(&size(FINE), &size(1), 1).as_bytes()))
}

/// Two axes. The plotter cannot place ticks among very small or very large numbers, so each is
/// marked in a power of ten, which its name states.
pub(crate) struct Axes {
    names: [String; 2],
    units: [f64; 2],
    ranges: [Range<f64>; 2],
}

impl Axes {
    pub fn new(names: [&str; 2], ranges: [Range<f64>; 2]) -> Drawn<Self> {
        if !ranges.iter().all(|range| (range.end - range.start).is_finite()) {
            return Err("the numbers are too large".into());
        }
        let units = ranges.each_ref().map(|range| match range.start.abs().max(range.end.abs()) {
            1e-3..1e6 => 1.0,
            largest => 10.0_f64.powf(largest.log10().floor()),
        });
        let name = |axis: usize| match units[axis] {
            1.0 => names[axis].to_owned(),
            unit => format!("{} × {unit:.0e}", names[axis]),
        };
        let range = |axis: usize| ranges[axis].start / units[axis]..ranges[axis].end / units[axis];
        Ok(Self { names: [0, 1].map(name), units, ranges: [0, 1].map(range) })
    }

    /// A point in the units of the axes.
    pub fn at(&self, [x, y]: [f64; 2]) -> (f64, f64) {
        (x / self.units[0], y / self.units[1])
    }

    /// An empty chart under a title. It is square in an area that is 10 pixels higher than wide.
    pub fn chart<'a, 'b>(&self, title: &str, area: &Area<'b>) -> Drawn<Chart<'a, 'b>> {
        let (heading, area) = area.split_vertically(30 * FINE);
        heading.draw_text(title, &font(18), (70 * FINE as i32, 12 * FINE as i32))?;
        Ok(ChartBuilder::on(&area)
            .margin(6 * FINE)
            .x_label_area_size(44 * FINE)
            .y_label_area_size(64 * FINE)
            .build_cartesian_2d(self.ranges[0].clone(), self.ranges[1].clone())?)
    }

    /// Draws the axes and their grid over what the chart has so far.
    pub fn draw(&self, chart: &mut Chart<'_, '_>) -> Drawn {
        Ok(chart
            .configure_mesh()
            .x_labels(7)
            .y_labels(7)
            .max_light_lines(0)
            .set_all_tick_mark_size(3 * FINE)
            .bold_line_style(INK.mix(0.12).stroke_width(FINE))
            .axis_style(INK.stroke_width(FINE))
            .label_style(font(14))
            .x_label_formatter(&|&x| tick(x, &self.ranges[0]))
            .y_label_formatter(&|&y| tick(y, &self.ranges[1]))
            .x_desc(&self.names[0])
            .y_desc(&self.names[1])
            .draw()?)
    }
}

/// A tick's value, to the last digit that matters on an axis of this width.
fn tick(value: f64, range: &Range<f64>) -> String {
    let digits = (2.0 - (range.end - range.start).log10().floor()).max(0.0) as usize;
    // Adding zero turns -0 into 0.
    (format!("{value:.digits$}").parse().unwrap_or(value) + 0.0).to_string()
}
