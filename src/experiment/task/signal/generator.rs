//! From a setting to the design of its trials.

use crate::experiment::spec::{Key, Setting};
use crate::experiment::task::inputs::{Data, Inputs};
use crate::trial::Design;
use crate::{Error, Result};

pub(crate) fn design(inputs: &Inputs, setting: &Setting) -> Result<Design> {
    let name = setting.text(Key::Matrix);
    let (number, count) = (|key| setting.get(key).number(), |key| setting.get(key).count());
    for (key, family) in [(Key::E, "dct"), (Key::R, "gaussian")] {
        if name != family && number(key).is_some() {
            return Err(Error::invalid(format!(
                "`{}` applies to {family} matrices alone",
                key.name()
            )));
        }
    }
    let shape = count(Key::M).zip(count(Key::N));
    let mut design = match (inputs.get(name), name, shape) {
        (Some(Data::Matrix(matrix)), ..) => {
            let (m, n) = matrix.shape();
            if (count(Key::M).unwrap_or(m), count(Key::N).unwrap_or(n)) != (m, n) {
                return Err(Error::invalid(format!(
                    "`{name}` is {m} × {n}; leave out `m` and `n`"
                )));
            }
            Design::with_matrix(matrix.clone(), name)
        }
        (Some(_), ..) => return Err(Error::invalid(format!("`{name}` is not a matrix"))),
        (None, _, None) => return Err(Error::invalid("a generated matrix needs `m` and `n`")),
        (None, "dct", Some((m, n))) => Design::dct(m, n, number(Key::E).unwrap_or(1.0)),
        (None, "gaussian", Some((m, n))) => Design::gaussian(m, n, number(Key::R).unwrap_or(0.0)),
        (None, _, Some((m, n))) => Design::orthonormal(m, n),
    };
    let sparsity = count(Key::S).filter(|&s| s > 0);
    let sparsity = sparsity.ok_or_else(|| Error::invalid("`s` must be at least 1"))?;
    design = design.sparsity(sparsity).noise(setting.noise());
    if let Some(range) = number(Key::D) {
        design = design.range(range);
    }
    if let Some(gap) = count(Key::Gap) {
        design = design.gap(gap);
    }
    design.check()?;
    Ok(design)
}
