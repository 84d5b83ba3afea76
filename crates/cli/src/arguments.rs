//! Arguments and kinds of value that commands share.

use std::path::PathBuf;

use bladesmith_io::{Encoding, MeshFormat, Output};

use crate::failure::{Failure, Outcome};

/// `-o FILE`.
#[derive(clap::Args)]
pub struct OutputArgs {
    /// Write to this file, in the format of its extension [default: JSON on standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl OutputArgs {
    pub fn output(&self) -> Output {
        let path = self.output.as_ref().filter(|path| path.as_os_str() != "-");
        path.map_or_else(Output::stdout, Output::file)
    }

    /// For a result that is always JSON: checks the name before the work is done.
    pub fn checked_json(&self) -> Outcome<Output> {
        let output = self.output();
        if matches!(output.extension().as_str(), "json" | "") {
            return Ok(output);
        }
        let name = output.name().display();
        Err(Failure::WrongCall(format!("{name}: the result is JSON; the name should end in .json")))
    }
}

/// `-o FILE` and `--encoding`, for a result that may be a mesh.
#[derive(clap::Args)]
pub struct MeshOutputArgs {
    #[command(flatten)]
    file: OutputArgs,

    /// How STL or PLY is stored [default: as the input if the format is the same, else binary]
    #[arg(long)]
    encoding: Option<EncodingName>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum EncodingName {
    #[value(alias = "ascii")]
    Text,
    Binary,
    BinaryBigEndian,
}

impl MeshOutputArgs {
    /// Checks the choice, so that a mistake shows before the work is done.
    pub fn checked(&self) -> Outcome<(Output, Encoding)> {
        let output = self.file.output();
        let encoding = self.encoding.map_or(Encoding::Auto, |name| match name {
            EncodingName::Text => Encoding::Text,
            EncodingName::Binary => Encoding::Binary,
            EncodingName::BinaryBigEndian => Encoding::BinaryBigEndian,
        });
        MeshFormat::of_output(&output, encoding)
            .map_err(|error| Failure::WrongCall(error.to_string()))?;
        Ok((output, encoding))
    }
}

/// Parses one finite number.
pub fn number(text: &str) -> Result<f64, String> {
    let text = text.trim();
    match text.replace('\u{2212}', "-").parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(value),
        _ if text.is_empty() => Err("a number is missing".to_owned()),
        _ => Err(format!("`{text}` is not a finite number")),
    }
}

/// Parses `N` finite numbers separated by commas.
pub fn numbers<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let values: Vec<f64> = text.split(',').map(number).collect::<Result<_, _>>()?;
    let found = values.len();
    values
        .try_into()
        .map_err(|_| format!("expected {N} numbers with commas between them, found {found}"))
}
