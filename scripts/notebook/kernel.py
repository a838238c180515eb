"""Starts one evcxr kernel. Jupyter runs this file in place of the kernel itself.

Left alone, evcxr compiles every dependency again for each kernel, at its newest version and at
opt-level 2. Here all kernels share one build folder, and take the versions from Cargo.lock and the
opt-levels from Cargo.toml. evcxr's own `:cache` cannot do this job: it skips path dependencies,
this crate among them, and it reruns every build script.
"""

import fcntl
import itertools
import json
import os
import shlex
import sys
import tomllib
from pathlib import Path

from folders import BUILD, CHECKOUT, JUPYTER, KERNEL, SESSIONS


def claim_session() -> Path:
    """The first folder that no kernel is using. The lock lasts as long as this process."""
    folders = (SESSIONS / str(number) for number in itertools.count())
    return next(folder for folder in folders if lock(folder))


def lock(folder: Path) -> bool:
    folder.mkdir(parents=True, exist_ok=True)
    descriptor = os.open(folder / "lock", os.O_CREAT | os.O_RDWR, 0o600)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        os.close(descriptor)
        return False
    os.set_inheritable(descriptor, True)
    return True


def cargo_configuration() -> str:
    """The crate's release profile, as overrides of the dev profile that evcxr builds with."""
    manifest = tomllib.loads((CHECKOUT / "Cargo.toml").read_text(encoding="utf-8"))
    packages = manifest["profile"]["release"]["package"]
    packages["*"] |= {"debug-assertions": False, "overflow-checks": False}
    # Many small units keep the rebuild short after an edit of the crate.
    packages["ratioprox"] = {"opt-level": 3, "codegen-units": 256}
    return "".join(
        f'profile.dev.package."{package}".{key} = {json.dumps(value)}\n'
        for package, settings in packages.items()
        for key, value in settings.items()
    )


def write_rustc_wrapper(session: Path, crate: Path) -> Path:
    """A wrapper around the compilation of cells, which has two jobs.

    Cargo files what it builds through a wrapper under that wrapper's path, so it never takes one
    kernel's cell for another's. And a cell without dependencies, such as the one that evcxr starts
    with, makes cargo empty the lock file, so the wrapper puts ours back.
    """
    ours, theirs = (shlex.quote(str(folder / "Cargo.lock")) for folder in (CHECKOUT, crate))
    wrapper = session / "rustc-wrapper"
    script = f"#!/bin/sh\ngrep -qs '^source' {theirs} || cp {ours} {theirs}\nexec \"$@\"\n"
    wrapper.write_text(script, encoding="utf-8")
    wrapper.chmod(0o755)
    return wrapper


def main() -> None:
    session = claim_session()
    crate = session / "cells"
    for folder in (crate, session / ".cargo"):
        folder.mkdir(exist_ok=True)
    for old_cell in crate.glob("target/*/debug/libcode_*"):
        old_cell.unlink()
    (session / ".cargo" / "config.toml").write_text(cargo_configuration(), encoding="utf-8")
    startup = f":build_env CARGO_BUILD_BUILD_DIR={BUILD}\n"
    (session / "init.evcxr").write_text(startup, encoding="utf-8")
    environment = os.environ | {
        "EVCXR_TMPDIR": str(crate),
        "EVCXR_CONFIG_DIR": str(session),
        "RUSTC_WORKSPACE_WRAPPER": str(write_rustc_wrapper(session, crate)),
        # The kernel updates the installation that this names, or else the user's own.
        "JUPYTER_PATH": str(JUPYTER),
    }
    os.execve(KERNEL, [str(KERNEL), *sys.argv[1:]], environment)


if __name__ == "__main__":
    main()
