//! From a setting to the design of its trials.

use crate::error::unknown_name;
use crate::experiment::spec::{At, Checked, Mistake, Setting};
use crate::experiment::task::inputs::{Data, Inputs};
use crate::trial::Design;

/// How fast a compressible signal's entries fall off, unless `decay` says.
const DEFAULT_DECAY: f64 = 1.5;

pub(super) fn design(inputs: &Inputs, setting: &Setting) -> Checked<Design> {
    let design = with_entries(matrix(inputs, setting)?, setting)?;
    let number = |key| setting.get(key).number();
    let design = design.noise(setting.noise()).outliers(number("outliers").unwrap_or(0.0));
    let design = number("snr_db").into_iter().fold(design, Design::snr_db);
    let design = number("tails").into_iter().fold(design, Design::heavy_tails);
    let design = setting.get("vectors").count().into_iter().fold(design, Design::vectors);
    let design = match setting.get("numbers").text().unwrap_or("real") {
        "real" => design,
        "complex" => design.complex(),
        other => {
            return Err(unknown_name("kind of numbers", other, &["real", "complex"]))
                .at(&["numbers"]);
        }
    };
    design.check()?;
    Ok(design)
}

fn matrix(inputs: &Inputs, setting: &Setting) -> Checked<Design> {
    let name = setting.text("matrix");
    let (number, count) = (|key| setting.get(key).number(), |key| setting.get(key).count());
    for (key, families) in [("e", &["dct"][..]), ("r", &["gaussian", "correlated"])] {
        if !families.contains(&name) && number(key).is_some() {
            let message = format!("`{key}` applies to {} matrices alone", families.join(" and "));
            return Err(Mistake::new(&[key], message));
        }
    }
    let refuse = |message: String| Err(Mistake::new(&["matrix"], message));
    let (m, n) = match (inputs.get(name), count("m").zip(count("n"))) {
        (Some(Data::Matrix(matrix)), _) => {
            let (m, n) = matrix.shape();
            if (count("m").unwrap_or(m), count("n").unwrap_or(n)) != (m, n) {
                return refuse(format!("`{name}` is {m} × {n}; leave out `m` and `n`"));
            }
            return Ok(Design::with_matrix(matrix.clone(), name));
        }
        (Some(_), _) => return refuse(format!("`{name}` is not a matrix")),
        (None, None) => return refuse("a generated matrix needs `m` and `n`".into()),
        (None, Some(shape)) => shape,
    };
    Ok(match name {
        "dct" => Design::dct(m, n, number("e").unwrap_or(1.0)),
        "gaussian" => Design::gaussian(m, n, number("r").unwrap_or(0.0)),
        "correlated" => Design::correlated(m, n, number("r").unwrap_or(0.5)),
        "orthonormal" => Design::orthonormal(m, n),
        "bernoulli" => Design::bernoulli(m, n),
        "fourier" => Design::fourier(m, n),
        "hadamard" => Design::hadamard(m, n),
        "toeplitz" => Design::toeplitz(m, n),
        _ => return refuse(format!("`{name}` is not a matrix")),
    })
}

fn with_entries(design: Design, setting: &Setting) -> Checked<Design> {
    let (number, count) = (|key| setting.get(key).number(), |key| setting.get(key).count());
    let sparsity = count("s").filter(|&s| s > 0 || setting.noise() > 0.0);
    let sparsity =
        sparsity.ok_or_else(|| Mistake::new(&["s"], "`s` must be at least 1 without `noise`"))?;
    let signal = setting.get("signal").text().unwrap_or("sparse");
    let mut design = match signal {
        "sparse" => number("d").into_iter().fold(design, Design::range),
        "equal" => design.equal_sizes(),
        "compressible" => {
            design.equal_sizes().compressible(number("decay").unwrap_or(DEFAULT_DECAY))
        }
        _ => {
            return Err(unknown_name("signal", signal, &["sparse", "equal", "compressible"]))
                .at(&["signal"]);
        }
    };
    for (key, kind) in [("d", "sparse"), ("decay", "compressible")] {
        if signal != kind && number(key).is_some() {
            return Err(Mistake::new(&[key], format!("`{key}` applies to {kind} signals alone")));
        }
    }
    design = count("block").into_iter().fold(design, Design::blocks);
    Ok(count("gap").into_iter().fold(design, Design::gap).sparsity(sparsity))
}
