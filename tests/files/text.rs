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
