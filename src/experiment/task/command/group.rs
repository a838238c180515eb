//! Makes sure that a command, and whatever it starts, ends with us.
//!
//! On Unix each command joins a process group whose leader is a shell that waits on a pipe from us.
//! The pipe closes however we end, `kill -9` included, and the shell then kills its group.

use std::io::{self, Write};
use std::path::Path;
use std::process::{Child, Command};

/// What the leader runs. A wrapper such as `timeout` makes a group of its own, so the leader also
/// ends the command's descendants, where Linux lists them, and any group that one of them leads.
#[cfg(unix)]
const WATCH: &str = r#"
trap '' HUP INT TERM
end() {
    kill -s STOP "$1" && for child in $(cat /proc/"$1"/task/*/children); do end "$child"; done
    kill -s KILL -- "$1" "-$1"
}
read -r command && { read -r _; end "$command"; }
rm -rf -- "$1"
kill -s KILL 0
"#;

/// Dropping it kills every process of the group.
pub(super) struct Group(Option<Child>);

impl Group {
    /// Starts `command` in a new group. The `scratch` folder goes with the group.
    pub(super) fn spawn(mut command: Command, scratch: &Path) -> io::Result<(Self, Child)> {
        let mut group = Self::around(&mut command, scratch)?;
        let child = command.spawn()?;
        if let Some(pipe) = group.0.as_mut().and_then(|leader| leader.stdin.as_mut()) {
            _ = pipe.write_all(format!("{}\n", child.id()).as_bytes());
        }
        Ok((group, child))
    }

    #[cfg(unix)]
    fn around(command: &mut Command, scratch: &Path) -> io::Result<Self> {
        use std::os::unix::process::CommandExt;
        use std::process::Stdio;

        let mut leader = Command::new("/bin/sh");
        leader.args(["-c", WATCH, "ratioprox-guard"]).arg(scratch).process_group(0);
        let leader =
            leader.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
        command.process_group(leader.id() as i32);
        Ok(Self(Some(leader)))
    }

    #[cfg(not(unix))]
    fn around(_: &mut Command, _: &Path) -> io::Result<Self> {
        Ok(Self(None))
    }

    /// Call it before the command is waited for, or at once after, while no other process has its id.
    pub(super) fn kill(&mut self) {
        if let Some(mut leader) = self.0.take() {
            // `wait` first closes the pipe.
            _ = leader.wait();
        }
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        self.kill();
    }
}
