//! The promises of `docs/formats.md`.

use ratioprox::experiment::{StoredRun, Value};
use ratioprox::metrics::support;
use ratioprox::report::write_page;
use sha2::{Digest, Sha256};

use crate::assert_mentions;
use crate::command::Desk;

/// Written once, by the first build that had this format. It must never be renewed.
const FORMAT_1: &str = "tests/experiment/format-1";

#[test]
fn a_run_of_format_1_opens_and_gets_a_page() {
    let desk = Desk::with_copy_of(FORMAT_1, "old");
    let run = desk.open("old");
    assert_eq!((run.manifest().format, run.manifest().seed), (1, 1));
    let (small, pictures) = (run.results("small").unwrap(), run.results("pictures").unwrap());
    assert_eq!((small.frame().unwrap().height(), pictures.samples().len()), (18, 8));
    assert_eq!(small.rows()[17].get("s"), &Value::Int(6));
    write_page(&run).unwrap();
    assert_mentions(&desk.read("old/index.html"), &["small", "pictures"]);
}

#[test]
fn the_trials_of_format_1_are_still_generated() {
    let run = StoredRun::open(FORMAT_1).unwrap();
    let small = run.results("small").unwrap();
    let trial = small.trial(&small.rows()[17]).unwrap();
    // These come from a separate implementation, in Python, of the generator and the samplers.
    assert_eq!(support(&trial.truth), [2, 10, 20, 24, 36, 55]);
    assert!((trial.truth[2] + 8.49086438872835).abs() < 1e-13);
    assert!((trial.problem.b()[0] + 3.493226503429761).abs() < 1e-13);
}

#[test]
fn a_later_format_is_refused_by_name() {
    let desk = Desk::with_copy_of(FORMAT_1, "old");
    desk.replace("old/manifest.json", "\"format\": 1", "\"format\": 99");
    assert_mentions(&desk.exits(2, "verify old"), &["format 99"]);
}

#[test]
fn the_digest_follows_from_the_csv_file_as_documented() {
    let desk = Desk::new();
    desk.run("report --spec small.toml --out out");
    let manifest: serde_json::Value =
        serde_json::from_str(&desk.read("out/manifest.json")).unwrap();
    let record = &manifest["experiments"][0];
    let mut text = String::new();
    for line in desk.read("out/results/small.csv").lines().skip(1) {
        for (column, field) in record["columns"].as_array().unwrap().iter().zip(line.split(',')) {
            let name = column["name"].as_str().unwrap();
            text += &match field.parse::<f64>() {
                _ if name == "seconds" => continue,
                Ok(value) if column["type"] == "float" => {
                    format!("{name}={:016x}\n", value.to_bits())
                }
                _ => format!("{name}={field}\n"),
            };
        }
    }
    assert_eq!(record["digest"], format!("{:x}", Sha256::digest(text)));
}

#[test]
fn a_quick_report_has_the_promised_files_and_its_command_repeats_it() {
    let desk = Desk::new();
    desk.run("report --quick --trials 1 --out out");
    let run = desk.open("out");
    let support = "e d s trial relative_error missing misidentified";
    let image = "image kernel noise lambda rho psnr ssim ssim_paper";
    for (id, columns) in [
        ("convergence", "e d start iteration objective relative_error"),
        ("success-rate", support),
        ("support", support),
        ("noisy-dct", support),
        ("noisy-gaussian", "m trial mse"),
        ("deblur", image),
        ("deblur-noisy", image),
    ] {
        let table = desk.read(&format!("out/results/{id}.csv"));
        let header: Vec<_> = table.lines().next().unwrap().split(',').collect();
        let mut wanted = columns.split(' ').chain(["method", "iterations", "status", "seconds"]);
        assert!(wanted.all(|column| header.contains(&column)), "{id}: {header:?}");
    }
    for row in run.experiments().iter().flat_map(|results| results.rows()) {
        assert_ne!(row.status(), "failed", "{row:?}");
    }
    let [command] = run.manifest().commands()[..] else { panic!("one command made the run") };
    let again = command.strip_prefix("ratioprox ").unwrap();
    assert_mentions(&desk.run(&format!("{again} --out out")), &["; 0 are left"]);
}
