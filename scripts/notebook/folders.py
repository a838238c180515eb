"""Where everything is kept."""

from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
NOTEBOOKS = CHECKOUT / "notebooks"
HOME = CHECKOUT / ".notebook"

KERNEL_VERSION = "0.22.0"
KERNEL = HOME / f"evcxr-{KERNEL_VERSION}" / "bin" / "evcxr_jupyter"

# Jupyter's settings, data and list of kernels, in place of the user's own.
JUPYTER = HOME / "jupyter"
# The compiled crate and its dependencies, which all kernels share.
BUILD = HOME / "build"
# One numbered folder for each running kernel, in which it compiles its cells.
SESSIONS = HOME / "sessions"
