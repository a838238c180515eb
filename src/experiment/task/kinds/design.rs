//! From a setting to the design of its trials.

use crate::experiment::spec::{Checked, Mistake, Setting};
use crate::experiment::task::inputs::{Data, Inputs};
use crate::trial::Design;

pub(super) fn design(inputs: &Inputs, setting: &Setting) -> Checked<Design> {
    let name = setting.text("matrix");
    let (number, count) = (|key| setting.get(key).number(), |key| setting.get(key).count());
    for (key, family) in [("e", "dct"), ("r", "gaussian")] {
        if name != family && number(key).is_some() {
            return Err(Mistake::new(
                &[key],
                format!("`{key}` applies to {family} matrices alone"),
            ));
        }
    }
    let shape = count("m").zip(count("n"));
    let mut design = match (inputs.get(name), name, shape) {
        (Some(Data::Matrix(matrix)), ..) => {
            let (m, n) = matrix.shape();
            if (count("m").unwrap_or(m), count("n").unwrap_or(n)) != (m, n) {
                return Err(Mistake::new(
                    &["matrix"],
                    format!("`{name}` is {m} × {n}; leave out `m` and `n`"),
                ));
            }
            Design::with_matrix(matrix.clone(), name)
        }
        (Some(_), ..) => {
            return Err(Mistake::new(&["matrix"], format!("`{name}` is not a matrix")));
        }
        (None, _, None) => {
            return Err(Mistake::new(&["matrix"], "a generated matrix needs `m` and `n`"));
        }
        (None, "dct", Some((m, n))) => Design::dct(m, n, number("e").unwrap_or(1.0)),
        (None, "gaussian", Some((m, n))) => Design::gaussian(m, n, number("r").unwrap_or(0.0)),
        (None, _, Some((m, n))) => Design::orthonormal(m, n),
    };
    let sparsity = count("s").filter(|&s| s > 0);
    let sparsity = sparsity.ok_or_else(|| Mistake::new(&["s"], "`s` must be at least 1"))?;
    design = design.sparsity(sparsity).noise(setting.noise());
    if let Some(range) = number("d") {
        design = design.range(range);
    }
    if let Some(gap) = count("gap") {
        design = design.gap(gap);
    }
    design.check()?;
    Ok(design)
}
