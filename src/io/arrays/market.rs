//! Matrix Market. Written here because the reader in `sprs` takes neither the array layout nor
//! Fortran's numbers, and its errors name no line.

use std::io::{self, Write};

use ndarray::ArrayView2;

use crate::io::base::element::Element;
use crate::io::base::fault::{bad, excerpt, within};
use crate::io::base::limits::{self, MAX_VALUES};
use crate::io::base::lines::Lines;
use crate::io::base::number::{Mark, number, shortest};
use crate::io::base::scalar::Scalar;
use crate::io::base::stored::{Numbers, Parts, Stored};

/// The banner, before which blank lines and comments may come.
pub(in crate::io) fn find_banner(lines: &mut Lines) -> io::Result<Option<String>> {
    while let Some(line) = lines.next()? {
        if is_banner(&line) {
            return Ok(Some(line));
        }
        if !line.trim().is_empty() && !line.trim_start().starts_with(['%', '#', '`']) {
            break;
        }
    }
    Ok(None)
}

fn is_banner(line: &str) -> bool {
    let start = line.trim_start().trim_start_matches('%').get(..12);
    line.contains('%') && start.is_some_and(|start| start.eq_ignore_ascii_case("MatrixMarket"))
}

struct Banner {
    is_sparse: bool,
    is_pattern: bool,
    is_complex: bool,
    /// What an entry's real and imaginary parts are multiplied by across the diagonal, if only one
    /// triangle is stored.
    mirror: Option<[f64; 2]>,
}

impl Banner {
    fn parse(line: &str) -> io::Result<Self> {
        let line = line.to_lowercase();
        let mut words = line.split_whitespace().skip(1);
        let mut word = |known: &[&'static str]| {
            let word = words.next().unwrap_or_default();
            known.iter().copied().find(|&known| known == word).ok_or_else(|| {
                bad(format!("the banner has {} in place of {}", excerpt(word), known.join(" or ")))
            })
        };
        word(&["matrix"])?;
        let is_sparse = word(&["coordinate", "array"])? == "coordinate";
        let field = word(&["real", "double", "integer", "unsigned-integer", "pattern", "complex"])?;
        let mirror = match word(&["general", "symmetric", "skew-symmetric", "hermitian"])? {
            "general" => None,
            "skew-symmetric" => Some([-1.0, -1.0]),
            "hermitian" => Some([1.0, -1.0]),
            _ => Some([1.0, 1.0]),
        };
        Ok(Self {
            is_sparse,
            is_pattern: field == "pattern",
            is_complex: field == "complex",
            mirror,
        })
    }
}

/// Reads what follows the `banner`.
pub(in crate::io) fn read(lines: &mut Lines, banner: &str, limit: usize) -> io::Result<Stored> {
    let matrix = Banner::parse(banner).and_then(|banner| match banner.is_sparse {
        true => coordinate(lines, &banner),
        false => array(lines, &banner, limit),
    });
    matrix.map_err(|fault| within(format!("line {}", lines.number()), fault))
}

/// The next line that is neither blank nor a comment.
fn next(lines: &mut Lines) -> io::Result<Option<String>> {
    while let Some(line) = lines.next()? {
        if !line.trim().is_empty() && !line.trim_start().starts_with(['%', '`']) {
            return Ok(Some(line));
        }
    }
    Ok(None)
}

fn words<const N: usize>(line: &str) -> io::Result<[&str; N]> {
    let mut found = line.split_whitespace();
    let words = [(); N].map(|()| found.next().unwrap_or_default());
    if words[N - 1].is_empty() || found.next().is_some() {
        return Err(bad(format!("{} should be {N} numbers", excerpt(line))));
    }
    Ok(words)
}

fn value(word: &str) -> io::Result<f64> {
    number(word, Mark::Point)
        .filter(|_| !word.contains(','))
        .ok_or_else(|| bad(format!("{} is not a finite number", excerpt(word))))
}

fn sizes<const N: usize>(lines: &mut Lines, banner: &Banner) -> io::Result<[u64; N]> {
    let line = next(lines)?.ok_or(io::ErrorKind::UnexpectedEof)?;
    let mut sizes = [0; N];
    for (size, word) in sizes.iter_mut().zip(words::<N>(&line)?) {
        *size = word.parse().map_err(|_| bad(format!("{} is not a size", excerpt(word))))?;
    }
    limits::sides(&sizes[..2])?;
    if banner.mirror.is_some() && sizes[0] != sizes[1] {
        return Err(bad("a symmetric matrix must be square"));
    }
    Ok(sizes)
}

