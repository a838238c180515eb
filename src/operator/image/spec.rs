//! Kernels named by text, such as `gaussian:13:1`.

use std::str::FromStr;

use super::Kernel;
use super::shapes::Shape;
use crate::error::unknown_name;
use crate::{Error, Result};

const NAMES: [&str; 4] = ["average", "gaussian", "disk", "motion"];
const FORMS: [&str; 4] = ["average:SIZE", "gaussian:SIZE:SIGMA", "disk:R", "motion:LENGTH:ANGLE"];

impl Kernel {
    /// Whether `text` starts with the name of a kernel, and so is not meant as a file's name.
    pub fn is_spec(text: &str) -> bool {
        text.split(':').next().is_some_and(|name| NAMES.contains(&name))
    }

    /// Like `spec.parse()`, but a kernel larger than an image of this shape is refused before it is made.
    pub fn parse_for(spec: &str, image: (usize, usize)) -> Result<Self> {
        shape(spec)?.kernel(Some(image))
    }
}

/// Reads `average:SIZE`, `gaussian:SIZE:SIGMA`, `disk:R` or `motion:LENGTH:ANGLE`.
impl FromStr for Kernel {
    type Err = Error;

    fn from_str(spec: &str) -> Result<Self> {
        shape(spec)?.kernel(None)
    }
}

fn shape(spec: &str) -> Result<Shape> {
    let fields: Vec<&str> = spec.split(':').map(str::trim).collect();
    let Some(kind) = NAMES.iter().position(|&name| name == fields[0]) else {
        return Err(unknown_name("kernel", fields[0], &NAMES));
    };
    let wrong = |cause: String| {
        Error::invalid(format!("the kernel `{spec}` must have the form {}{cause}", FORMS[kind]))
    };
    let size = |text: &str| text.parse().map_err(|_| wrong(format!(": `{text}` is not a size")));
    let real = |text: &str| text.parse().map_err(|_| wrong(format!(": `{text}` is not a number")));
    Ok(match fields[..] {
        ["average", n] => Shape::Average { size: size(n)? },
        ["gaussian", n, sigma] => Shape::Gaussian { size: size(n)?, sigma: real(sigma)? },
        ["disk", radius] => Shape::Disk { radius: real(radius)? },
        ["motion", length, angle] => Shape::Motion { length: real(length)?, degrees: real(angle)? },
        _ => return Err(wrong(String::new())),
    })
}
