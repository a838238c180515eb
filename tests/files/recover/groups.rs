//! `--joint`, `--groups` and complex files.

use ratioprox::experiment::Spec;
use ratioprox::io::{self, Complex64};
use ratioprox::ndarray::{Array1, Array2, Axis, stack};
use ratioprox::random::Rng;
use serde_json::json;

use super::problem;
use crate::support::{Folder, assert_close};

#[test]
fn complex_data_go_in_and_out_of_every_format() {
    let (folder, mut rng) = (Folder::new(), Rng::new(1));
    let a = Array2::from_shape_simple_fn((10, 20), || Complex64::new(rng.normal(), rng.normal()));
    let mut x = Array1::zeros(20);
    (x[4], x[11]) = (Complex64::new(1.0, -2.0), Complex64::i());
    let is_near = |name: &str, expected: &Array1<Complex64>| {
        let found = io::read_complex_matrix(folder.path(name)).unwrap().into_array().unwrap();
        found.len() == expected.len()
            && found.iter().zip(expected).all(|(a, b)| (a - b).norm() < 1e-9)
    };
    for format in ["npy", "npz", "mat", "h5", "csv", "tsv", "txt", "mtx"] {
        io::write_complex_array(folder.path(&format!("A.{format}")), &a).unwrap();
        io::write_complex_array(folder.path(&format!("b.{format}")), &a.dot(&x)).unwrap();
        let line =
            "recover A.F b.F -o x.F --predict A.F --predictions y.F --json".replace('F', format);
        let json = folder.run(&line).json();
        assert!(is_near(&format!("x.{format}"), &x) && is_near(&format!("y.{format}"), &a.dot(&x)));
        assert_eq!((&json["nonzeros"], &json["chosen"][0]["column"]), (&json!(2), &json!(5)));
        assert!((json["chosen"][0]["value"][1].as_f64().unwrap() + 2.0).abs() < 1e-9);
    }
    // One complex side is enough.
    let real = a.mapv(|entry| entry.re);
    io::write_array(folder.path("real.npy"), &real).unwrap();
    io::write_complex_array(folder.path("c.npy"), &real.mapv(Complex64::from).dot(&x)).unwrap();
    folder.write("printed.csv", folder.run("recover real.npy c.npy").succeeds().out);
    assert!(is_near("printed.csv", &x));
    folder.refuses("recover A.npy b.npy --json --plot fit.svg -o x.fits", "complex");
    folder.refuses("recover A.npy b.npy --nonnegative", "cannot be nonnegative");
    folder.refuses("recover A.npy b.npy --method l-a1", "takes no complex data");
}

#[test]
fn joint_vectors_share_their_columns() {
    let (folder, a, b, x) = problem();
    io::write_array(folder.path("B.csv"), &stack![Axis(1), b, a.dot(&(&x * &x))]).unwrap();
    let run = folder.run("recover A.npy B.csv --joint -o X.npy --json --plot fit.svg");
    let json = run.says("on 2 joint vectors").says("chose 3 of 48 columns").json();
    assert!(json["joint"] == true && json["problems"][1]["nonzeros"] == 3, "{json}");
    let answers = io::read_matrix(folder.path("X.npy")).unwrap().into_array().unwrap();
    assert_close(&answers.column(1).to_owned(), &(&x * &x));
    folder.refuses("recover A.npy B.csv --joint --method d-qp", "takes no joint");
}

#[test]
fn groups_are_labelled_by_words_or_numbers() {
    let (folder, a, ..) = problem();
    let x = Array1::from_shape_fn(48, |j| if j % 12 == 5 { 1.0 + j as f64 } else { 0.0 });
    io::write_array(folder.path("c.npy"), &a.dot(&x)).unwrap();
    let lines = |line: fn(usize) -> String| (0..48).map(|j| line(j % 12)).collect::<String>();
    folder.write("words.txt", lines(|group| format!("set {group}\n")));
    folder.write("headed.csv", "pathway\n".to_owned() + &lines(|group| format!("set {group}\n")));
    folder.write("numbers.csv", "id\n".to_owned() + &lines(|group| format!("{group}.0\n")));
    folder.write("table.csv", "gene,set\n".to_owned() + &lines(|group| format!("g,s{group}\n")));
    io::write_array(folder.path("g.mat"), &Array1::from_shape_fn(48, |j| (j % 12) as f64)).unwrap();
    for (file, label) in [
        ("words.txt", "set 5"),
        ("headed.csv:pathway", "set 5"),
        ("numbers.csv", "5"),
        ("table.csv:set", "s5"),
        ("g.mat", "5"),
    ] {
        let json =
            folder.run(&format!("recover A.npy c.npy --groups {file} --json -o out.npy")).json();
        assert_eq!(json["groups"], json!([label]), "{file}");
        assert_close(&io::read_vector(folder.path("out.npy")).unwrap(), &x);
    }
    folder.write("few.txt", "a\nb\n");
    folder.refuses("recover A.npy c.npy --groups few.txt", "2 group labels for 48 columns");
    folder.refuses("recover A.npy c.npy --groups table.csv", "FILE:NAME");
    folder.refuses("recover A.npy c.npy --groups words.txt -o words.txt", "never overwritten");
}

#[test]
fn specs_take_the_same_options() {
    let folder = Folder::new();
    let labels =
        folder.write("labels.csv", (0..60).map(|j| format!("{}\n", j / 4)).collect::<String>());
    let errors = |grid: &str, methods: &str| {
        let text = format!("id = 'a'\ngrid = {{ n = 60, {grid} }}\nmethod = [{methods}]");
        let results = Spec::from_toml(&text).unwrap().run().unwrap();
        results.rows().iter().map(|row| row.number("relative_error").unwrap()).collect::<Vec<_>>()
    };
    for (grid, option) in [
        ("m = 20, s = 10, vectors = 8, matrix = 'gaussian'", "joint = true".into()),
        (
            "m = 20, s = 10, vectors = 4, matrix = 'fourier', numbers = 'complex'",
            "joint = true".into(),
        ),
        ("m = 20, s = 8, block = 4, matrix = 'gaussian'", format!("groups = {labels:?}")),
    ] {
        let errors = errors(grid, &format!("{{ name = 'auto', {option} }}, {{ name = 'l1' }}"));
        assert!(errors[0] < 1e-9 && errors[1] > 1e-3, "{grid}: {errors:?}");
    }
    let noisy = "m = 30, s = 2, d = 0.5, noise = 0.1, matrix = 'gaussian'";
    assert!(errors(noisy, "{ name = 'h2-apg', cv = 3 }")[0] < 0.1);
}
