//! `cargo xtask bench [FILTER] [--json]`: each benchmark beside its peer, in one run.

mod python;
mod row;
mod rows;

use std::process::ExitCode;

use row::{Missing, Row};
use serde_json::json;

fn main() -> ExitCode {
    let (flags, filters): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|word| word == "--json");
    let is_chosen = |row: &Row| filters.iter().all(|filter| row.name.contains(filter));
    let chosen: Vec<_> = rows::all().filter(|row| is_chosen(row)).collect();
    if chosen.is_empty() {
        let names: Vec<_> = rows::all().map(|row| row.name).collect();
        eprintln!(
            "error: no row's name contains `{}`; the rows are {}",
            filters.join(" "),
            names.join(", ")
        );
        return ExitCode::FAILURE;
    }
    let (is_table, mut records, mut status) = (flags.is_empty(), Vec::new(), ExitCode::SUCCESS);
    if is_table {
        println!(
            "| {:22} | {:>12} | {:44} | {:>12} | {:>8} | {:12} |",
            "row", "ns", "peer", "peer ns", "speed", "target"
        );
        println!("|{:-<24}|{:->14}|{:-<46}|{:->14}|{:->10}|{:-<14}|", "", ":", "", ":", ":", "");
    }
    for Row { name, peer, target, run } in chosen {
        match run() {
            Ok([ns, peer_ns]) if is_table => {
                let speed = peer_ns / ns;
                let verdict = target.map_or(String::new(), |target| {
                    format!("{target}x{}", if speed < target { " missed" } else { "" })
                });
                let [ns, peer_ns, speed] = [ns, peer_ns, speed].map(three_digits);
                println!(
                    "| {name:22} | {ns:>12} | {peer:44} | {peer_ns:>12} | {speed:>7}x | {verdict:12} |"
                );
            }
            Ok([ns, peer_ns]) => {
                records.push(json!({"name": name, "ns": ns, "peer": peer, "peer_ns": peer_ns}))
            }
            Err(error) => {
                let is_missing = error.is::<Missing>();
                let note =
                    format!("{}: {error:#}", if is_missing { "peer missing" } else { "failed" });
                if !is_missing {
                    status = ExitCode::FAILURE;
                }
                if is_table {
                    println!("| {name:22} | {:12} | {peer:44} | {note} | | |", "");
                }
                records.push(
                    json!({"name": name, "ns": null, "peer": peer, "peer_ns": null, "note": note}),
                );
            }
        }
    }
    if !is_table {
        println!("{:#}", json!(records));
    }
    status
}

fn three_digits(value: f64) -> String {
    format!("{value:.*}", (2.0 - value.log10().floor()).clamp(0.0, 6.0) as usize)
}
