"""Runs a notebook without a browser."""

import copy
import subprocess
import time
from dataclasses import dataclass
from typing import Any

from folders import NOTEBOOKS
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError
from nbformat import NotebookNode

# In seconds. A first cell may have to compile the crate and polars.
CELL_LIMIT = 3600
START_LIMIT = 300


class CellError(Exception):
    """A cell did not compile, returned an error, panicked or killed the kernel."""


@dataclass
class Run:
    """A notebook with new outputs, and how long they took."""

    notebook: NotebookNode
    # From starting the kernel to the end of the first cell, and then each later cell.
    seconds: list[float]

    def times(self) -> str:
        ready, *cells = self.seconds
        each = " ".join(f"{seconds:.1f}" for seconds in cells)
        return f"ready in {ready:.1f} s" + (f", then cells in {each} s" if cells else "")


def code_cells(notebook: NotebookNode) -> list[NotebookNode]:
    return [cell for cell in notebook.cells if cell.cell_type == "code" and cell.source.strip()]


def execute(notebook: NotebookNode) -> Run:
    run = Run(copy.deepcopy(notebook), [])
    clock = time.monotonic()

    def after(cell: NotebookNode, **_: Any) -> None:
        nonlocal clock
        run.seconds.append(time.monotonic() - clock)
        clock += run.seconds[-1]
        tidy(cell, len(run.seconds))

    client = NotebookClient(
        run.notebook,
        kernel_name="rust",
        timeout=CELL_LIMIT,
        startup_timeout=START_LIMIT,
        record_timing=False,
        on_cell_executed=after,
    )
    try:
        client.execute(cwd=NOTEBOOKS, stdout=subprocess.DEVNULL)
    # A kernel that dies, or never starts, raises a RuntimeError.
    except (CellExecutionError, CellTimeoutError, RuntimeError) as error:
        raise CellError(str(error)) from None
    return run


def tidy(cell: NotebookNode, number: int) -> None:
    """Leaves what the cell printed, in one piece, and then what it showed.

    evcxr calls a cell a success even if it panicked or `?` ended it. Only its standard error tells.
    """

    def printed(stream: str) -> str:
        return "".join(output.text for output in cell.outputs if output.get("name") == stream)

    if complaint := printed("stderr"):
        raise CellError(f"cell {number} failed:\n{complaint}")
    shown = [output for output in cell.outputs if output.output_type != "stream"]
    for counted in [cell, *shown]:
        if "execution_count" in counted:
            counted.execution_count = number
    text = NotebookNode(output_type="stream", name="stdout", text=printed("stdout"))
    cell.outputs = [text, *shown] if text.text else shown
