//! MRI and CT: how a trial is drawn, reconstructed and scored.

use ndarray::{Array1, Array2, ArrayView2, arr0};

use crate::error::unknown_name;
use crate::experiment::rows::Cells;
use crate::experiment::spec::{At, Checked, Knowledge, Method, Mistake, Setting, Source, Step};
use crate::experiment::task::attempt::Attempt;
use crate::experiment::task::inputs::{Data, Inputs, scene};
use crate::experiment::task::interface::{Arrays, Context, Task, TaskKind};
use crate::experiment::task::parameters::build;
use crate::imaging::reconstruction::{self, Reconstructor};
use crate::metrics::{Metric, relative_error};
use crate::random::Rng;
use crate::trial::{Phantom, ScanNoise, ScanTrial, Scanner};
use crate::{Error, Result};

const DEFAULT_SIZE: usize = 128;
const SIZES: std::ops::RangeInclusive<usize> = 16..=2048;
/// Data come from a finer grid than the answer's, unless a spec says otherwise.
const DEFAULT_FINENESS: usize = 2;
const MOST_FINENESS: usize = 8;
const MOST_VIEWS: usize = 10_000;

pub(super) struct Scans;

impl TaskKind for Scans {
    fn check_setting(&self, context: Context, setting: &Setting) -> Checked {
        Design::of(context.inputs, setting).map(drop)
    }

    fn check_method(&self, context: Context, step: &Step) -> Checked {
        reconstructor(context, step).map(drop)
    }

    fn draw<'a>(
        &self,
        context: Context<'a>,
        setting: &'a Setting,
        index: usize,
    ) -> Result<Box<dyn Task + 'a>> {
        let Design { file, side, fineness, scanner, noise } = Design::of(context.inputs, setting)?;
        // Trial k shows the same object to every scanner.
        let name = setting.text("image");
        let rng = &mut Rng::for_trial(context.seed, name, index as u64);
        let object = match (file, scene(name)) {
            (Some(pixels), _) => pixels / 255.0,
            (_, Some(scene)) => scene.draw((side, side), rng.below(1 << 31) as u64) / 255.0,
            _ => Phantom::named(name, rng)?.draw(side),
        };
        let rng = &mut Rng::for_trial(context.seed, &setting.to_string(), index as u64);
        let trial = ScanTrial::new(object.view(), fineness, scanner, noise, rng)?;
        Ok(Box::new(Scan { context, noise: setting.noise(), trial }))
    }
}

/// What a setting says.
struct Design<'a> {
    file: Option<&'a Array2<f64>>,
    /// Of a generated object, on the fine grid.
    side: usize,
    fineness: usize,
    scanner: Scanner,
    noise: ScanNoise,
}

impl<'a> Design<'a> {
    fn of(inputs: &'a Inputs, setting: &Setting) -> Checked<Self> {
        let count = |key| setting.get(key).count();
        let size = count("size").unwrap_or(DEFAULT_SIZE);
        let fineness = count("fineness").unwrap_or(DEFAULT_FINENESS);
        let file = match inputs.get(setting.text("image")) {
            Some(Data::Pixels(pixels)) => Some(&**pixels),
            _ => None,
        };
        require(
            SIZES.contains(&size),
            "size",
            format!("be from {} to {}", SIZES.start(), SIZES.end()),
        )?;
        require(
            (1..=MOST_FINENESS).contains(&fineness),
            "fineness",
            format!("be from 1 to {MOST_FINENESS}"),
        )?;
        let divides = |pixels: &Array2<f64>| pixels.shape().iter().all(|side| side % fineness == 0);
        require(file.is_none_or(divides), "fineness", "divide both sides of the image")?;
        require(setting.noise() >= 0.0, "noise", "not be negative")?;
        let noise = match setting.get("photons").number() {
            Some(photons) => {
                require((1.0..=1e15).contains(&photons), "photons", "be from 1 to 1e15")?;
                require(setting.noise() == 0.0, "noise", "be 0 where photons are counted")?;
                ScanNoise::Photons(photons)
            }
            None => ScanNoise::Gaussian(setting.noise()),
        };
        Ok(Self { file, side: size * fineness, fineness, scanner: scanner(setting)?, noise })
    }
}

