//! `bladesmith average`.

use std::path::PathBuf;

use bladesmith_interp::plain::average;
use bladesmith_io::ObjectsFile;

use crate::arguments::{OutputArgs, number};
use crate::console::Console;
use crate::failure::Outcome;
use crate::objects::{Source, orientation};

/// Average objects of one grade: add them, and project the sum back to an object
#[derive(clap::Args)]
#[command(after_help = "Examples:
  bladesmith average out/circles.json --weights 1,2,2,1
  bladesmith average out/lines.json --unoriented -o line.json")]
pub struct Args {
    /// An objects file
    objects: PathBuf,

    /// One weight for each object; they may be negative [default: all equal]
    #[arg(long, value_name = "W,W,..", value_delimiter = ',', value_parser = number)]
    weights: Option<Vec<f64>>,

    /// First reverse each object that points away from the first
    #[arg(long)]
    unoriented: bool,

    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self, console: &mut Console) -> Outcome {
        let output = self.output.checked_json()?;
        let source = Source::read(self.objects, console)?;
        let object =
            average(&source.objects, self.weights.as_deref(), orientation(self.unoriented))
                .map_err(|error| source.blame(error))?;
        Ok(ObjectsFile::new(vec![object]).write(&output)?)
    }
}
