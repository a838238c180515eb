//! A command that goes wrong fails its rows, says why, and leaves no process behind.

use ratioprox::ndarray::{Array2, arr0, array};

use super::scripts::{REPORT, job_counts, prepare, rows_of, script, study};
use crate::assert_mentions;
use crate::command::Desk;

#[track_caller]
fn assert_fails(desk: &Desk, method: &str, causes: &[&str]) {
    assert_mentions(&desk.run(REPORT), &["failed"]);
    for row in rows_of(desk, method).rows() {
        assert_eq!(row.status(), "failed");
        assert_mentions(row.text("note").unwrap(), causes);
    }
}

#[test]
fn a_crash_fails_its_rows_with_the_last_lines_and_spares_the_others() {
    let desk = study();
    script(&desk, "method", "seq 1000; echo 'no such package' >&2; exit 3");
    assert_fails(
        &desk,
        "mine",
        &["`sh method.sh` ended", "status: 3", "999 ⏎ 1000", "no such package"],
    );
    assert_eq!(rows_of(&desk, "mine").rows()[0].number("relative_error"), Some(1.0));
    assert!(rows_of(&desk, "l1").rows().iter().all(|row| row.succeeded()));
    desk.run("verify out --run-commands");

    script(&desk, "method", "kill -s KILL $$");
    assert_fails(&desk, "mine", &["signal: 9"]);
}

