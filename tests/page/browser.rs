//! The page as Chromium lays it out.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::html::{QUICK, between};
use crate::program;

const BROWSERS: [&str; 3] = ["chromium", "chromium-browser", "google-chrome"];

/// Runs the browser on a file, and returns what it prints.
fn browse(browser: &Path, file: &Path, action: &str) -> String {
    let user = Command::new("id").arg("-u").output();
    // Chromium refuses to use its sandbox as root.
    let is_root = user.is_ok_and(|user| user.stdout == b"0\n");
    let run = Command::new(browser)
        .args(["--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking"])
        .args(["--allow-file-access-from-files", "--disable-dev-shm-usage", action])
        .args(is_root.then_some("--no-sandbox"))
        .arg(format!("--user-data-dir={}", file.with_file_name("profile").display()))
        .arg(format!("file://{}", file.display()))
        .output()
        .unwrap();
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
    String::from_utf8_lossy(&run.stdout).into()
}

#[test]
fn the_page_fits_a_phone_and_a_desktop_and_prints() {
    let Some(browser) = program(&BROWSERS) else { return };
    let folder = tempfile::tempdir().unwrap();
    let [page, frames, pdf] =
        ["index.html", "frames.html", "page.pdf"].map(|name| folder.path().join(name));
    fs::write(&page, &QUICK.html).unwrap();
    fs::write(&frames, include_str!("frames.html")).unwrap();

    let report = browse(&browser, &frames, "--dump-dom");
    let panels = QUICK.html.matches("<svg").count();
    let expected = [360, 1024, 1440].map(|width| format!("{width}: {panels} drawings\n")).concat();
    assert_eq!(between(&report, "<pre>", "</pre>"), expected);

    browse(&browser, &page, &format!("--print-to-pdf={}", pdf.display()));
    let sheets = String::from_utf8_lossy(&fs::read(pdf).unwrap()).matches("/Type /Page\n").count();
    // Without its folds the page would take under 40.
    assert!((40..100).contains(&sheets), "{sheets} printed pages");
}
