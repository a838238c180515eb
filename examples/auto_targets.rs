//! Measures `auto` and its rivals on fresh seeded problems.
//!
//! ```text
//! cargo run --release --no-default-features --example auto_targets -- GROUP [TRIALS] [SEED]
//! ```
//!
//! The groups are `hard`, `figure3`, `table2` and `table3`.

use std::time::Instant;

use ratioprox::metrics::{SUCCESS_THRESHOLD, distance, relative_error};
use ratioprox::recovery::{Parameters, Problem, Solution, solver};
use ratioprox::trial::{Design, Trial};
use ratioprox::{Error, Result, Status};

const HARD: [(f64, f64, usize); 5] =
    [(1., 1., 14), (10., 1., 18), (10., 3., 18), (10., 3., 22), (20., 3., 22)];
const RIVALS: [(&str, bool); 7] = [
    ("l1", false),
    ("l-a1", false),
    ("d-qp", false),
    ("h2-apg", false),
    ("h2-apg", true),
    ("h2-admm", false),
    ("h2-admm", true),
];

/// The answer, and the milliseconds that it took from a cold start.
fn run(name: &str, parameters: &Parameters, problem: &Problem) -> Result<(Solution, f64)> {
    let (method, clock) = (solver(name, parameters)?, Instant::now());
    Ok((method.solve(&problem.fresh())?, 1e3 * clock.elapsed().as_secs_f64()))
}

fn plain(name: &str, problem: &Problem) -> Result<(Solution, f64)> {
    run(name, &Parameters::default(), problem)
}

fn weighted(lambda: f64, rescale: bool) -> Parameters {
    let mut parameters = Parameters::default();
    (parameters.lambda, parameters.rescale) = (Some(lambda), rescale);
    parameters
}

fn untold(trial: &Trial) -> Result<Problem> {
    Problem::new(trial.problem.operator().clone(), trial.problem.b().to_owned())
}

fn succeeded(solution: &Solution, trial: &Trial) -> bool {
    relative_error(&solution.x, &trial.truth) <= SUCCESS_THRESHOLD
}

fn dct(e: f64, d: f64, s: usize) -> Design {
    Design::dct(64, 1024, e).range(d).sparsity(s)
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

struct Study {
    trials: u64,
    seed: u64,
}

impl Study {
    fn draw(
        &self,
        designs: impl IntoIterator<Item = Design>,
    ) -> impl Iterator<Item = Result<Trial>> {
        let Self { trials, seed } = *self;
        designs
            .into_iter()
            .flat_map(move |design| (0..trials).map(move |index| design.trial(seed, index)))
    }

    fn hard(&self) -> Result<()> {
        let ablations = [
            "auto-no-ratio",
            "auto-no-search",
            "auto-no-restarts",
            "auto-ratio-only",
            "auto-l1-only",
        ];
        let whole = [("auto", true), ("auto", false), ("l-a1", true)];
        for (name, told) in whole.into_iter().chain(ablations.map(|name| (name, true))) {
            let (mut successes, mut times) = (0.0, Vec::new());
            for trial in self.draw(HARD.map(|(e, d, s)| dct(e, d, s))) {
                let trial = trial?;
                let (solution, time) =
                    plain(name, &if told { trial.problem.clone() } else { untold(&trial)? })?;
                successes += f64::from(succeeded(&solution, &trial));
                times.push(time);
            }
            let (rate, label) =
                (successes / times.len() as f64, if told { "" } else { ", no level" });
            println!("{name}{label}: success {rate:.2}, median {:.1} ms", median(times));
        }
        Ok(())
    }

    /// The rivals run only where `auto` fails, since only there can they be ahead.
    fn figure3(&self) -> Result<()> {
        let (mut solved, mut certified, mut wrong, mut beaten, mut times) =
            (0, 0, 0, 0, Vec::new());
        for (e, d) in [1.0, 10.0, 20.0].into_iter().flat_map(|e| [0.0, 1.0, 5.0].map(|d| (e, d))) {
            for trial in self.draw([2, 6, 10, 14, 18, 22].map(|s| dct(e, d, s))) {
                let trial = trial?;
                let (solution, time) = plain("auto", &trial.problem)?;
                let (right, sure) =
                    (succeeded(&solution, &trial), solution.status == Status::Certified);
                solved += usize::from(right);
                certified += usize::from(sure);
                wrong += usize::from(sure && relative_error(&solution.x, &trial.truth) > 1e-6);
                times.push(time);
                for (name, rescale) in RIVALS.into_iter().filter(|_| !right) {
                    let parameters = if name.starts_with("h2") {
                        weighted(1e-4, rescale)
                    } else {
                        Parameters::default()
                    };
                    if succeeded(&run(name, &parameters, &trial.problem)?.0, &trial) {
                        println!("beaten by {name} at E = {e}, D = {d}");
                        beaten += 1;
                        break;
                    }
                }
            }
        }
        let (count, longest) = (times.len(), times.iter().copied().fold(0.0, f64::max));
        println!(
            "{solved} of {count} solved, {certified} certified, {wrong} of them wrongly, {beaten} solved by a rival alone"
        );
        println!(
            "mean {:.0} ms, longest {longest:.0} ms",
            times.iter().sum::<f64>() / count as f64
        );
        Ok(())
    }

    fn table2(&self) -> Result<()> {
        let cells = [1.0, 5.0, 15.0].into_iter().flat_map(|e| [2.0, 3.0].map(|d| (e, d)));
        let designs = cells.flat_map(|(e, d)| [4, 8, 12].map(|s| dct(e, d, s).noise(0.01)));
        let (mut near, mut count) = ([0, 0], 0);
        for trial in self.draw(designs) {
            let trial = trial?;
            let oracle = distance(&trial.oracle(), &trial.truth);
            for (near, (problem, factor)) in
                near.iter_mut().zip([(trial.problem.clone(), 1.2), (untold(&trial)?, 1.5)])
            {
                *near += usize::from(
                    distance(&plain("auto", &problem)?.0.x, &trial.truth) <= factor * oracle,
                );
            }
            count += 1;
        }
        println!(
            "of {count}: {} within 1.2 of the oracle with the level, {} within 1.5 without",
            near[0], near[1]
        );
        Ok(())
    }

    fn table3(&self) -> Result<()> {
        for m in [238, 250, 276, 300] {
            let mut errors = [0.0; 3];
            for trial in self.draw([Design::orthonormal(m, 512).sparsity(100).noise(0.1)]) {
                let trial = trial?;
                let rival = run("l1-l2", &weighted(0.08, false), &trial.problem)?;
                let runs =
                    [plain("auto", &trial.problem)?, plain("auto", &untold(&trial)?)?, rival];
                for (error, (solution, _)) in errors.iter_mut().zip(runs) {
                    *error += distance(&solution.x, &trial.truth) / self.trials as f64;
                }
            }
            println!("m = {m}: mean errors of auto, auto with no level and l1-l2: {errors:.2?}");
        }
        Ok(())
    }
}

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let number = |place: usize, default: u64| match arguments.get(place).map(|text| text.parse()) {
        Some(Ok(0) | Err(_)) => {
            Err(Error::invalid("TRIALS and SEED must be positive whole numbers"))
        }
        given => Ok(given.and_then(Result::ok).unwrap_or(default)),
    };
    let study = Study { trials: number(1, 20)?, seed: number(2, 77)? };
    match arguments.first().map_or("", String::as_str) {
        "hard" => study.hard(),
        "figure3" => study.figure3(),
        "table2" => study.table2(),
        "table3" => study.table3(),
        _ => Err(Error::invalid("choose hard, figure3, table2 or table3")),
    }
}
