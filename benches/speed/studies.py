"""The full report, and how a study scales with trials and threads."""

import os
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from .command import Cost, ratioprox, scratch
from .tables import duration, figure, spread, table, verdict

TRIALS = 50
ROUNDS = 3
SPEC = """
id = "scaling"
title = "Scaling"

[grid]
matrix = "dct"
m = 64
n = 1024
e = [1, 10]
d = 3
s = [10, 18]

[[method]]
name = "l1"

[[method]]
name = "l-a1"
"""


def run_report(*arguments: object, threads: int) -> Cost:
    with scratch() as out:
        return ratioprox("report", *arguments, "--out", out, threads=threads)


def report() -> Iterator[str]:
    images = Path(os.environ.get("IMAGES") or "report/images")
    cost = run_report(*(["--images", images] if images.is_dir() else []), threads=2)
    work = "The full report on two cores" + ("" if images.is_dir() else ", with stand-in images")
    goal = verdict("300 s and 1 GB", cost.seconds <= 300 and cost.megabytes <= 1000)
    row = [work, duration(cost.seconds), f"{cost.megabytes:.0f} MB", goal]
    yield from table(["Work", "Time", "Peak memory", "Goal"], [row])


def trials() -> Iterator[str]:
    runs = [(TRIALS, 2), (10 * TRIALS, 2), (10 * TRIALS, 1)]
    with scratch() as folder:
        spec = Path(folder, "scaling.toml")
        spec.write_text(SPEC, encoding="utf-8")
        rounds = [
            [run_report("--spec", spec, "--trials", count, threads=cores) for count, cores in runs]
            for _ in range(ROUNDS)
        ]
    few, many, alone = times = np.array([[cost.seconds for cost in row] for row in rounds]).T
    memory = np.max([[cost.megabytes for cost in row] for row in rounds], axis=0)
    comparisons = [
        ["", ""],
        [spread(many / few) + " the first", verdict("at most 11×", np.median(many / few) <= 11)],
        [spread(alone / many) + " the second", verdict("1.8×", np.median(alone / many) >= 1.8)],
    ]
    rows = (
        [f"{count}", f"{cores}", duration(time), f"{figure(peak)} MB", *comparison]
        for (count, cores), time, peak, comparison in zip(
            runs, times, memory, comparisons, strict=True
        )
    )
    yield from table(["Trials a setting", "Threads", "Time", "Peak memory", "Ratio", "Goal"], rows)
