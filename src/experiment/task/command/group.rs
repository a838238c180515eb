//! Makes sure that a command, and whatever it starts, ends with us.
//!
//! On Unix each command joins a process group whose leader is a shell that waits on a pipe from us.
//! The pipe closes however we end, `kill -9` included, and the shell then kills its group.

use std::io;
use std::path::Path;
use std::process::{Child, Command};

/// Dropping it kills every process of the group.
pub(super) struct Group(Option<Child>);

impl Group {
    /// A new group, which `command` will join. The `scratch` folder goes with it.
    #[cfg(unix)]
    pub(super) fn around(command: &mut Command, scratch: &Path) -> io::Result<Self> {
        use std::os::unix::process::CommandExt;
        use std::process::Stdio;

        const WATCH: &str = r#"trap '' HUP INT TERM; read -r _; rm -rf -- "$1"; kill -s KILL 0"#;
        let mut leader = Command::new("/bin/sh");
        leader.args(["-c", WATCH, "ratioprox-guard"]).arg(scratch).process_group(0);
        let leader =
            leader.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
        command.process_group(leader.id() as i32);
        Ok(Self(Some(leader)))
    }

    #[cfg(not(unix))]
    pub(super) fn around(_: &mut Command, _: &Path) -> io::Result<Self> {
        Ok(Self(None))
    }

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
