//! Workbooks, Parquet, LIBSVM and text from a console.

use ratioprox::io;
use ratioprox::ndarray::{Array2, array};
use ratioprox::polars::prelude::{ParquetCompression, ParquetWriter, df};

use crate::samples::{doubles, matrix, npy, zipped};
use crate::support::{Folder, array, assert_refused, read_named};

/// The A and b of `file` and `file:y`, with `suffix` behind the file's name in both.
#[track_caller]
fn system(bytes: impl AsRef<[u8]>, suffix: &str) -> (Array2<f64>, Array2<f64>) {
    let folder = Folder::new();
    folder.write("data", bytes);
    let source = |rest| folder.path(&format!("data{suffix}{rest}"));
    let (a, b) = io::read_system(source(""), source(":y")).unwrap();
    (a.into_array().unwrap(), b.into_array().unwrap())
}

fn sample_system() -> (Array2<f64>, Array2<f64>) {
    (matrix(), array![[7.5], [8.0]])
}

/// Each sheet has a name, and rows whose cells are separated by commas.
pub(crate) fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |id: usize, kind: &str, target: &str| {
        format!(r#"<Relationship Id="r{id}" Type="{OFFICE}/{kind}" Target="{target}"/>"#)
    };
    let (mut files, mut names, mut links) = (Vec::new(), String::new(), String::new());
    for (id, (name, text)) in sheets.iter().enumerate() {
        let mut rows = String::new();
        for (line, row) in text.lines().zip(1..) {
            let cells =
                line.split(',').zip('A'..).map(|(cell, column)| match cell.parse::<f64>() {
                    _ if cell.is_empty() => String::new(),
                    Ok(_) => format!(r#"<c r="{column}{row}"><v>{cell}</v></c>"#),
                    _ => {
                        format!(r#"<c r="{column}{row}" t="inlineStr"><is><t>{cell}</t></is></c>"#)
                    }
                });
            rows += &format!(r#"<row r="{row}">{}</row>"#, cells.collect::<String>());
        }
        files.push((
            format!("xl/worksheets/{id}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ));
        names += &format!(r#"<sheet name="{name}" r:id="r{id}"/>"#);
        links += &link(id, "worksheet", &format!("worksheets/{id}.xml"));
    }
    let relationships = |links: String| format!("<Relationships>{links}</Relationships>");
    files.extend([
        (
            "xl/workbook.xml".into(),
            format!(r#"<workbook xmlns:r="{OFFICE}"><sheets>{names}</sheets></workbook>"#),
        ),
        ("xl/_rels/workbook.xml.rels".into(), relationships(links)),
        ("_rels/.rels".into(), relationships(link(0, "officeDocument", "xl/workbook.xml"))),
    ]);
    zipped(files.into_iter().map(|(name, text)| (name, text.into_bytes())))
}

const SHEET: &str = "\n,Spectra\n,name,a,b,c,y\n,p,1,0,-3,7.5\n,q,0,5,6,8\n,Total,1,5,3,15.5";

#[test]
fn a_sheet_is_read_as_its_csv_would_be() {
    assert_eq!(
        system(workbook(&[("Notes", "Measured in May"), ("Data", SHEET)]), ""),
        sample_system()
    );
    assert_eq!(system(workbook(&[("Data", &SHEET.replace(",y", ",Y"))]), ""), sample_system());
    let holed = workbook(&[("Data", "a,b,c\n1,2,3\n\n4,,6\n7,8,9")]);
    assert_refused(
        read_named(holed, ""),
        "sheet `Data`: row 2 (line 4), column 2: the cell is empty",
    );
}

#[test]
fn numbers_stored_as_text_may_have_a_decimal_comma() {
    // This is how XML spells a comma that separates no cells here.
    let file = |other: &str| workbook(&[("Data", &format!("a,b\n1&#44;5,{other}\n3,4"))]);
    assert_eq!(array(file("2")), array![[1.5, 2.0], [3.0, 4.0]]);
    assert_refused(read_named(file("2.125"), ""), "does not fit the decimal point");
}

#[test]
fn one_of_several_sheets_must_be_named() {
    let file = workbook(&[("May", "a,y\n1,2\n3,4"), ("June", SHEET)]);
    assert_refused(read_named(&file, ""), "several sheets hold numbers: May, June");
    assert_eq!(system(&file, ":June"), sample_system());
}

fn parquet(compression: ParquetCompression, y: [Option<f64>; 2]) -> Vec<u8> {
    let mut frame = df!("name" => ["p", "q"], "a" => [true, false], "b" => [0_i64, 5], "c" => [-3_f32, 6.0], "y" => y).unwrap();
    let mut bytes = Vec::new();
    ParquetWriter::new(&mut bytes).with_compression(compression).finish(&mut frame).unwrap();
    bytes
}

#[test]
fn parquet_of_every_compression() {
    use ParquetCompression::{Brotli, Gzip, Lz4Raw, Snappy, Uncompressed, Zstd};
    for compression in [Uncompressed, Snappy, Gzip(None), Brotli(None), Zstd(None), Lz4Raw] {
        assert_eq!(system(parquet(compression, [Some(7.5), Some(8.0)]), ""), sample_system());
    }
    let holed = parquet(Snappy, [Some(7.5), None]);
    assert_refused(read_named(&holed, ""), "row 2, column 4 (`y`)");
    assert_eq!(read_named(&holed, ":c").unwrap().into_vector().unwrap(), array![-3.0, 6.0]);
}

pub(crate) const LIBSVM: [&str; 3] = [
    "7.5 1:1 3:-3\n+8 2:5 3:6\n",
    "7.5 0:1 2:-3\n8 1:5 2:6\n",
    "# From a ranking\n7.5 qid:1 1:1 2:0 3:-3 # first\n8 qid:1 1:0 2:5 3:6\n",
];

#[test]
fn libsvm_counted_from_either_number() {
    for text in LIBSVM {
        assert_eq!(system(text, ""), sample_system(), "{text}");
    }
    assert_refused(read_named("1 1:2 2:3\n1 1:2 1:3\n", ""), "line 2: feature 1 is given twice");
    assert_eq!(array("1 12:30\n2 12:45\n"), array![[1.0], [2.0]]);
}

pub(crate) const CONSOLES: [&str; 4] = [
    ">> A\n\nA =\n\n   1.0e+03 *\n\n    0.0010         0   -0.0030\n         0    0.0050    0.0060\n\n>> ",
    "A =\n\n   1.0e-01 *\n\n  Columns 1 through 2\n\n   10    0\n    0   50\n\n  Column 3\n\n  -30\n   60\n",
    "A =\n\n Column 1:\n\n   1\n   0\n\n Columns 2 and 3:\n\n   0  -3\n   5   6\n",
    "     [,1] [,2]\n[1,]    1    0\n[2,]    0    5\n     [,3]\n[1,]   -3\n[2,]    6\n",
];

#[test]
fn a_console_has_its_factor_applied_and_its_blocks_joined() {
    for text in CONSOLES {
        assert!((array(text) - matrix()).iter().all(|error| error.abs() < 1e-12), "{text}");
    }
    assert_eq!(array("[1] 1 2\n[3] 3 4\n"), array![[1.0, 2.0, 3.0, 4.0]]);
    assert_refused(read_named([CONSOLES[0], "b\nb =\n 1\n"].concat(), ""), "a second array");
    assert_refused(read_named("Columns 1 and 2:\n1 2\nColumn 4:\n4\n", ""), "where 3 is next");
}

#[test]
fn a_vector_as_long_as_b_is_one_column() {
    let folder = Folder::new();
    let vector = |name, shape, values: &[f64]| {
        folder.write(name, npy("<f8", false, shape, &doubles(values)))
    };
    let b = vector("b.npy", "(3,)", &[2.0, 4.0, 6.0]);
    for shape in ["(3,)", "(1, 3)"] {
        let (a, b) = io::read_system(vector("A.npy", shape, &[1.0, 2.0, 3.0]), &b).unwrap();
        assert_eq!((a.shape(), b.shape()), ((3, 1), (3, 1)));
    }
    assert_refused(io::read_system(vector("A.npy", "(2,)", &[1.0, 2.0]), &b), "sizes do not match");
}

#[cfg(target_os = "linux")]
#[test]
fn a_folder_may_have_a_name_that_is_not_utf_8() {
    use std::os::unix::ffi::OsStrExt;
    let folder = Folder::new();
    let latin = folder.path("").join(std::ffi::OsStr::from_bytes(b"Me\xdfdaten"));
    std::fs::create_dir(&latin).unwrap();
    std::fs::write(latin.join("data.csv"), "a,y\n1,2\n3,4\n").unwrap();
    assert_eq!(io::read_vector(latin.join("data.csv:y")).unwrap(), array![2.0, 4.0]);
}
