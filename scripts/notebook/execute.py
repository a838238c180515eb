"""Runs a notebook without a browser."""

import contextlib
import copy
import queue
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from nbclient import NotebookClient
from nbclient.exceptions import CellTimeoutError
from nbformat import NotebookNode
from nbformat.v4 import output_from_msg

# In seconds. A first cell may have to compile the crate and polars.
CELL_LIMIT = 3600
START_LIMIT = 300
# evcxr can call a cell done before it has passed on all that the cell printed.
LATE_OUTPUT = 0.5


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


def execute(notebook: NotebookNode, folder: Path) -> Run:
    run = Run(copy.deepcopy(notebook), [])
    clock = time.monotonic()

    async def after(cell: NotebookNode, **_: Any) -> None:
        nonlocal clock
        run.seconds.append(time.monotonic() - clock)
        with contextlib.suppress(queue.Empty):
            while client.kc:
                message = await client.kc.iopub_channel.get_msg(timeout=LATE_OUTPUT)
                if message["msg_type"] == "stream":
                    cell.outputs.append(output_from_msg(message))
        tidy(cell, len(run.seconds))
        clock = time.monotonic()

    client = NotebookClient(
        run.notebook,
        kernel_name="rust",
        timeout=CELL_LIMIT,
        startup_timeout=START_LIMIT,
        record_timing=False,
        # nbclient would report an error without its message, which evcxr puts in the outputs.
        allow_errors=True,
        on_cell_executed=after,
    )
    try:
        client.execute(cwd=folder, stdout=subprocess.DEVNULL)
    # A kernel that dies, or never starts, raises a RuntimeError.
    except (CellTimeoutError, RuntimeError) as error:
        raise CellError(str(error)) from None
    return run


def tidy(cell: NotebookNode, number: int) -> None:
    """Leaves what the cell printed, in one piece, and then what it showed.

    evcxr calls a cell a success even if it panicked or `?` ended it. Only its standard error tells.
    """

    def printed(stream: str) -> str:
        return "".join(output.text for output in cell.outputs if output.get("name") == stream)

    errors = [output for output in cell.outputs if output.output_type == "error"]
    if errors or printed("stderr"):
        lines = [line for error in errors for line in error.traceback or [error.evalue]]
        raise CellError("\n".join([f"cell {number} failed:", *lines, printed("stderr")]))
    shown = [output for output in cell.outputs if output.output_type != "stream"]
    for counted in [cell, *shown]:
        if "execution_count" in counted:
            counted.execution_count = number
    text = NotebookNode(output_type="stream", name="stdout", text=printed("stdout"))
    cell.outputs = [text, *shown] if text.text else shown
