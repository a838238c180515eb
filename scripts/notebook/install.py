"""Installs the kernel and what it needs. Each step is skipped once it has succeeded."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

from folders import HOME, JUPYTER, KERNEL, KERNEL_VERSION

AGAIN = "Then run the same command again: it carries on from here."
LIBRARY_SOURCE = Path("lib/rustlib/src/rust/library")


class InstallError(Exception):
    """A step failed. The message says what to do."""


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def install() -> None:
    """Leaves this process with an environment in which Jupyter finds the kernel `rust`."""
    if not (shutil.which("cargo") and shutil.which("rustc")):
        raise InstallError(f"Rust is not on the PATH. Install it from https://rustup.rs.\n{AGAIN}")
    os.environ.update(
        JUPYTER_PATH=str(JUPYTER),
        JUPYTER_DATA_DIR=str(JUPYTER),
        JUPYTER_CONFIG_DIR=str(JUPYTER / "config"),
        JUPYTER_RUNTIME_DIR=str(JUPYTER / "runtime"),
        JUPYTERLAB_SETTINGS_DIR=str(JUPYTER / "settings"),
        JUPYTERLAB_WORKSPACES_DIR=str(JUPYTER / "workspaces"),
        IPYTHONDIR=str(JUPYTER / "ipython"),
    )
    add_standard_library_source()
    if not KERNEL.exists():
        build_kernel()
    own = JUPYTER / "kernels" / "rust"
    if not own.exists():
        subprocess.run([KERNEL, "--install"], stdout=subprocess.DEVNULL, check=True)
    describe_kernel(own, "Rust")


def build_kernel() -> None:
    say(f"Building the kernel, evcxr_jupyter {KERNEL_VERSION}: 10 to 15 minutes, once.")
    # Kept until the build succeeds, so that an interrupted one carries on.
    scratch = HOME / "evcxr-build"
    command = ["cargo", "install", "evcxr_jupyter", "--locked", "--version", KERNEL_VERSION]
    command += ["--root", str(KERNEL.parents[1]), "--target-dir", str(scratch), "--force"]
    environment = os.environ | {
        "CARGO_BUILD_BUILD_DIR": str(scratch),
        # It holds rust-analyzer, which is slow to build at level 3, and takes minutes a cell at 0.
        "CARGO_PROFILE_RELEASE_OPT_LEVEL": "1",
        "CARGO_PROFILE_RELEASE_LTO": "off",
        # Or cargo advises the user to add this folder to the PATH.
        "PATH": f"{os.environ['PATH']}{os.pathsep}{KERNEL.parent}",
    }
    if subprocess.run(command, env=environment, check=False).returncode != 0:
        raise InstallError(
            "cargo could not build the kernel; its message is above. The build needs the network, "
            f"a C compiler and 2 GB of disk.\n{AGAIN}"
        )
    shutil.rmtree(scratch, ignore_errors=True)


def add_standard_library_source() -> None:
    """The kernel reads this source to infer the types of the variables that it keeps."""
    source = Path(os.environ.get("RUST_SRC_PATH") or sysroot() / LIBRARY_SOURCE)
    if not source.exists() and shutil.which("rustup"):
        say("Adding rust-src to the Rust toolchain: the kernel needs it to infer types.")
        subprocess.run(["rustup", "component", "add", "rust-src"], check=False)
    if not source.exists():
        raise InstallError(
            f"the source of Rust's standard library is not in {source}. Install rust-src in the "
            f"way that you installed Rust, or set RUST_SRC_PATH to its `library` folder.\n{AGAIN}"
        )


def sysroot() -> Path:
    command = ["rustc", "--print", "sysroot"]
    answer = subprocess.run(command, capture_output=True, text=True, check=False)
    if answer.returncode != 0:
        raise InstallError(f"rustc does not run. Mend this: {answer.stderr.strip()}\n{AGAIN}")
    return Path(answer.stdout.strip())


def describe_kernel(folder: Path, title: str) -> None:
    """Writes the file from which Jupyter starts our kernel."""
    launcher = Path(__file__).resolve().with_name("kernel.py")
    specification = {
        "argv": [sys.executable, str(launcher), "--control_file", "{connection_file}"],
        "display_name": title,
        "language": "rust",
        "interrupt_mode": "message",
        # A Jupyter that was started from a desktop may not have cargo on its PATH.
        "env": {"PATH": f"{Path(shutil.which('cargo') or '').parent}{os.pathsep}${{PATH}}"},
    }
    folder.mkdir(parents=True, exist_ok=True)
    partial = folder / ".kernel.json.partial"
    partial.write_text(json.dumps(specification, indent=2), encoding="utf-8")
    partial.replace(folder / "kernel.json")
