//! Python peers, each set installed on first use in a virtual environment under `target/`.

use std::path::PathBuf;
use std::process::Command;

use anyhow::{Result, ensure};
use serde_json::Value;

use crate::peer::Peer;
use crate::row::{Missing, package, scratch};

/// The interpreter of an environment that has these pip requirements.
pub fn with(packages: &[&str]) -> Result<PathBuf> {
    let home = scratch(&packages.join("-").replace(|c: char| !c.is_ascii_alphanumeric(), "-"));
    let python = home.join(if cfg!(windows) { "Scripts/python" } else { "bin/python" });
    let ready = home.join("ready");
    if !ready.exists() {
        eprintln!("installing {} for Python", packages.join(", "));
        let runs = |command: &mut Command| {
            command.stdout(std::io::stderr()).status().is_ok_and(|status| status.success())
        };
        let is_installed = runs(Command::new("python3").args(["-m", "venv"]).arg(&home))
            && runs(Command::new(&python).args(["-m", "pip", "install", "--quiet"]).args(packages));
        ensure!(is_installed, Missing(format!("cannot install {}", packages.join(", "))));
        std::fs::write(ready, "")?;
    }
    Ok(python)
}

/// Starts `python/<script>` on one thread. The task stays in `target/peers`, for trying other
/// settings by hand.
pub fn start(script: &str, packages: &[&str], task: &Value) -> Result<Peer> {
    let mut command = Command::new(with(packages)?);
    command.arg(package().join("python").join(script));
    for variable in
        ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"]
    {
        command.env(variable, "1");
    }
    let task = task.to_string();
    std::fs::write(scratch(script).with_extension("json"), &task)?;
    Peer::start(&mut command, &task)
}
