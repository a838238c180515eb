"""The commands of scripts/notebook.sh, which installs Python's packages and then runs this."""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import NoReturn
from urllib.parse import quote

import nbformat
from compare import difference
from execute import CellError, code_cells, execute
from folders import BUILD, CHECKOUT, NOTEBOOKS
from install import AGAIN, InstallError, describe_kernel, install, say
from jupyter_core.paths import jupyter_data_dir
from nbformat.v4 import new_code_cell, new_notebook

FIRST_CELL = (
    f":dep ratioprox = {{ path = {json.dumps(str(CHECKOUT), ensure_ascii=False)}, "
    "default-features = false }\nuse ratioprox::prelude::*;"
)


def our_notebooks() -> list[Path]:
    """The numbered ones, so that a user's own may lie beside them."""
    return sorted(NOTEBOOKS.glob("[0-9]-*.ipynb"))


def read(path: Path) -> nbformat.NotebookNode:
    notebook: nbformat.NotebookNode = nbformat.read(path, as_version=4)
    return notebook


def save(notebook: nbformat.NotebookNode, path: Path) -> None:
    partial = path.with_name(f".{path.name}.partial")
    nbformat.write(notebook, partial)
    partial.replace(path)


def lab(folder: Path, options: list[str]) -> NoReturn:
    tour = our_notebooks()[0]
    compile_crate(tour)
    # JupyterLab hides the saved figures of a notebook that it has not been told to trust.
    trust = [sys.executable, "-m", "nbformat.sign", *map(str, our_notebooks())]
    subprocess.run(trust, stdout=subprocess.DEVNULL, check=False)
    first = tour if folder == NOTEBOOKS else first_notebook(folder)
    os.chdir(folder)
    settings = [
        f"--LabApp.default_url=/lab/tree/{quote(first.name)}",
        # The installation is pinned.
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    if os.geteuid() == 0:
        settings.append("--allow-root")
    os.execv(sys.executable, [sys.executable, "-m", "jupyterlab", *settings, *options])


def first_notebook(folder: Path) -> Path:
    """One of the user's notebooks, or else a new one whose first cell finds this crate."""
    if present := sorted(folder.glob("*.ipynb")):
        return present[0]
    kernel = {"name": "rust", "display_name": "Rust", "language": "rust"}
    notebook = new_notebook(cells=[new_code_cell(FIRST_CELL)], metadata={"kernelspec": kernel})
    try:
        folder.mkdir(parents=True, exist_ok=True)
        save(notebook, folder / "start.ipynb")
    except OSError as error:
        raise InstallError(f"cannot start a notebook in {folder}: {error.strerror}") from None
    return folder / "start.ipynb"


def register() -> None:
    """Adds the kernel to the user's own Jupyter."""
    # Installing points Jupyter at our folders, so the user's must be asked for first.
    folder = Path(jupyter_data_dir(), "kernels", "ratioprox")
    install()
    compile_crate(our_notebooks()[0])
    describe_kernel(folder, "Rust (ratioprox)")
    say(
        f"Your Jupyter now has the kernel “Rust (ratioprox)”. Begin a notebook with:\n\n"
        f"{FIRST_CELL}\n\nTo remove it, delete {folder}."
    )


def compile_crate(tour: Path) -> None:
    """Runs the tour's first cell once, so that nobody's first cell in the browser seems to hang."""
    done = BUILD / "compiled"
    if done.exists():
        return
    say(
        "Compiling ratioprox and its dependencies, optimised: about 3 minutes on two cores, once.\n"
        "polars waits until a notebook asks for it."
    )
    notebook = read(tour)
    notebook.cells = code_cells(notebook)[:1]
    try:
        execute(notebook, NOTEBOOKS)
    except CellError as error:
        raise InstallError(f"{error}\nThe crate did not compile. Mend that. {AGAIN}") from None
    done.touch()


def run(path: Path, refresh: bool) -> bool:
    """Runs one notebook, and saves or compares its outputs. Returns whether all was well."""
    try:
        saved = read(path)
        new = execute(saved, path.resolve().parent)
    except (CellError, ValueError, nbformat.ValidationError) as error:
        say(f"{path.name}: {error}")
        return False
    say(f"{path.name}: {new.times()}")
    if refresh:
        save(new.notebook, path)
        return True
    pairs = enumerate(zip(code_cells(saved), code_cells(new.notebook), strict=True), start=1)
    changes = [(number, found) for number, pair in pairs if (found := difference(*pair))]
    for number, found in changes:
        say(f"{path.name}: cell {number} differs\n  {found}")
    if changes:
        say("If that is meant, `make notebooks` saves the new outputs.")
    return not changes


def main(command: str, *arguments: str) -> int:
    if command == "lab":
        install()
        lab(Path(os.environ.get("DIR") or NOTEBOOKS).resolve(), list(arguments))
    if command == "register":
        register()
        return 0
    paths = [Path(name) for name in arguments] or our_notebooks()
    if missing := [str(path) for path in paths if not path.is_file()]:
        say(f"error: there is no notebook {', '.join(missing)}")
        return 2
    install()
    if not BUILD.exists():
        say("The first notebook compiles the crate, and the last polars: some minutes each, once.")
    failures = sum(not run(path, refresh=command == "refresh") for path in paths)
    if failures:
        say(f"{failures} of {len(paths)} notebooks failed.")
    return 1 if failures else 0


if __name__ == "__main__":
    try:
        sys.exit(main(*sys.argv[1:]))
    except InstallError as error:
        say(f"error: {error}")
        sys.exit(2)
    except KeyboardInterrupt:
        say("Interrupted. The same command carries on from here.")
        sys.exit(130)
