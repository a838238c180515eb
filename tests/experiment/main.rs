//! Experiments: specs, runs in memory, stored runs and the commands that work on them.

mod builtin;
mod families;
mod memory;
mod own_code;
mod pictures;
mod specs;

#[cfg(feature = "cli")]
mod answers;
#[cfg(feature = "cli")]
mod check;
#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "cli")]
mod formats;
#[cfg(feature = "cli")]
mod inputs;
#[cfg(all(feature = "cli", unix))]
mod interruptions;
#[cfg(feature = "cli")]
mod shards;
#[cfg(feature = "cli")]
mod store;

/// Two settings, three trials and three methods: 18 rows in a few milliseconds.
const SMALL: &str = r#"id = "small"
trials = 3

[grid]
matrix = "dct"
m = 16
n = 64
e = 2
d = 1
s = [1, 6]

[[method]]
name = "l1"

[[method]]
name = "l-a1"

[[method]]
name = "h2-apg"
lambda = 1e-3
start = "l-a1"
max_iter = 50
"#;

/// Four settings and two methods.
const PICTURES: &str = r#"id = "pictures"

[grid]
image = ["leaves", "ridges"]
size = 32
kernel = "average:3"
noise = [0.5, 1]

[[method]]
name = "tikhonov"

[[method]]
name = "h2-admm"
lambda = 0.1
rho = 0.01
oracle_stop = "best-iterate"
"#;

#[track_caller]
fn assert_mentions(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "`{part}` is not in:\n{text}");
    }
}
