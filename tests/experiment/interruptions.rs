//! A run that is killed, or that runs out of disk, carries on to the same digests.

use std::process::{Command, Stdio};
use std::time::Duration;

use ratioprox::random::Rng;

use crate::assert_mentions;
use crate::command::{BINARY, Desk, finish};

const REPORT: &str = "report --spec small.toml --spec pictures.toml --trials 40";

fn journal(desk: &Desk) -> Option<std::path::PathBuf> {
    let mut paths = desk.path("out/.ratioprox").read_dir().ok()?.flatten().map(|file| file.path());
    paths.find(|path| path.to_string_lossy().contains("journal-"))
}

fn assert_carries_on(desk: &Desk) {
    assert_mentions(&desk.run(&format!("{REPORT} --out out")), &["reusing"]);
    desk.run(&format!("{REPORT} --out unbroken"));
    assert_eq!(desk.digests("out"), desk.digests("unbroken"));
    desk.run("verify out");
}

#[test]
fn twenty_kills_end_in_the_digests_of_an_unbroken_run() {
    let (desk, mut rng) = (Desk::new(), Rng::new(1));
    let written =
        || journal(&desk).and_then(|path| path.metadata().ok()).map_or(0, |file| file.len());
    for _ in 0..20 {
        // The moment is set by progress and not by the clock, so that it falls within the work.
        let moment = written() + rng.below(16_000) as u64;
        let mut command = desk.command(&format!("{REPORT} --out out"));
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        while written() <= moment && child.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_micros(200));
        }
        child.kill().unwrap();
        assert!(matches!(child.wait().unwrap().code(), None | Some(0)));
    }
    assert_carries_on(&desk);
}

#[test]
fn a_write_that_fails_is_reported_and_loses_no_finished_trial() {
    let desk = Desk::new();
    let script = format!("trap '' XFSZ; ulimit -f 100; exec \"$0\" {REPORT} --out out");
    let mut limited = Command::new("sh");
    limited.args(["-c", &script, BINARY]).current_dir(desk.path(""));
    assert_mentions(&finish(&mut limited, 2), &["the same command carries on"]);
    assert_carries_on(&desk);
}

#[test]
fn damaged_lines_of_the_journal_are_run_again() {
    let desk = Desk::new();
    desk.run(&format!("{REPORT} --out out"));
    let path = journal(&desk).unwrap();
    let text = std::fs::read_to_string(&path).unwrap().replacen("converged", "certified", 5);
    std::fs::write(path, &text[..text.len() - 10]).unwrap();
    assert_carries_on(&desk);
}