fn scanner(setting: &Setting) -> Checked<Scanner> {
    let (name, number) = (setting.text("scanner"), |key| setting.get(key).number());
    let count = |key| {
        let count = setting.get(key).count().filter(|count| (1..=MOST_VIEWS).contains(count));
        count.ok_or_else(|| {
            Mistake::new(&[key], format!("`{name}` needs `{key}` from 1 to {MOST_VIEWS}"))
        })
    };
    let (share, arc) = (number("share").unwrap_or(0.0), number("arc"));
    require(arc.is_none_or(|arc| arc > 0.0 && arc <= 360.0), "arc", "be above 0 and at most 360")?;
    let (scanner, keys): (_, &[&str]) = match name {
        "radial" => (Scanner::Radial(count("lines")?), &["lines"]),
        "random" => {
            require(share > 0.0 && share <= 1.0, "share", "be above 0 and at most 1")?;
            (Scanner::Random(share), &["share"])
        }
        "parallel" => {
            (Scanner::Parallel(count("views")?, arc.unwrap_or(180.0)), &["views", "arc", "photons"])
        }
        "fan" => {
            (Scanner::Fan(count("views")?, arc.unwrap_or(360.0)), &["views", "arc", "photons"])
        }
        _ => {
            let known = ["radial", "random", "parallel", "fan"];
            return Err(unknown_name("scanner", name, &known)).at(&["scanner"]);
        }
    };
    for key in ["lines", "share", "views", "arc", "photons"] {
        require(
            number(key).is_none() || keys.contains(&key),
            key,
            format!("be left out with `{name}`"),
        )?;
    }
    Ok(scanner)
}

fn require(holds: bool, key: &str, rule: impl AsRef<str>) -> Checked {
    if holds {
        Ok(())
    } else {
        Err(Mistake::new(&[key], format!("`{key}` must {}", rule.as_ref())))
    }
}

fn reconstructor(context: Context, step: &Step) -> Checked<Box<dyn Reconstructor>> {
    if step.method.source != Source::Builtin {
        return Err(
            Error::invalid("an experiment on scans takes built-in methods and commands").into()
        );
    }
    build(reconstruction::methods(), context, step)
}

struct Scan<'a> {
    context: Context<'a>,
    noise: f64,
    trial: ScanTrial,
}

impl Task for Scan<'_> {
    fn shape(&self) -> Vec<usize> {
        self.trial.truth.shape().into()
    }

    fn truth(&self) -> Array1<f64> {
        self.trial.truth.iter().copied().collect()
    }

    fn arrays(&self) -> Result<Arrays> {
        Ok([self.trial.arrays(), vec![("noise", arr0(self.noise).into_dyn())]].concat())
    }

    fn solve(&self, step: &Step, _: Option<Array1<f64>>) -> Result<Attempt> {
        let mut problem = self.trial.problem.clone();
        if step.method.knows == Some(Knowledge::Noise) {
            problem = problem.with_noise(self.noise)?;
        }
        let answer = reconstructor(self.context, step)?.reconstruct(&problem)?;
        let cells: Cells = vec![
            ("iterations", answer.iterations.into()),
            ("lambda", answer.lambda.into()),
            ("note", answer.chosen.as_deref().into()),
        ];
        let pixels = Array1::from_iter(answer.picture());
        Ok(Attempt::new(Some(pixels), answer.status.as_str(), Some(answer.seconds), cells))
    }

    fn score(&self, _: &Method, answer: &Array1<f64>) -> Result<Cells> {
        let truth = self.trial.truth.view();
        let image = answer.view().into_shape_with_order(truth.dim());
        let image = image.map_err(|_| Error::invalid("the answer is not of the image's size"))?;
        let mut cells: Cells =
            vec![("relative_error", relative_error(answer, &self.truth()).into())];
        for (name, _) in self.context.spec.score_columns() {
            let score = Metric::named(name).of_image(image, truth, 1.0).transpose()?;
            // An exact answer has an infinite PSNR, of which no mean could be taken.
            cells.extend(score.map(|score| (name, score.min(400.0).into())));
        }
        Ok(cells)
    }

    fn pictures(&self) -> Option<[Array2<u8>; 2]> {
        let direct = reconstruction::Direct.reconstruct(&self.trial.problem).ok()?;
        Some([grey(self.trial.truth.view()), grey(direct.picture().view())])
    }

    fn picture_of(&self, answer: &Array1<f64>) -> Option<Array2<u8>> {
        answer.view().into_shape_with_order(self.trial.truth.dim()).ok().map(grey)
    }
}

fn grey(image: ArrayView2<f64>) -> Array2<u8> {
    image.mapv(|value| (255.0 * value).round() as u8)
}
