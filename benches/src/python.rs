//! Python peers, each set installed on first use in a virtual environment under `target/`.

use std::process::Command;

use anyhow::{Context, Result};
use serde_json::Value;

use crate::row::{Missing, exchange, package, scratch};

/// Runs `python/<script>` on one thread with `input` as JSON on standard input, and reads JSON from
/// its standard output. `packages` are pip requirements.
pub fn run(script: &str, packages: &[&str], input: &Value) -> Result<Value> {
    let home = scratch(&packages.join("-").replace(|c: char| !c.is_ascii_alphanumeric(), "-"));
    let (python, ready) = (
        home.join(if cfg!(windows) { "Scripts/python" } else { "bin/python" }),
        home.join("ready"),
    );
    if !ready.exists() {
        eprintln!("installing {} for Python", packages.join(", "));
        exchange(Command::new("python3").args(["-m", "venv"]).arg(&home), "")
            .and_then(|_| {
                exchange(
                    Command::new(&python).args(["-m", "pip", "install", "--quiet"]).args(packages),
                    "",
                )
            })
            .map_err(|error| Missing(format!("cannot install {}: {error}", packages.join(", "))))?;
        std::fs::write(ready, "")?;
    }
    let mut command = Command::new(python);
    command.arg(package().join("python").join(script));
    for variable in
        ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"]
    {
        command.env(variable, "1");
    }
    serde_json::from_str(&exchange(&mut command, &input.to_string())?)
        .with_context(|| format!("{script} printed no JSON"))
}
