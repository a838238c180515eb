//! The limits that Linux sets on this process. Elsewhere none is known, and nothing is refused.

use std::fmt::Display;
use std::fs;
use std::path::Path;

use crate::{Error, Result};

/// Less than this is not worth asking the system about.
const SMALL: f64 = 16e6;

/// What is left under one limit.
struct Room {
    bytes: f64,
    limit: &'static str,
}

/// Refuses a `task`, such as `solving`, that needs `bytes` more than the process may take.
pub(crate) fn require(task: impl Display, bytes: f64) -> Result<()> {
    if bytes < SMALL {
        return Ok(());
    }
    match rooms().into_iter().min_by(|a, b| a.bytes.total_cmp(&b.bytes)) {
        Some(room) if bytes > room.bytes => Err(Error::invalid(format!(
            "there is not enough memory: {task} needs about {}, and {} leaves {}",
            amount(bytes),
            room.limit,
            amount(room.bytes.max(0.0))
        ))),
        _ => Ok(()),
    }
}

fn amount(bytes: f64) -> String {
    if bytes < 1e9 { format!("{:.0} MB", bytes / 1e6) } else { format!("{:.1} GB", bytes / 1e9) }
}

fn rooms() -> Vec<Room> {
    let (limits, status) = (text("/proc/self/limits"), text("/proc/self/status"));
    let under = |limit, used| Some(field(&limits, limit)? - 1024.0 * field(&status, used)?);
    let machine = text("/proc/meminfo");
    let swap = 1024.0 * field(&machine, "SwapFree:").unwrap_or(0.0);
    let rooms = [
        (under("Max address space", "VmSize:"), "the limit of `ulimit -v`"),
        (under("Max data size", "VmData:"), "the limit of `ulimit -d`"),
        (in_control_groups(swap), "the limit of this job or container"),
        (field(&machine, "MemAvailable:").map(|free| 1024.0 * free + swap), "this machine"),
    ];
    rooms.into_iter().filter_map(|(bytes, limit)| Some(Room { bytes: bytes?, limit })).collect()
}

/// The least room in the process's control group and those above it, of either version.
fn in_control_groups(free_swap: f64) -> Option<f64> {
    let mut rooms = Vec::new();
    for line in text("/proc/self/cgroup").lines() {
        let (root, group, [limit, used, cached]) = match line.splitn(3, ':').collect::<Vec<_>>()[..]
        {
            [_, "", group] => ("/sys/fs/cgroup", group, ["memory.max", "memory.current", "file "]),
            [_, "memory", group] => (
                "/sys/fs/cgroup/memory",
                group,
                ["memory.limit_in_bytes", "memory.usage_in_bytes", "total_cache "],
            ),
            _ => continue,
        };
        for group in Path::new(group.trim_start_matches('/')).ancestors() {
            let read = |file, key| field(&text(Path::new(root).join(group).join(file)), key);
            if let (Some(limit), Some(used)) = (read(limit, ""), read(used, "")) {
                // Cached files are given up on demand.
                let cached = read("memory.stat", cached).unwrap_or(0.0);
                let swap = read("memory.swap.max", "").unwrap_or(free_swap).min(free_swap);
                rooms.push(limit - used + cached + swap);
            }
        }
    }
    rooms.into_iter().reduce(f64::min)
}

fn text(path: impl AsRef<Path>) -> String {
    fs::read_to_string(path).unwrap_or_default()
}

/// The number that follows `key` on its line. Words such as `unlimited` give none.
fn field(text: &str, key: &str) -> Option<f64> {
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}
