//! What does not fit under the process's limit is refused, and a long wait is never silent.

#![cfg(target_os = "linux")]

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use crate::samples::npy;
use crate::support::Folder;

/// Checks that a command is refused with these words when it may take 1 GB.
#[track_caller]
fn assert_does_not_fit(folder: &Folder, arguments: &str, words: &str) {
    let output = Command::new("sh")
        .args(["-c", "ulimit -v 1000000 && exec \"$@\"", "sh", env!("CARGO_BIN_EXE_ratioprox")])
        .args(arguments.split(' '))
        .env("RAYON_NUM_THREADS", "1")
        .current_dir(folder.path(""))
        .output()
        .unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(2), "{message}");
    assert!(message.contains(words) && message.contains("ulimit -v"), "{message}");
}

#[test]
fn a_matrix_is_measured_before_it_is_read() {
    let folder = Folder::new();
    folder.write("A.npy", npy("|u1", false, "(20000, 10000)", &[]));
    assert_does_not_fit(&folder, "recover A.npy A.npy", "reading it needs about 1.6 GB");
}

#[test]
fn a_problem_is_measured_before_it_is_solved() {
    let folder = Folder::new();
    folder.write("A.mtx", "%%MatrixMarket matrix coordinate real general\n2 9000000 1\n1 1 1\n");
    folder.write("b.csv", "1,2,3,4,5,6,7,8\n1,2,3,4,5,6,7,8\n");
    assert_does_not_fit(&folder, "recover A.mtx b.csv", "solving this 2×9000000 problem");
}

#[test]
fn an_image_is_measured_before_it_is_restored() {
    let folder = Folder::new();
    image::GrayImage::new(4000, 4000).save(folder.path("in.png")).unwrap();
    assert_does_not_fit(&folder, "deblur in.png --psf disk:2", "restoring 4000×4000 pixels");
}

#[test]
fn a_slow_pipe_shows_progress() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ratioprox"));
    command.args(["recover", "/dev/stdin", "b.csv"]).stdin(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let (mut log, (sender, lines)) =
        (BufReader::new(child.stderr.take().unwrap()).lines(), std::sync::mpsc::channel());
    std::thread::spawn(move || sender.send(log.next()));
    let first = lines.recv_timeout(std::time::Duration::from_secs(30));
    // This closes the pipe.
    child.wait().unwrap();
    let first = first.unwrap().unwrap().unwrap();
    assert!(first.starts_with("reading /dev/stdin: "), "{first}");
}