fn miscount(promised: usize, found: usize) -> io::Error {
    match found > promised {
        true => bad(format!("there are more entries than the {promised} that the header promises")),
        false => bad(format!("the file ends after {found} of its {promised} entries")),
    }
}

fn coordinate(lines: &mut Lines, banner: &Banner) -> io::Result<Stored> {
    let [m, n, promised] = sizes(lines, banner)?;
    let promised = limits::count(&[promised], MAX_VALUES)?;
    let place = |word: &str, kind: &str, side: u64| match word.parse::<u64>() {
        Ok(place) if (1..=side).contains(&place) => Ok(place as u32 - 1),
        _ => Err(bad(format!("the {kind} {} is not between 1 and {side}", excerpt(word)))),
    };
    let (mut places, mut values) = (Vec::new(), Numbers::default());
    let (mut found, mut has_upper, mut has_lower) = (0, false, false);
    while let Some(line) = next(lines)? {
        found += 1;
        if found > promised {
            return Err(miscount(promised, found));
        }
        let (i, j, real, imaginary) = if banner.is_pattern {
            words(&line).map(|[i, j]| (i, j, "1", None))?
        } else if banner.is_complex {
            words(&line).map(|[i, j, real, imaginary]| (i, j, real, Some(imaginary)))?
        } else {
            words(&line).map(|[i, j, real]| (i, j, real, None))?
        };
        let (i, j) = (place(i, "row", m)?, place(j, "column", n)?);
        let (real, imaginary) = (value(real)?, imaginary.map(value).transpose()?);
        (has_upper, has_lower) = (has_upper || i < j, has_lower || i > j);
        limits::reserve(&mut places, 2)?;
        places.push((i, j));
        values.push(Parts { real, imaginary })?;
        if let Some(signs) = banner.mirror.filter(|_| i != j) {
            places.push((j, i));
            let imaginary = imaginary.map(|part| signs[1] * part);
            values.push(Parts { real: signs[0] * real, imaginary })?;
        }
    }
    if found < promised {
        return Err(miscount(promised, found));
    }
    if banner.mirror.is_some() && has_upper && has_lower {
        return Err(bad("a symmetric file must list one triangle, and this one lists both"));
    }
    let places = places.iter().zip(0..).map(|(&(i, j), k)| (i as usize, j as usize, k));
    Stored::sparse([m, n], places, values)
}

fn array(lines: &mut Lines, banner: &Banner, limit: usize) -> io::Result<Stored> {
    let shape: [u64; 2] = sizes(lines, banner)?;
    let (count, n) = (limits::count(&shape, limit)?, shape[1] as usize);
    // A skew-symmetric matrix leaves out its diagonal of zeros.
    let gap = usize::from(banner.mirror == Some([-1.0, -1.0]));
    let promised = banner.mirror.map_or(count, |_| (count + n) / 2 - gap * n);
    let parts = if banner.is_complex { 2 } else { 1 };
    let mut values = limits::with_capacity(parts * promised)?;
    while let Some(line) = next(lines)? {
        for word in line.split_whitespace() {
            if values.len() == parts * promised {
                return Err(miscount(promised, promised + 1));
            }
            values.push(value(word)?);
        }
    }
    if values.len() < parts * promised {
        return Err(miscount(promised, values.len() / parts));
    }
    let mut values = if banner.is_complex { Numbers::from_pairs(values)? } else { values.into() };
    for (values, sign) in values.iter_mut().zip(banner.mirror.into_iter().flatten()) {
        let lower = std::mem::replace(values, limits::zeros(count)?);
        for ((i, j), entry) in (0..n).flat_map(|j| (j + gap..n).map(move |i| (i, j))).zip(lower) {
            values[j + i * n] = sign * entry;
            values[i + j * n] = entry;
        }
    }
    Stored::dense(&shape, true, values, Element::F64)
}

pub(in crate::io) fn write<T: Scalar>(
    out: &mut dyn Write,
    matrix: ArrayView2<T>,
) -> io::Result<()> {
    let (field, (rows, columns)) = (if T::IS_COMPLEX { "complex" } else { "real" }, matrix.dim());
    writeln!(out, "%%MatrixMarket matrix array {field} general\n{rows} {columns}")?;
    matrix.t().iter().try_for_each(|value| {
        writeln!(out, "{}", value.parts().map(shortest).collect::<Vec<_>>().join(" "))
    })
}
