//! Peers in other processes, which stay running so that they can take turns with us.
//!
//! A peer reads its task from one line, and answers with one line of JSON: the results of each of
//! its variants by name, or `{"missing": cause}`. To each further line, `CALLS SAMPLES VARIANT`, it
//! answers with the nanoseconds of that many samples. `python/serve.py`, `c/serve.h` and
//! `timing::serve` are that end of the exchange.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::race::Side;
use crate::row::{Missing, package, scratch};

pub struct Peer {
    process: RefCell<Process>,
    /// The results of each variant.
    pub results: BTreeMap<String, Value>,
}

impl Peer {
    /// Starts a program and gives it its task, which must be one line.
    pub fn start(command: &mut Command, task: &str) -> Result<Self> {
        let name = Path::new(command.get_program()).display().to_string();
        let mut child = (command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn())
            .with_context(|| format!("cannot run {name}"))?;
        let answers = BufReader::new(child.stdout.take().context("no standard output")?);
        let mut process = Process { name, child, answers };
        let results: BTreeMap<String, Value> = serde_json::from_str(&process.ask(task)?)
            .with_context(|| format!("{} printed no JSON", process.name))?;
        match results.get("missing").and_then(Value::as_str) {
            Some(cause) => Err(Missing(cause.to_owned()).into()),
            None => Ok(Self { process: RefCell::new(process), results }),
        }
    }

    /// A side for each variant.
    pub fn sides(&self) -> impl Iterator<Item = Side<'_>> {
        self.results.keys().map(|variant| self.side(variant))
    }

    pub fn side<'a>(&'a self, variant: &'a str) -> Side<'a> {
        let sampler = move |calls, count| {
            let answer = self.process.borrow_mut().ask(&format!("{calls} {count} {variant}"))?;
            let times: Vec<f64> =
                answer.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
            ensure!(times.len() == count as usize, "`{variant}` gave too few times");
            Ok(times)
        };
        Side::new(sampler).named(variant)
    }
}

struct Process {
    name: String,
    child: Child,
    answers: BufReader<ChildStdout>,
}

impl Process {
    fn ask(&mut self, line: &str) -> Result<String> {
        let (input, mut answer) = (self.child.stdin.as_mut().context("no input")?, String::new());
        let is_heard = input.write_all(format!("{line}\n").as_bytes()).is_ok();
        ensure!(is_heard && self.answers.read_line(&mut answer)? > 0, "{} failed", self.name);
        Ok(answer)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        _ = self.child.wait();
    }
}

/// Builds `c/<source>` into `target/peers`, unless it was last built from the same text and flags.
/// The flags come after the source, so they may name libraries.
pub fn compiled(compiler: &str, source: &str, flags: &[String]) -> Result<PathBuf> {
    let folder = package().join("c");
    let stem = source.split('.').next().unwrap_or(source);
    let program = scratch(&format!("{stem}-{compiler}"));
    let stamp = scratch(&format!("{stem}-{compiler}.stamp"));
    let text = |name: &str| std::fs::read_to_string(folder.join(name));
    let recipe = [flags.join(" "), text(source)?, text("serve.h")?].join("\n");
    if !program.exists() || std::fs::read_to_string(&stamp).ok().as_ref() != Some(&recipe) {
        eprintln!("compiling {source} with {compiler}");
        std::fs::create_dir_all(scratch(""))?;
        let mut command = Command::new(compiler);
        command.arg(folder.join(source)).args(flags).arg("-o").arg(&program);
        ensure!(command.status()?.success(), "{compiler} cannot build {source}");
        std::fs::write(stamp, recipe)?;
    }
    Ok(program)
}

/// Whether the compiler is installed, and finds this header in its usual folders.
pub fn finds_header(compiler: &str, header: &str) -> bool {
    let mut command = Command::new(compiler);
    command.args(["-x", "c", "-M", "-include", header, "-"]).stdin(Stdio::null());
    command.output().is_ok_and(|output| output.status.success())
}
