//! Matrix Market. Written here because the reader in `sprs` takes neither the array layout nor
//! Fortran's numbers, and its errors name no line.

use std::io::{self, Write};

use ndarray::ArrayView2;

use crate::io::base::element::Element;
use crate::io::base::fault::{COMPLEX, bad, excerpt, within};
use crate::io::base::limits::{self, MAX_VALUES};
use crate::io::base::lines::Lines;
use crate::io::base::number::{Mark, number, shortest};
use crate::io::base::stored::Stored;

pub(in crate::io) fn is_banner(line: &str) -> bool {
    let start = line.trim_start().trim_start_matches('%').get(..12);
    line.contains('%') && start.is_some_and(|start| start.eq_ignore_ascii_case("MatrixMarket"))
}

struct Banner {
    is_sparse: bool,
    is_pattern: bool,
    /// What an entry is multiplied by across the diagonal, if only one triangle is stored.
    mirror: Option<f64>,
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
        if field == "complex" {
            return Err(bad(COMPLEX));
        }
        let mirror = match word(&["general", "symmetric", "skew-symmetric", "hermitian"])? {
            "general" => None,
            "skew-symmetric" => Some(-1.0),
            _ => Some(1.0),
        };
        Ok(Self { is_sparse, is_pattern: field == "pattern", mirror })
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
    let mut entries = Vec::new();
    while let Some(line) = next(lines)? {
        if entries.len() == promised {
            return Err(miscount(promised, promised + 1));
        }
        let [i, j, entry] = match banner.is_pattern {
            true => words(&line).map(|[i, j]| [i, j, "1"])?,
            false => words(&line)?,
        };
        limits::reserve(&mut entries, 1)?;
        entries.push((place(i, "row", m)?, place(j, "column", n)?, value(entry)?));
    }
    if entries.len() < promised {
        return Err(miscount(promised, entries.len()));
    }
    let has_both_triangles =
        || entries.iter().any(|e| e.0 < e.1) && entries.iter().any(|e| e.0 > e.1);
    if banner.mirror.is_some() && has_both_triangles() {
        return Err(bad("a symmetric file must list one triangle, and this one lists both"));
    }
    let mirrored = entries.into_iter().flat_map(|(i, j, entry)| {
        let (i, j) = (i as usize, j as usize);
        let twin = banner.mirror.filter(|_| i != j).map(|sign| (j, i, sign * entry));
        [(i, j, entry)].into_iter().chain(twin)
    });
    Stored::sparse([m, n], mirrored)
}

fn array(lines: &mut Lines, banner: &Banner, limit: usize) -> io::Result<Stored> {
    let shape: [u64; 2] = sizes(lines, banner)?;
    let (count, n) = (limits::count(&shape, limit)?, shape[1] as usize);
    // A skew-symmetric matrix leaves out its diagonal of zeros.
    let gap = usize::from(banner.mirror == Some(-1.0));
    let promised = banner.mirror.map_or(count, |_| (count + n) / 2 - gap * n);
    let mut values = limits::with_capacity(promised)?;
    while let Some(line) = next(lines)? {
        for word in line.split_whitespace() {
            if values.len() == promised {
                return Err(miscount(promised, promised + 1));
            }
            values.push(value(word)?);
        }
    }
    if values.len() < promised {
        return Err(miscount(promised, values.len()));
    }
    if let Some(sign) = banner.mirror {
        let lower = std::mem::replace(&mut values, limits::zeros(count)?);
        for ((i, j), entry) in (0..n).flat_map(|j| (j + gap..n).map(move |i| (i, j))).zip(lower) {
            values[j + i * n] = sign * entry;
            values[i + j * n] = entry;
        }
    }
    Stored::dense(&shape, true, values, Element::F64)
}

pub(in crate::io) fn write(out: &mut dyn Write, matrix: ArrayView2<f64>) -> io::Result<()> {
    writeln!(
        out,
        "%%MatrixMarket matrix array real general\n{} {}",
        matrix.nrows(),
        matrix.ncols()
    )?;
    matrix.t().iter().try_for_each(|&value| writeln!(out, "{}", shortest(value)))
}
