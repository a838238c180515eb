//! Every line of `../shared/inputs/cases.csv`, where that folder is beside the crate.

use std::path::Path;

use ratioprox::io;
use ratioprox::metrics::psnr;

use crate::support::{Folder, assert_close, run_in};

#[test]
fn every_shared_case_gives_its_expected_result() {
    let inputs = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/inputs");
    let Ok(cases) = std::fs::read_to_string(inputs.join("cases.csv")) else {
        return eprintln!("skipped: ../shared/inputs/cases.csv is not there");
    };
    for case in cases.lines().skip(1) {
        let [arguments, expected, _] = case.splitn(3, ',').collect::<Vec<_>>()[..] else {
            panic!("{case}")
        };
        let words: Vec<_> = arguments.split(' ').collect();
        let folder = Folder::new();
        let output = folder.path(if words[0] == "deblur" { words[1] } else { "x.npy" });
        let run = run_in(&inputs, words.iter().copied().chain(["-o", output.to_str().unwrap()]));
        println!("{case}\n{}", run.err);
        if expected == "error" {
            assert_eq!((run.says("error: ").status, folder.names().len()), (Some(2), 0));
            continue;
        }
        run.succeeds();
        let expected = inputs.join(expected);
        match words[0] {
            "deblur" => assert_sharper(&inputs.join(words[1]), &output, &expected),
            _ => {
                assert_close(&io::read_vector(output).unwrap(), &io::read_vector(expected).unwrap())
            }
        }
    }
}

fn assert_sharper(input: &Path, output: &Path, sharp: &Path) {
    let score = |path| {
        psnr(io::read_grey(path).unwrap().view(), io::read_grey(sharp).unwrap().view(), 255.0)
            .unwrap()
    };
    assert!(
        score(output) >= score(input) + 8.0,
        "from {} dB to {} dB",
        score(input),
        score(output)
    );
    let description = |path| io::read_image(path).unwrap().description();
    assert_eq!(description(output), description(input));
    if let (Ok(before), Ok(after)) = (image::open(input), image::open(output)) {
        assert!(
            before.to_rgba16().pixels().zip(after.to_rgba16().pixels()).all(|(a, b)| a[3] == b[3])
        );
    }
}
