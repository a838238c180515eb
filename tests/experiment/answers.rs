//! The round trip through `export` and `report --answers`.

use ratioprox::io::read_matrix;
use ratioprox::ndarray::Array1;
use ratioprox::recovery::{Parameters, Problem, solver};

use crate::assert_mentions;
use crate::command::Desk;

/// Answers every exported trial by basis pursuit, as another program would, and lists the answers.
fn answer(desk: &Desk, format: &str) -> Vec<String> {
    desk.run(&format!("export --spec small.toml --format {format} --out trials"));
    let answer = |line: &str| {
        let file = line.split(',').next().unwrap();
        let array = |name| read_matrix(desk.path(&format!("trials/small/{file}:{name}")));
        assert!(array("x").is_err(), "the truth must stay behind");
        let [a, b] = ["A", "b"].map(|name| array(name).unwrap().into_array().unwrap());
        let problem = Problem::new(a, Array1::from_iter(b)).unwrap();
        let x = solver("l1", &Parameters::default()).unwrap().solve(&problem).unwrap().x;
        let name = format!("answers/small/{}", file.replace(&format!(".{format}"), ".txt"));
        desk.write(&name, &x.iter().map(|value| format!("{value:e}\n")).collect::<String>());
        name
    };
    desk.read("trials/small/trials.csv").lines().skip(1).map(answer).collect()
}

const REPORT: &str = "report --spec small.toml --answers theirs=answers --out out";

#[test]
fn the_same_method_outside_gets_the_same_scores() {
    for format in ["npz", "mat"] {
        let desk = Desk::new();
        assert_eq!(answer(&desk, format).len(), 6);
        desk.run(REPORT);
        let results = desk.open("out").experiments()[0].clone();
        let errors = |method| -> Vec<_> {
            let rows = results.select("method", method).unwrap();
            rows.rows().iter().map(|row| row.number("relative_error")).collect()
        };
        assert_eq!(errors("theirs"), errors("l1"));
        desk.run("verify out");
    }
}

#[test]
fn a_missing_or_unusable_answer_counts_as_a_failure() {
    let desk = Desk::new();
    let answers = answer(&desk, "npz");
    desk.run(REPORT);
    std::fs::remove_file(desk.path(&answers[0])).unwrap();
    desk.write(&answers[1], "1\n2\n");
    desk.write(&answers[2], &"nan\n".repeat(64));
    assert_mentions(&desk.run(REPORT), &["5 of the 6 trials"]);
    let theirs = desk.open("out").experiments()[0].select("method", "theirs").unwrap();
    let statuses: Vec<_> = theirs.rows().iter().map(|row| row.status()).collect();
    assert_eq!(statuses[..4], ["missing", "failed", "failed", "supplied"]);
    assert!(theirs.rows()[..3].iter().all(|row| !row.succeeded()));
}

#[test]
fn answers_to_another_seed_are_not_taken() {
    let desk = Desk::new();
    answer(&desk, "npz");
    assert_mentions(&desk.run(&format!("{REPORT} --seed 1")), &["0 of the 6 trials"]);
}
