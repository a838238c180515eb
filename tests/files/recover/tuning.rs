//! `--cv`, `--path` and `--predict`.

use std::fs;

use ratioprox::io;
use ratioprox::ndarray::{Array1, Array2, array, s};
use ratioprox::random::Rng;

use crate::support::{Folder, assert_close, assert_refused};

/// A folder with `data.csv`, where y is 2·age − dose + 5 and some noise.
fn table() -> Folder {
    let (folder, mut rng) = (Folder::new(), Rng::new(2));
    let mut text = String::from("age,\"a<b, c\",dose,y\n");
    for _ in 0..30 {
        let [age, other, dose, noise] = [(); 4].map(|()| rng.normal());
        text += &format!("{age},{other},{dose},{}\n", 2.0 * age - dose + 5.0 + 0.1 * noise);
    }
    folder.write("data.csv", text);
    folder
}

#[test]
fn the_path_holds_the_answer_that_the_folds_chose() {
    let folder = table();
    let line = "recover data.csv data.csv:y --intercept --method h2-apg --cv 5 --json -o x.npy";
    let json = folder.run(&format!("{line} --path path.csv --plot path.svg")).json();
    let path = io::read_matrix(folder.path("path.csv")).unwrap();
    let header = ["lambda", "age", "a<b, c", "dose", "intercept", "cv_error"];
    assert_eq!(path.column_names().unwrap(), header);
    let rows: Array2<f64> = path.into_array().unwrap();
    let best = rows.rows().into_iter().min_by(|a, b| a[5].total_cmp(&b[5])).unwrap();
    assert!(json["lambda"] == best[0] && json["cv_error"] == best[5], "{json}");
    assert_close(&best.slice(s![1..4]).to_owned(), &io::read_vector(folder.path("x.npy")).unwrap());
    let svg = fs::read_to_string(folder.path("path.svg")).unwrap();
    assert!(svg.contains("The lasso") && svg.contains("h2-apg") && svg.contains("a&lt;b"));

    folder.run(&format!("{line} --path path.mat")).succeeds();
    assert_eq!(io::read_vector(folder.path("path.mat:lambda")).unwrap(), rows.column(0));
    folder.refuses("recover data.csv data.csv:y --path other.csv", "has no lambda");
    folder.refuses("recover data.csv data.csv:y --cv 31", "31 folds of 30 rows");
    folder.refuses("recover data.csv data.csv:y --method l1 --path a.csv -o a.csv", "two results");
}

#[test]
fn new_rows_may_have_their_columns_in_any_order() {
    let folder = table();
    folder.write("new.csv", "dose,y,\"a<b, c\",age\n1,0,0,3\n0,0,1,0\n");
    let line = "recover data.csv data.csv:y --intercept --json";
    folder.run(&format!("{line} --predict new.csv --predictions y.csv")).succeeds();
    let errors: Array1<f64> = io::read_vector(folder.path("y.csv")).unwrap() - array![10.0, 5.0];
    assert!(errors.iter().all(|error| error.abs() < 0.2), "{errors}");
    folder.write("one.csv", "dose,\"a<b, c\",age\n1,0,3\n");
    folder.run(&format!("{line} --predict one.csv --predictions one.npy")).succeeds();
    assert!((io::read_vector(folder.path("one.npy")).unwrap()[0] - 10.0).abs() < 0.2);
    folder.write("lacking.csv", "dose,age\n1,3\n2,4\n");
    folder.refuses(
        &format!("{line} --predict lacking.csv --predictions z.csv"),
        "no column `a<b, c`",
    );
    folder.refuses(&format!("{line} --predict new.csv"), "--predictions");
}

#[test]
fn a_path_that_cannot_be_drawn_is_refused() {
    let folder = Folder::new();
    folder.write("A.csv", "1,0,2\n0,1,1\n3,1,0\n1,1,1\n");
    folder.write("two.csv", "1,0\n0,1\n3,1\n1,1\n");
    folder.refuses("recover A.csv two.csv --method l1 --path path.csv", "but b has 2");
}

#[test]
fn new_rows_that_cannot_be_predicted_are_named() {
    use ratioprox::operator::IntoOperator;
    use ratioprox::recovery::NewRows;

    let x = array![[1.0], [2.0]].mapv(num_complex::Complex64::from);
    let mut rows = NewRows::new(array![[1.0, 1.0], [f64::NAN, 1.0]]);
    assert_refused(rows.predict(x.view(), None, None), "new row 2 of 2");
    rows.imaginary = Some(Array2::<f64>::ones((3, 2)).into_operator());
    assert_refused(rows.predict(x.view(), None, None), "differ in shape");
}
