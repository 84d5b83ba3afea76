//! `bladesmith cast`.

use std::path::PathBuf;

use bladesmith_io::RaysFile;
use bladesmith_io::json::Value;
use bladesmith_raytrace::Hit;

use crate::arguments::{OutputArgs, open};
use crate::console::Console;
use crate::failure::Outcome;
use crate::scene::{IntersectorArgs, SceneArgs};

/// Find where rays first hit a scene, an objects file, a mesh or an SWC neuron
#[derive(clap::Args)]
#[command(after_help = "Examples:
  bladesmith cast out/horn.json out/rays.json
  bladesmith cast out/neuron.swc out/rays.json -o hits.json")]
pub struct Args {
    #[command(flatten)]
    scene: SceneArgs,

    /// A file of {"rays": [{"origin": [X, Y, Z], "direction": [X, Y, Z]}]}
    rays: PathBuf,

    #[command(flatten)]
    intersector: IntersectorArgs,

    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self, console: &mut Console) -> Outcome {
        let output = self.output.checked_json()?;
        let mut file = self.scene.read(console)?;
        let rays = RaysFile::read(&open(&self.rays)?, &mut console.warnings)?;
        let rays = rays.rays();
        file.scene_mut().set_intersector(self.intersector.chosen());

        let bar = console.progress("casting", rays.len() as u64);
        let tracer = file.scene().tracer().map_err(|error| self.scene.blame(error))?;
        let record = |hit: Hit| {
            let always = [
                ("distance", hit.distance().into()),
                ("point", hit.point().into()),
                ("normal", hit.normal().map(|x| x + 0.0).into()),
                ("t", hit.t().into()),
            ];
            let figure =
                file.place_of(hit.figure()).map(|(list, index)| format!("{list}[{index}]"));
            let figure = figure.map(|place| ("figure", Value::Text(place)));
            Value::object(
                always
                    .into_iter()
                    .chain(figure)
                    .chain(hit.triangle().map(|k| ("triangle", k.into()))),
            )
        };
        let batches = rays.chunks(1 << 16).inspect(|batch| bar.inc(batch.len() as u64));
        let hits = batches
            .flat_map(|batch| tracer.nearest_each(batch))
            .map(|hit| hit.map(record))
            .collect();
        bar.finish_and_clear();
        Ok(Value::object([("hits", hits)]).write(&output)?)
    }
}
