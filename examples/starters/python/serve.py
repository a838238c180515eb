"""Takes jobs from ratioprox. Copy this file as it is, and list it in `inputs`."""

import json
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

Job = dict[str, Any]
Arrays = dict[str, Any]


def serve(work: Callable[[Job, Arrays], Arrays]) -> None:
    """Call `work` with each job and its arrays, and send back the arrays that it returns."""
    for line in sys.stdin:
        job = json.loads(line)
        arrays = {}
        if job["input"]:
            with np.load(job["input"]) as file:
                arrays = dict(file)
        np.savez(job["output"], **work(job, arrays))
        # `done` needs a line of its own, even if `work` left one unfinished.
        print("\ndone", flush=True)
