//! Experiments on the user's own matrices and images.

use ratioprox::random::Rng;

use crate::assert_mentions;
use crate::command::Desk;

/// A table of whole numbers below 256.
fn table(rows: usize, columns: usize, offset: f64, seed: u64) -> String {
    let mut rng = Rng::new(seed);
    let mut line =
        || (0..columns).map(|_| (rng.below(256) as f64 - offset).to_string()).collect::<Vec<_>>();
    (0..rows).map(|_| line().join(",") + "\n").collect()
}

#[test]
fn a_matrix_file_is_found_beside_its_spec_and_tracked_by_its_digest() {
    let desk = Desk::new();
    let spec =
        "id = 'own'\ntrials = 2\ngrid = { matrix = 'A.csv', s = 2 }\nmethod = [{ name = 'l1' }]";
    desk.write("study/own.toml", spec);
    desk.write("study/A.csv", &table(20, 40, 128.0, 1));
    let report = "report --spec study/own.toml --out out";
    desk.run(report);
    let results = desk.open("out").experiments()[0].clone();
    assert!(results.rows().iter().all(|row| row.succeeded()));
    assert_eq!(results.trial(&results.rows()[0]).unwrap().problem.shape(), (20, 40));
    assert_mentions(&desk.run(report), &["reusing 2"]);

    desk.write("moved/A.csv", &desk.read("study/A.csv"));
    desk.write("study/A.csv", &table(20, 40, 128.0, 2));
    assert_mentions(&desk.exits(1, "verify out"), &["A.csv", "has been altered", "--inputs"]);
    desk.run("verify out --inputs moved");
    assert!(!desk.run(report).contains("reusing"));
}

#[test]
fn images_and_kernels_come_from_files() {
    let desk = Desk::new();
    let grey = ratioprox::trial::Scene::Leaves.draw((24, 40), 1).mapv(|level| level as u8);
    let mut encoder =
        png::Encoder::new(std::fs::File::create(desk.path("photo.png")).unwrap(), 40, 24);
    encoder.set_color(png::ColorType::Grayscale);
    encoder.write_header().unwrap().write_image_data(grey.as_slice().unwrap()).unwrap();
    desk.write("psf.csv", &table(3, 3, 0.0, 1));
    desk.replace("pictures.toml", "[\"leaves\", \"ridges\"]", "\"photo.png\"");
    desk.replace("pictures.toml", "average:3", "psf.csv");
    desk.run("report --spec pictures.toml --out out");
    let run = desk.open("out");
    assert_eq!(run.experiments()[0].samples()[0].pixels, grey);
    assert_eq!(run.manifest().experiments[0].inputs.len(), 2);
    desk.run("verify out");
}

const OWN: &str = "id = 'own'\ngrid = { matrix = 'data/A.csv', s = 2 }\nmethod = [{ name = 'l1' }]";

#[test]
fn a_moved_input_is_found_under_its_name_in_the_spec() {
    let desk = Desk::new();
    desk.write("study/own.toml", OWN);
    desk.write("study/data/A.csv", &table(20, 40, 128.0, 1));
    desk.run("report --spec study/own.toml --out out");
    std::fs::rename(desk.path("study"), desk.path("moved")).unwrap();
    assert_mentions(&desk.exits(1, "verify out"), &["is missing", "--inputs"]);
    desk.run("verify out --inputs moved");
}

#[test]
fn answers_to_a_replaced_matrix_are_not_taken() {
    let desk = Desk::new();
    desk.write("own.toml", OWN);
    desk.write("data/A.csv", &table(20, 40, 128.0, 1));
    desk.run("export --spec own.toml --out trials");
    // The trial's own file serves as an answer with several arrays, and none called x.
    let report = "report --spec own.toml --answers old=trials --out out";
    assert_mentions(&desk.run(report), &["Name the answer `x`"]);
    desk.write("data/A.csv", &table(20, 40, 128.0, 2));
    assert_mentions(&desk.run(report), &["0 of the 1 trials"]);
}

#[test]
fn inputs_whose_names_are_not_ascii_are_exported_apart() {
    let desk = Desk::new();
    desk.write("own.toml", &OWN.replace("'data/A.csv'", "['α.csv', 'β.csv']"));
    for name in ["α.csv", "β.csv"] {
        desk.write(name, &table(20, 40, 128.0, 1));
    }
    for _ in 0..2 {
        assert_mentions(&desk.run("export --spec own.toml --out trials"), &["wrote 2 trials"]);
    }
}

#[test]
fn pictures_from_files_keep_their_place_in_a_merged_run() {
    let desk = Desk::new();
    desk.write("photo.csv", &table(24, 40, 0.0, 1));
    desk.replace("pictures.toml", "ridges", "photo.csv");
    for options in ["--out whole", "--shard 0/2 --out a", "--shard 1/2 --out b"] {
        desk.run(&format!("report --spec pictures.toml {options}"));
    }
    desk.run("merge a b --out merged");
    assert_eq!(desk.read("merged/manifest.json"), desk.read("whole/manifest.json"));
}
