//! Every line of the tables of cases in `../shared`, where that folder is beside the crate.

use std::path::Path;

use ratioprox::io;
use ratioprox::metrics::psnr;
use ratioprox::ndarray::Array1;

use crate::support::{Folder, assert_close, run_in};

#[test]
fn every_shared_input_gives_its_expected_result() {
    run_table("inputs");
}

fn run_table(name: &str) {
    let inputs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared").join(name);
    let Ok(cases) = std::fs::read_to_string(inputs.join("cases.csv")) else {
        return eprintln!("skipped: ../shared/{name}/cases.csv is not there");
    };
    for case in cases.lines().skip(1) {
        let [arguments, expected, _] = case.splitn(3, ',').collect::<Vec<_>>()[..] else {
            panic!("{case}")
        };
        println!("{case}");
        run_case(&inputs, &arguments.split(' ').collect::<Vec<_>>(), expected);
    }
}

fn run_case(inputs: &Path, words: &[&str], expected: &str) {
    let folder = Folder::new();
    let output = folder.path(if words[0] == "deblur" { words[1] } else { "x.npy" });
    let run =
        run_in(inputs, words.iter().copied().chain(["--json", "-o", output.to_str().unwrap()]));
    println!("{}", run.err);
    if expected == "error" {
        return assert_eq!((run.says("error: ").status, folder.names().len()), (Some(2), 0));
    }
    let (summary, input) = (run.json(), inputs.join(words[1]));
    let vector = |name: &str| io::read_vector(inputs.join(name)).unwrap();
    let (answer, sharp) = (|| io::read_vector(&output).unwrap(), inputs.join("sharp.png"));
    match (expected, expected.strip_suffix(" or not certified")) {
        ("sharp.png", _) => {
            assert_gains(&input, &output, &sharp, 8.0);
            assert_stored_alike(&input, &output);
        }
        ("sharper", _) => assert_gains(&input, &output, &sharp, 2.0),
        ("not worse", _) => assert_gains(&input, &output, &sharp, -0.2),
        ("fits b", _) => {
            let (a, x) = (io::read_matrix(input).unwrap().into_array().unwrap(), answer());
            assert!(x.iter().all(|&entry| entry >= 0.0), "{x}");
            let fitted: Array1<f64> = a.outer_iter().map(|row| row.dot(&x)).collect();
            assert_close(&fitted, &vector(words[2]));
        }
        (_, Some(truth)) => {
            if summary["status"].as_str().unwrap() == "certified" {
                assert_close(&answer(), &vector(truth));
            }
        }
        (truth, None) => assert_close(&answer(), &vector(truth)),
    }
}

fn assert_gains(input: &Path, output: &Path, sharp: &Path, decibels: f64) {
    let sharp = io::read_grey(sharp).unwrap();
    let score = |path| psnr(io::read_grey(path).unwrap().view(), sharp.view(), 255.0).unwrap();
    let (before, after) = (score(input), score(output));
    assert!(after >= before + decibels, "from {before} dB to {after} dB");
}

fn assert_stored_alike(input: &Path, output: &Path) {
    let description = |path| io::read_image(path).unwrap().description();
    assert_eq!(description(output), description(input));
    if let (Ok(before), Ok(after)) = (image::open(input), image::open(output)) {
        assert!(
            before.to_rgba16().pixels().zip(after.to_rgba16().pixels()).all(|(a, b)| a[3] == b[3])
        );
    }
}
