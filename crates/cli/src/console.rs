//! Standard error: notes, warnings, progress and the final error.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;
use std::time::Duration;

use bladesmith_io::Warnings;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle, WeakProgressBar};

use crate::failure::{Failure, Outcome};

/// What a command tells the user, apart from its result.
pub struct Console {
    /// Readers and writers add to these. They are shown before the next note, bar or error.
    pub warnings: Warnings,
    quiet: bool,
    bar: WeakProgressBar,
}

impl Console {
    pub fn new(quiet: bool) -> Self {
        Self { warnings: Warnings::new(), quiet, bar: WeakProgressBar::new() }
    }

    /// Says something that `--quiet` hides.
    pub fn note(&mut self, message: impl Display) {
        self.show_warnings();
        if !self.quiet {
            self.print(message);
        }
    }

    /// A bar of `steps` steps, which any thread may advance with `inc`. It is drawn only on a
    /// terminal, and goes when it is dropped.
    pub fn progress(&mut self, label: &str, steps: u64) -> ProgressBar {
        self.show_warnings();
        if self.quiet {
            return ProgressBar::hidden();
        }
        let style = ProgressStyle::with_template("{msg} [{bar:30}] {pos}/{len}, {elapsed}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::new(steps)
            .with_style(style.progress_chars("=> "))
            .with_message(label.to_owned())
            .with_finish(ProgressFinish::AndClear);
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(200));
        }
        self.bar = bar.downgrade();
        bar
    }

    /// Shows what is left to show, and gives the exit status.
    pub fn finish(mut self, outcome: Outcome) -> ExitCode {
        self.show_warnings();
        let (message, status) = match outcome {
            Ok(()) | Err(Failure::ClosedPipe) => return ExitCode::SUCCESS,
            Err(Failure::NoResult(message)) => (message, 1),
            Err(Failure::WrongCall(message)) => (message, 2),
        };
        self.print(format_args!("error: {message}"));
        ExitCode::from(status)
    }

    fn show_warnings(&mut self) {
        let warnings = std::mem::take(&mut self.warnings);
        for warning in warnings.iter() {
            self.print(format_args!("warning: {warning}"));
        }
        if warnings.omitted() > 0 {
            self.print(format_args!("warning: {} more are not shown", warnings.omitted()));
        }
    }

    fn print(&self, line: impl Display) {
        // `eprintln!` would panic if standard error were closed, and there is nobody left to tell.
        let print = || drop(writeln!(io::stderr(), "{line}"));
        match self.bar.upgrade() {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }
}
