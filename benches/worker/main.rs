//! ratioprox's side of `make bench`.
//!
//! It answers the requests of `benches/speed/worker.py`, which holds the one clock for both sides. A
//! request is a line of JSON. A reply is a line with the shapes of some arrays, then their entries as
//! little-endian doubles.

mod inputs;
mod jobs;
mod scans;

use std::io::{self, Write};

use ratioprox::ndarray::{ArrayD, arr0};
use serde::Deserialize;

use inputs::Input;
use jobs::{Job, Task};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;
type Arrays = Vec<ArrayD<f64>>;

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Request {
    /// Send the arrays of a seeded problem.
    Draw(Input),
    /// Do what is off the clock, and send the new job's number.
    Prepare(Task),
    /// Run this job so many times.
    Run(usize, usize),
    /// Send what this job last computed.
    Answer(usize),
}

fn main() -> Result<()> {
    if std::env::args().nth(1).as_deref() != Some("serve") {
        eprintln!("Run the benchmarks with `make bench`.");
        return Ok(());
    }
    // Inside the pool, parallel loops start without a hand-over between threads.
    rayon::scope(|_| serve())
}

fn serve() -> Result<()> {
    let mut jobs: Vec<Box<dyn Job>> = Vec::new();
    for line in io::stdin().lines() {
        let reply = match serde_json::from_str(&line?)? {
            Request::Draw(input) => input.arrays()?,
            Request::Prepare(task) => {
                jobs.push(task.prepare()?);
                vec![arr0((jobs.len() - 1) as f64).into_dyn()]
            }
            Request::Run(job, repeats) => {
                (0..repeats).try_for_each(|_| jobs[job].run())?;
                Vec::new()
            }
            Request::Answer(job) => jobs[job].answer(),
        };
        send(&reply)?;
    }
    Ok(())
}

fn send(arrays: &Arrays) -> Result<()> {
    let shapes: Vec<&[usize]> = arrays.iter().map(ArrayD::shape).collect();
    let mut bytes = serde_json::to_vec(&shapes)?;
    bytes.push(b'\n');
    bytes.extend(arrays.iter().flatten().flat_map(|entry| entry.to_le_bytes()));
    let mut stdout = io::stdout().lock();
    stdout.write_all(&bytes)?;
    Ok(stdout.flush()?)
}
