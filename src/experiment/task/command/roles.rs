//! What a command reads and writes as a generator, a method and a scorer.

use ndarray::{Array1, ArrayD};

use super::exchange::Reply;
use super::pool::{Command, Job};
use crate::experiment::spec::Setting;
use crate::experiment::task::attempt::Attempt;
use crate::experiment::task::traits::{Answer, Arrays, Generator, Scorer};
use crate::recovery::Problem;
use crate::trial::Trial;
use crate::{Error, Result};

impl Generator for Command {
    fn draw(&self, setting: &Setting, seed: u64) -> Result<Trial> {
        let job = Job { input: None, setting, parameters: &Setting::default(), seed };
        self.call(&job, |mut reply, _| {
            let a = reply.matrix("A")?;
            let (b, x) = (reply.entries("b", &[a.nrows()])?, reply.entries("x", &[a.ncols()])?);
            let problem = Problem::new(a, b)?;
            match reply.scalar("noise")? {
                Some(noise) => Trial::new(problem.with_noise(noise)?, x),
                None => Trial::new(problem, x),
            }
        })
    }
}

impl Command {
    /// Runs it as a method, on a trial whose answer has this shape.
    pub(crate) fn solve(
        &self,
        (mut arrays, shape): (Arrays, &[usize]),
        start: Option<&Array1<f64>>,
        (setting, parameters): (&Setting, &Setting),
        seed: u64,
    ) -> Result<Attempt> {
        arrays.extend(start.map(|start| shaped(start, shape)).transpose()?.map(|x| ("start", x)));
        self.call(&Job { input: Some(arrays), setting, parameters, seed }, |mut reply, seconds| {
            let x = reply.entries("x", shape)?;
            let reported = |name| match reply.scalar(name)? {
                Some(value) if !(0.0..1e15).contains(&value) => {
                    Err(Error::invalid(format!("`{name}` cannot be {value}")))
                }
                value => Ok(value),
            };
            let cells = vec![("iterations", reported("iterations")?.map(f64::round).into())];
            Ok(Attempt::new(Some(x), "supplied", reported("seconds")?.or(Some(seconds)), cells))
        })
    }
}

impl Scorer for Command {
    fn score(&self, answer: &Answer) -> Result<Vec<(String, f64)>> {
        let Answer { x, truth, shape, setting, seed, .. } = *answer;
        let mut arrays = (answer.arrays)()?;
        arrays.extend([("x", shaped(x, shape)?), ("truth", shaped(truth, shape)?)]);
        let job = Job { input: Some(arrays), setting, parameters: &Setting::default(), seed };
        self.call(&job, |reply: Reply, _| {
            if reply.0.is_empty() {
                return Err(Error::invalid("its output has no number"));
            }
            let score = |name: &String| Ok((name.clone(), reply.scalar(name)?.unwrap_or(f64::NAN)));
            reply.0.iter().map(|(name, _)| score(name)).collect()
        })
    }
}

fn shaped(entries: &Array1<f64>, shape: &[usize]) -> Result<ArrayD<f64>> {
    ArrayD::from_shape_vec(shape, entries.to_vec()).map_err(|_| {
        Error::invalid(format!("{} entries are not of the shape {shape:?}", entries.len()))
    })
}
