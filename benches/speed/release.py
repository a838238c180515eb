"""The paper's study beside the last release, at the same trials."""

import os
import subprocess
from collections.abc import Iterator
from pathlib import Path

from .command import ratioprox, scratch
from .tables import duration, figure, table, verdict

COMMIT = "5d6d2ee"
TRIALS = 10
GOAL = 3


def released_program() -> str:
    """Builds the release from git history, unless RATIOPROX_BENCH_RELEASE names it."""
    if given := os.environ.get("RATIOPROX_BENCH_RELEASE"):
        return given
    source = Path(".bench", COMMIT).resolve()
    program = source / "target/release/ratioprox"
    if not program.exists():
        source.mkdir(exist_ok=True)
        files = subprocess.check_output(["git", "archive", COMMIT])
        subprocess.run(["tar", "-x"], input=files, cwd=source, check=True)
        build = ["cargo", "build", "--release", "--locked", "--target-dir", "target"]
        subprocess.run(build, cwd=source, check=True)
    return str(program)


def row(work: str, *selection: str) -> list[str]:
    times = []
    for program in (None, released_program()):
        with scratch() as out:
            arguments = ("report", *selection, "--trials", TRIALS, "--out", out)
            times.append(ratioprox(*arguments, program=program).seconds)
    ours, theirs = times
    goal = verdict(f"{GOAL}×", theirs / ours >= GOAL)
    return [work, duration(ours), duration(theirs), f"**{figure(theirs / ours)}×**", goal]


def beside_release() -> Iterator[str]:
    works = [("Figure 3", "--only", "success-rate"), ("The paper's whole study",)]
    header = [f"Work, at {TRIALS} trials a setting", "Now", "Version 0.1", "Ratio", "Goal"]
    yield from table(header, (row(*work) for work in works))