#[test]
fn one_crash_costs_one_row_which_the_next_run_tries_again() {
    let desk = study();
    script(&desk, "method", r#"mkdir crashed 2> /dev/null && exit 1; cp answer-2.npz "$output""#);
    let successes = || rows_of(&desk, "mine").rows().iter().filter(|row| row.succeeded()).count();
    desk.run(REPORT);
    assert_eq!((successes(), job_counts(&desk)[1]), (3, 4));
    desk.run(REPORT);
    assert_eq!((successes(), job_counts(&desk)[1]), (4, 1));
}

#[test]
fn an_answer_that_cannot_be_used_is_named() {
    let desk = study();
    let right = || array![2.0, 0.0, 0.0].into_dyn();
    for (arrays, cause) in [
        (vec![("x", array![1.0, 2.0].into_dyn())], "the shape of `x` is [2], not [3]"),
        (vec![("x", Array2::eye(3).into_dyn())], "the shape of `x` is [3, 3]"),
        (vec![("x", array![1.0, f64::NAN, 0.0].into_dyn())], "finite"),
        (vec![("answer", right())], "no real array `x`; it has answer"),
        (vec![("x", right()), ("seconds", arr0(-1.0).into_dyn())], "`seconds` cannot be -1"),
    ] {
        prepare(&desk, "answer-1", &arrays);
        assert_fails(&desk, "mine", &[cause]);
    }
    for (work, cause) in [("true", "wrote no file"), (r#"echo 1 > "$output""#, "output.npz")] {
        script(&desk, "method", work);
        assert_fails(&desk, "mine", &[cause]);
    }
}

#[test]
fn the_answer_to_an_earlier_job_is_not_taken_again() {
    let desk = study();
    script(&desk, "method", r#"[ "$once" ] || cp answer-2.npz "$output"; once=1"#);
    desk.run(&format!("{REPORT} --threads 1"));
    let failures = rows_of(&desk, "mine").select("status", "failed").unwrap();
    assert_eq!(failures.rows().len(), 2);
}

#[test]
fn a_generator_or_a_scorer_that_goes_wrong_fails_the_rows_of_every_method() {
    let desk = study();
    for (name, scores, cause) in [
        ("gain", array![1.0, 2.0].into_dyn(), "`gain` must be one number"),
        ("residual", arr0(1.0).into_dyn(), "already have a column `residual`"),
    ] {
        prepare(&desk, "scores", &[(name, scores)]);
        assert_fails(&desk, "l1", &["the scorer failed", cause]);
    }
    let short = array![1.0, 2.0].into_dyn();
    prepare(&desk, "trial", &[("A", Array2::eye(3).into_dyn()), ("b", short)]);
    assert_fails(&desk, "l1", &["the generator failed", "the shape of `b`"]);
    desk.run("verify out --run-commands");
}

#[test]
fn a_missing_program_or_input_stops_the_run_before_any_job() {
    for (from, to, causes) in [
        ("sh method.sh", "absent-program method.sh", ["line 14:", "no program `absent-program`"]),
        ("sh method.sh", "method.sh", ["line 14:", "name its interpreter"]),
        ("helper.sh", "absent.sh", ["absent.sh", "not a file"]),
    ] {
        let desk = study();
        desk.replace("study/own.toml", from, to);
        assert_mentions(&desk.exits(2, REPORT), &causes);
        assert_eq!(job_counts(&desk), [0; 3]);
    }
}

#[cfg(target_os = "linux")]
mod processes {
    use std::process::Stdio;
    use std::time::{Duration, Instant};

    use super::*;

    /// Starts a child that ignores signals, and notes it and the command.
    const WITH_CHILD: &str = r#"(trap '' HUP INT TERM; exec sleep 300) & echo $$ $! >> pids"#;
    /// The same with a child that leaves the process group.
    const WITH_RUNAWAY: &str = "setsid sleep 300 & echo $$ $! >> pids";

    fn one_job(work: &str) -> Desk {
        let desk = study();
        desk.replace("study/own.toml", "trials = 2", "trials = 1");
        desk.replace("study/own.toml", r#", "two words""#, "");
        script(&desk, "method", work);
        desk
    }

    #[track_caller]
    fn wait_until(what: &str, holds: impl Fn() -> bool) {
        let clock = Instant::now();
        while !holds() {
            assert!(clock.elapsed() < Duration::from_secs(60), "it never came about that {what}");
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    #[track_caller]
    fn assert_nothing_is_left(desk: &Desk) {
        let pids = desk.read("study/pids");
        assert_eq!(pids.split_whitespace().count(), 2);
        // A zombie has no command line.
        let has_ended =
            |pid| std::fs::read(format!("/proc/{pid}/cmdline")).unwrap_or_default().is_empty();
        wait_until("the processes ended", || pids.split_whitespace().all(has_ended));
        let [_, jobs, _] = super::super::scripts::jobs(desk);
        let scratch = std::path::Path::new(jobs[0]["output"].as_str().unwrap()).parent().unwrap();
        wait_until("the job's folder went", || !scratch.exists());
    }

    #[test]
    fn a_hang_is_ended_at_its_timeout() {
        for start in [WITH_CHILD, WITH_RUNAWAY] {
            let desk = one_job(&format!("{start}; echo 'stuck here'; wait"));
            desk.replace("study/own.toml", "inputs", "timeout = 2\ninputs");
            assert_fails(&desk, "mine", &["`timeout` of 2 s", "stuck here"]);
            assert_nothing_is_left(&desk);
        }
    }

    #[test]
    fn the_children_of_a_crash_or_of_a_success_end_too() {
        for (ending, status) in [("exit 1", "failed"), (r#"cp answer-2.npz "$output""#, "supplied")]
        {
            for wrapper in ["", "timeout 300 "] {
                let desk = one_job(&format!("{WITH_CHILD}; {ending}"));
                desk.replace("study/own.toml", "sh method", &format!("{wrapper}sh method"));
                desk.run(REPORT);
                assert_eq!(rows_of(&desk, "mine").rows()[0].status(), status);
                assert_nothing_is_left(&desk);
            }
        }
    }

    #[test]
    fn a_killed_run_takes_its_commands_along_and_then_carries_on() {
        let desk = study();
        let third_hangs = format!(
            r#"count=$((count + 1)); if [ $count = 3 ]; then {WITH_CHILD}; touch hung; wait; fi"#
        );
        script(&desk, "method", &format!(r#"{third_hangs}; cp answer-2.npz "$output""#));
        let report = format!("{REPORT} --threads 1");
        let mut run = desk.command(&report).stderr(Stdio::null()).spawn().unwrap();
        wait_until("the third job hung", || desk.path("study/hung").exists());
        run.kill().unwrap();
        run.wait().unwrap();
        assert_nothing_is_left(&desk);
        assert_mentions(&desk.run(&report), &["reusing 2 "]);
        assert_eq!(job_counts(&desk)[1], 2);
        assert!(rows_of(&desk, "mine").rows().iter().all(|row| row.succeeded()));
    }
}
