//! Tables in text.

use ratioprox::io;
use ratioprox::ndarray::{Array2, array};

use crate::samples::{TABLES, gzip, matrix};
use crate::support::{Folder, array, assert_refused, read_named};

fn system(a: &str, b: &str) -> ratioprox::Result<(io::Matrix, io::Matrix)> {
    let folder = Folder::new();
    io::read_system(folder.write("A.csv", a), folder.write("b.csv", b))
}

fn measurements(a: &str, b: &str) -> Array2<f64> {
    system(a, b).unwrap().1.into_array().unwrap()
}

#[test]
fn every_dialect_gives_the_same_matrix() {
    for table in TABLES {
        let read = read_named(table, "").unwrap_or_else(|error| panic!("{table}: {error}"));
        if table.contains("a,b,c") || table.contains("\"a\"") || table.contains("a\tb") {
            assert_eq!(read.column_names().unwrap(), ["a", "b", "c"], "{table}");
        }
        assert_eq!(read.into_array().unwrap(), matrix(), "{table}");
    }
}

#[test]
fn every_encoding_gives_the_same_matrix() {
    let text = "Größe,b,c\r\n1,0,-3\r\n0,5,6\r\n";
    let marked = format!("\u{feff}{text}");
    let encodings: [Vec<u8>; 6] = [
        text.chars().map(|c| c as u8).collect(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.chars().flat_map(|c| (c as u32).to_le_bytes()).collect(),
        gzip(text.as_bytes()),
    ];
    for bytes in encodings {
        assert_eq!(read_named(&bytes, "").unwrap().column_names().unwrap()[0], "Größe");
        assert_eq!(array(bytes), matrix());
    }
}

#[test]
fn thousands_are_told_from_decimals() {
    for table in ["1.234,5;2\n3;4\n", "\"1,234.5\",2\n3,4\n", "1\u{a0}234,5\t2\n3\t4\n"] {
        assert_eq!(array(table), array![[1234.5, 2.0], [3.0, 4.0]], "{table}");
    }
}

#[test]
fn a_flaw_is_named_with_its_place() {
    for (table, words) in [
        ("a,b\n1,2\n3,NaN\n", "row 2 (line 3), column 2: `NaN` is not a finite number"),
        ("1,2,3\n4,,6\n7,8,9\n", "row 2 (line 2), column 2: the cell is empty"),
        ("1,2,3\n4,5,6\n7,8,9,10\n", "row 3 (line 3) has 4 fields"),
        ("1,2,3\n4,five,6\n7,8,9\n", "`five` is not a number"),
        ("1\n#DIV/0!\n3\n", "row 2"),
        ("1\n2\n#DIV/0!\n", "row 3"),
        ("1\n2\noops\n4\n", "row 3"),
        ("1e999\n2\n3\n", "row 1"),
        ("1+2i,3\n4,5\n", "complex"),
        ("1,5;2\n3.5;4\n", "does not fit the decimal comma"),
        ("1,234\t5\n6\t7\n", "decimals or thousands"),
        ("a,b\n1,7,\n2,7,\n3,7,\n4,7,\n5,7,\n", "column 3: the cell is empty"),
        ("a,b,c\n", "no rows of numbers"),
        ("", "empty"),
    ] {
        assert_refused(read_named(table, ""), words);
    }
}

#[test]
fn a_column_is_picked_by_name() {
    assert_eq!(read_named(TABLES[2], ":c").unwrap().into_vector().unwrap(), array![-3.0, 6.0]);
    assert_refused(read_named(TABLES[2], ":d"), "a, b, c");
}

#[test]
fn b_takes_the_decimal_mark_of_a_and_says_so() {
    let b = "1,234\n5,678\n";
    assert_eq!(measurements("1,5;2\n3;4\n", b), array![[1.234], [5.678]]);
    assert_eq!(measurements("1.5,2\n3,4\n", b), array![[1.0, 234.0], [5.0, 678.0]]);
    assert!(system("1,5;2\n3;4\n", b).unwrap().1.notes()[0].contains("decimal comma"));
    assert_refused(system("1;2\n3;4\n", b), "may be two numbers or one");
}

#[test]
fn b_may_be_a_row_or_have_an_index() {
    for b in
        ["7.5,8\n", "y\n7.5\n8\n", ",0\n0,7.5\n1,8\n", "\"x\"\n\"1\" 7.5\n\"2\" 8\n", "0\n7.5\n8\n"]
    {
        assert_eq!(measurements(TABLES[0], b), array![[7.5], [8.0]], "{b}");
    }
}

#[test]
fn a_header_of_numbers_shows_by_the_row_that_it_adds() {
    let body = "0.1,0.5,0.2,0.4,0.3,0.9\n0.7,0.1,0.6,0.2,0.8,0.3\n";
    for (header, b) in [
        ("0,1,2,3,4,5", "7\n8\n"),
        ("0,1,2,3,4,5", "0\n7\n8\n"),
        ("900,902,904,906,908,910", "7\n8\n"),
    ] {
        let (a, b) = system(&format!("{header}\n{body}"), b).unwrap();
        assert_eq!(a.column_names().unwrap().join(","), header);
        assert_eq!(
            (a.into_array().unwrap(), b.into_array().unwrap()),
            (array(body), array![[7.0], [8.0]])
        );
    }
    assert_eq!(system(&format!("0,1,2,3,4,5\n{body}"), "6\n7\n8\n").unwrap().0.shape(), (3, 6));
    assert_refused(system(&format!("0.1,0.2,0.3,0.4,0.5,0.6\n{body}"), "7\n8\n"), "has 3 rows");
}

#[test]
fn a_shuffled_index_is_not_data() {
    for header in [",0", "0", "y", "id,y"] {
        let table = format!("{header}\n17,0.5\n3,1.5\n42,2.5\n8,3.5\n0,4.5\n");
        assert_eq!(array(table), array![[0.5], [1.5], [2.5], [3.5], [4.5]], "{header}");
    }
}

/// A table whose first column holds these cells.
fn with_first_column(header: &str, cells: &str) -> String {
    let rows = cells.split('|').zip(1..).map(|(cell, i)| format!("{cell},{i}.5,7\n"));
    format!("{header},b,c\n{}", rows.collect::<String>())
}

#[test]
fn flawed_measurements_are_not_row_names() {
    for (cells, words) in [
        ("2.041|<0.01|<0.01|<0.01", "row 2 (line 3), column 1: `<0.01` is a bound"),
        ("2.5|0.5|ND|ND|ND", "row 3 (line 4), column 1: `ND` is not a number"),
        ("204.1%|27%|-3%", "row 1 (line 2), column 1: `204.1%` is not a number"),
        ("$2.041|-$0.276|$3", "without the currency sign"),
        ("2.041 mol|0.276 mol|1.5 mol", "without the unit"),
        ("\"$1,200.50\"|\"$2,000.25\"", "without the currency sign"),
        ("2 mg|3 mg|4mg", "without the unit"),
    ] {
        assert_refused(read_named(with_first_column("a", cells), ""), words);
    }
    assert_refused(read_named("a,b\n1.5%,2%\n3%,4%\n", ""), "line 2, column 1: `1.5%`");
    assert_refused(read_named("$1.5,-$2\n$3,$4\n", ""), "line 1, column 1: `$1.5`");
}

#[test]
fn row_names_may_hold_digits() {
    for (header, cells) in [
        ("a", "S1|S2|S3"),
        ("a", "2024-01-03|2024-01-04|2024-01-05"),
        ("a", "1a|1b|1g|2"),
        ("a", "3 May|4 May|5 May"),
        ("a", "10:30|10:45|11:00"),
        ("a", "0h|24h|48h"),
        ("", "1 mg|2 mg|5 mg"),
        ("id", "0|2 mg|5 mg"),
        ("sample_id", "1001|1004|1007|1010|1013"),
        ("PatientID", "1001|1004|1007|1010|1013"),
        (",", "0,0|0,1|1,0|1,1"),
    ] {
        let read = read_named(with_first_column(header, cells), "").unwrap();
        assert_eq!(read.column_names().unwrap(), ["b", "c"], "{cells}");
        assert!(read.description().contains("row names"), "{cells}");
    }
    assert_eq!(array(with_first_column("lipid", "11|14|17|10|13")).ncols(), 3);
}

#[test]
fn a_point_that_may_mark_thousands_gets_a_note() {
    let notes = |table| read_named(table, "").unwrap().notes().join(" ");
    assert!(notes("2.041;418\n-2.556;7\n").contains("marks thousands"));
    assert_eq!(notes("2.041;0.418\n-2.556;7\n") + &notes("2.041,418\n-2.556,7\n"), "");
}

#[test]
fn one_table_may_hold_both_a_and_b() {
    let folder = Folder::new();
    let table = folder.write("all.csv", "n,y,c\n1,9,2\n2,8,0\n3,7,4\n4,6,0\n5,5,6\n");
    let (a, b) = io::read_system(&table, folder.path("./all.csv:y")).unwrap();
    assert_eq!(a.column_names().unwrap(), ["n", "c"]);
    assert!(a.notes()[0].contains("`y` is b"));
    assert_eq!(a.into_array().unwrap().column(1), array![2.0, 0.0, 4.0, 0.0, 6.0]);
    assert_eq!(b.into_vector().unwrap(), array![9.0, 8.0, 7.0, 6.0, 5.0]);
    let alone = folder.write("y.csv", "y\n1.5\n2\n");
    assert_refused(io::read_system(alone, folder.path("y.csv:y")), "no column for A");
}

#[test]
fn rows_are_matched_by_name() {
    let (named, counted) = ("S1|S2|S10", "0|1|2");
    for (names, b, expected, note) in [
        (named, ",y\nS10,3\nS1,1\nS2,2\n", [1.0, 2.0, 3.0], "matched by name"),
        (named, "S10,S1,S2\n3,1,2\n", [1.0, 2.0, 3.0], "matched by name"),
        (named, ",y\nS2,3\nS1,1\nS1,2\n", [3.0, 1.0, 2.0], "paired by position"),
        (counted, ",y\n2,3\n0,1\n1,2\n", [3.0, 1.0, 2.0], "paired by position"),
    ] {
        let b = system(&with_first_column("", names), b).unwrap().1;
        assert!(b.notes().join(" ").contains(note), "{:?}", b.notes());
        assert_eq!(b.into_vector().unwrap().to_vec(), expected);
    }
}

#[test]
fn a_pgm_image_is_named_and_a_column_called_p5_is_not_one() {
    assert_refused(read_named(b"P5\n# scan\n2 1\n255\n\xbb\xbc", ""), "PGM");
    assert_eq!(array("P5\n2\n1\n255\n").nrows(), 3);
}

#[test]
fn a_header_may_name_columns_by_wavelengths_and_words() {
    let rows = "9.5,1,5,2,7,3,8,4.5\n7.5,2,1,6,3,9,4,2.5\n8.5,4,4,1,2,6,3,0.5\n";
    let first = (array![[9.5], [7.5], [8.5]], 1.0);
    let last = (array![[4.5], [2.5], [0.5]], 9.5);
    for (header, (response, corner)) in [
        ("fat,850,852,854,856,858,860,862", &first),
        ("850,852,854,856,858,860,862,fat", &last),
        ("0,1,2,3,4,5,6,fat", &last),
        ("water,850,852,854,856,858,860,fat", &last),
    ] {
        let folder = Folder::new();
        let file = folder.write("data.csv", format!("{header}\n{rows}"));
        let (a, b) = io::read_system(&file, format!("{}:fat", file.display())).unwrap();
        assert_eq!(b.into_array().unwrap(), response, "{header}");
        let a = a.into_array().unwrap();
        assert_eq!((a.dim(), a[(0, 0)]), ((3, 7), *corner), "{header}");
    }
    // Sorted data with a flaw are no header.
    assert_refused(
        read_named(format!("1,2,4,9,11,30,31,oops\n{rows}"), ""),
        "`oops` is not a number",
    );
}

#[test]
fn a_console_s_factor_is_applied_or_refused_but_never_dropped() {
    let pasted = "b =\n\n  2×1 single column vector\n\n   1.0e+03 *\n\n    1.5000\n    2.0000\n";
    assert_eq!(array(pasted), array![[1500.0], [2000.0]]);
    assert_refused(read_named("1.0e+03 *,\n,\n1.5,\n2.0,\n", ""), "line 1 is the factor");
}

#[test]
fn row_names_with_nothing_in_common_raise_no_doubt_about_the_order() {
    let a = "id,u,v\nash,1,0\nelm,0,1\noak,2,1\n";
    let doubts =
        |b| system(a, b).unwrap().1.notes().iter().any(|note| note.contains("their order"));
    assert!(doubts("id,y\nelm,1\nash,2\nfir,3\n"));
    assert!(!doubts("id,y\nmon,1\ntue,2\nwed,3\n"));
}
