//! `bladesmith rotor`.

use std::path::PathBuf;

use bladesmith_interp::plain::{rotor_between, trs_rotor};
use bladesmith_io::{Place, RotorFile};

use crate::arguments::OutputArgs;
use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::objects::Source;

/// Find the rotor that takes the first object of a file to the second
///
/// Both must have one grade: a line may pair with a circle, and a plane with a sphere. Two points,
/// lines or planes give a rigid motion. `transform --rotor` applies the result.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  bladesmith rotor out/circles.json -o rotor.json
  bladesmith rotor out/circles.json --trs")]
pub struct Args {
    /// An objects file with two objects
    objects: PathBuf,

    /// Between two rounds, only translate, rotate and scale
    #[arg(long)]
    trs: bool,

    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self, console: &mut Console) -> Outcome {
        let output = self.output.checked_json()?;
        let source = Source::read(self.objects, console)?;
        let count = source.objects.len();
        let [from, to, ..] = &source.objects[..] else {
            let cause = format_args!("a rotor needs two objects, but the file has {count}");
            return Err(Failure::in_file(&source.path, cause));
        };
        if count > 2 {
            let message = format!("only the first two of its {count} objects are used");
            console.warnings.push(&source.path, Place::File, message);
        }
        let rotor = if self.trs { trs_rotor(from, to) } else { rotor_between(from, to) };
        Ok(RotorFile::new(rotor.map_err(|error| source.blame(error))?).write(&output)?)
    }
}
