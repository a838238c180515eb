//! Seeded mutations of good files must give a value or an error, never a panic.
//!
//! `FUZZ_ROUNDS=200000 cargo test --release --test files fuzz` runs for longer.

use std::io::Read;

use ratioprox::io;
use ratioprox::random::Rng;

use crate::pictures::images::{palette_tiff, sample_png, stack, turned_jpeg};
use crate::pictures::tiffs::lzw_tiles;
use crate::samples::*;
use crate::science::{GROWABLE, classic_netcdf, fits};
use crate::support::Folder;
use crate::tables::{CONSOLES, LIBSVM, workbook};

const TOKENS: [&str; 24] = [
    ",",
    ";",
    "\t",
    " ",
    "\n",
    "\r",
    "\"",
    "\"\"",
    "#",
    "%",
    "|",
    "-",
    ".",
    "e",
    "0",
    "NaN",
    "é",
    "１",
    "\0",
    "Total",
    "[",
    "99999999999999999999",
    "\u{a0}",
    "\n\n",
];

fn mutate(bytes: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for _ in 0..=rng.below(4) {
        let start = rng.below(bytes.len() + 1);
        let end = bytes.len().min(start + 1 + rng.below(8));
        match rng.below(8) {
            0 => drop(bytes.drain(start..end)),
            1 => drop(bytes.splice(start..start, bytes[start..end].to_vec())),
            2 => bytes[start..end].fill([0, 0xff, 0x7f][rng.below(3)]),
            3 | 4 => drop(bytes.splice(start..start, TOKENS[rng.below(TOKENS.len())].bytes())),
            5 if rng.below(4) == 0 => bytes.truncate(start),
            _ => bytes[start..end].iter_mut().take(1).for_each(|byte| *byte ^= 1 << rng.below(8)),
        }
    }
    bytes
}

/// Reads mutations of the `samples`, which `pack` turns into files, under each of the `names`.
fn fuzz(samples: &[Vec<u8>], names: &[&str], pack: impl Fn(Vec<u8>, usize) -> Vec<u8>) {
    let rounds = std::env::var("FUZZ_ROUNDS").map_or(1500, |rounds| rounds.parse().unwrap());
    let (folder, mut read, mut refused) = (Folder::new(), 0, 0);
    let a = folder.write("A.csv", TABLES[1]);
    for round in 0..rounds {
        let (mut rng, sample) = (Rng::new(round as u64), round % samples.len());
        let bytes = pack(mutate(&samples[sample], &mut rng), sample);
        folder.write("data", &bytes);
        let source = folder.path(&format!("data{}", names[rng.below(names.len())]));
        let outcome = match rng.below(4) {
            0 => io::read_system(&a, source).map(drop),
            1 => io::read_image(source)
                .map(|image| assert!(image.plane(0).iter().all(|value| !value.is_infinite()))),
            _ => io::read_matrix(source).map(|matrix| {
                assert!(
                    matrix.column_names().is_none_or(|names| names.len() == matrix.shape().1),
                    "round {round}"
                );
            }),
        };
        match outcome {
            Ok(()) => read += 1,
            // The readers turn a panic into this error.
            Err(error) if error.to_string().contains("crashed") => {
                panic!("round {round}: {}", bytes.escape_ascii())
            }
            Err(_) => refused += 1,
        }
    }
    assert!(read > 0 && refused > 0, "{read} were read and {refused} refused");
}

#[test]
fn text() {
    let columns = ["1,234\n5,678\n", "y\n1 234,5\n17,5\n"];
    let samples: Vec<_> = TABLES
        .iter()
        .chain(&MARKET)
        .chain(&columns)
        .chain(&LIBSVM)
        .chain(&CONSOLES)
        .map(|text| text.bytes().collect())
        .collect();
    fuzz(&samples, &["", "", "", ":a"], |bytes, _| bytes);
}

#[test]
fn numpy() {
    fuzz(&[dense_npy(), npz(&[("A", dense_npy())])], &[""], |bytes, _| bytes);
}

#[test]
fn scipy_behind_its_checksums() {
    let samples: Vec<_> = scipy_members().into_iter().map(|(_, bytes)| bytes).collect();
    fuzz(&samples, &[""], |bytes, member| {
        let mut members = scipy_members();
        members[member].1 = bytes;
        npz(&members)
    });
}

#[test]
fn matlab() {
    let pack = |bytes: Vec<u8>, _| {
        mat(&[if bytes.len().is_multiple_of(3) { compressed(&bytes) } else { bytes }])
    };
    fuzz(&mat_variables(), &[""], pack);
    fuzz(&[mat_73()], &[":dense", ":sparse"], |bytes, _| bytes);
}

#[test]
fn instruments_and_workbooks() {
    let sheet = workbook(&[("Data", "a,b\n1,2\n3,4")]);
    let samples =
        [classic_netcdf(6), fits("BLANK   = 5"), mat_4("A", [0, 2, 3, 0], &BY_COLUMNS), sheet];
    fuzz(&samples, &[""], |bytes, _| bytes);
}

#[test]
fn growable_datasets() {
    let mut file = Vec::new();
    flate2::read::GzDecoder::new(GROWABLE).read_to_end(&mut file).unwrap();
    fuzz(&[file], &[":both_axes", ":both_axes_gzip", ":szip"], |bytes, _| bytes);
}

#[test]
fn images() {
    fuzz(
        &[sample_png(), turned_jpeg(6), stack(), lzw_tiles(), palette_tiff(|entry| entry % 7)],
        &[""],
        |bytes, _| bytes,
    );
}
