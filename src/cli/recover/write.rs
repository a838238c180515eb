//! The files that `recover` writes.

use std::io::Write;
use std::path::Path;

use ndarray::{Array1, Array2, ArrayD, Axis};
use num_complex::Complex64;

use crate::cli::console::{self, say};
use crate::io::{self, ArrayFormat};
use crate::recovery::{LambdaPath, Recovery};
use crate::{Result, atomic};

pub(super) fn wrote(path: &Path) {
    say(format_args!("wrote {}", path.display()));
}

/// One column becomes a vector.
fn squeezed(columns: Array2<Complex64>) -> ArrayD<Complex64> {
    if columns.ncols() == 1 { columns.remove_axis(Axis(1)).into_dyn() } else { columns.into_dyn() }
}

fn arrays(path: &Path, arrays: &[(&str, ArrayD<Complex64>)], is_complex: bool) -> Result<()> {
    if is_complex {
        let views: Vec<_> = arrays.iter().map(|(name, array)| (*name, array.view())).collect();
        io::write_complex_arrays(path, &views)?;
    } else {
        let real: Vec<_> = arrays.iter().map(|(_, array)| array.mapv(|entry| entry.re)).collect();
        let views: Vec<_> =
            arrays.iter().zip(&real).map(|((name, _), array)| (*name, array.view())).collect();
        io::write_arrays(path, &views)?;
    }
    wrote(path);
    Ok(())
}

/// x, and in a format with names also the intercepts.
pub(super) fn answer(path: &Path, recovery: &Recovery) -> Result<()> {
    let mut named = vec![("x", squeezed(recovery.whole.complex_vectors()))];
    if ArrayFormat::of(path)?.has_names() {
        named.extend(recovery.whole.intercepts().map(|values| ("intercept", values.into_dyn())));
    }
    arrays(path, &named, recovery.is_complex())
}

pub(super) fn print_answer(recovery: &Recovery) -> Result<()> {
    console::print_with(|out| match recovery.is_complex() {
        true => io::write_rows(out, recovery.whole.complex_vectors().view(), ","),
        false => io::write_rows(out, recovery.whole.vectors().view(), ","),
    })
}

pub(super) fn predictions(path: &Path, values: Array2<Complex64>, is_complex: bool) -> Result<()> {
    arrays(path, &[("predictions", squeezed(values))], is_complex)
}

/// The path's table. A CSV file gets a header, and a format with names gets one array for each part.
pub(super) fn path(file: &Path, path: &LambdaPath, column_names: Option<&[String]>) -> Result<()> {
    let table = path.table();
    match ArrayFormat::of(file)? {
        format if format.has_names() => {
            let (entries, offsets) = (path.points[0].x.len(), path.points[0].offsets().len());
            let (lambdas, errors) =
                (Array1::from(path.lambdas.clone()), path.cv_errors.clone().map(Array1::from));
            let (x, rest) = table.view().split_at(Axis(1), 1).1.split_at(Axis(1), entries);
            let mut named = vec![("lambda", lambdas.view().into_dyn()), ("x", x.into_dyn())];
            named.extend(
                (offsets > 0).then(|| ("intercept", rest.split_at(Axis(1), offsets).0.into_dyn())),
            );
            named.extend(errors.as_ref().map(|errors| ("cv_error", errors.view().into_dyn())));
            io::write_arrays(file, &named)?;
        }
        ArrayFormat::Text(",") => atomic::write_with(file, |out| {
            let header: Vec<_> =
                path.header(column_names).iter().map(|name| io::csv_field(name)).collect();
            writeln!(out, "{}", header.join(","))?;
            io::write_rows(out, table.view(), ",")
        })?,
        _ => io::write_array(file, &table)?,
    }
    wrote(file);
    Ok(())
}
