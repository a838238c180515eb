"""What a call of the Python package costs beyond its solve, in time and in memory."""

import importlib
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from .tables import duration, table, verdict

CALLS = 1000
GOAL = 100e-6
LARGE = {
    "doubles": "A",
    "singles": "A.astype(np.float32)",
    "every other column": "np.repeat(A, 2, axis=1)[:, ::2]",
}
# The peak memory that one call adds, in copies of A as doubles, and its seconds beyond the solve.
COPIES = """
import pathlib, re, time, numpy as np, ratioprox
def peak():
    status = pathlib.Path("/proc/self/status").read_text()
    return 1024 * int(re.search(r"VmHWM:\\s*(\\d+)", status)[1])
A = np.random.default_rng(8).standard_normal((2000, 10_000))
given = {form}
b = given[:, :20].sum(axis=1, dtype=float)
before, started = peak(), time.perf_counter()
result = ratioprox.recover(given, b, method="omp")
print((peak() - before) / A.nbytes, time.perf_counter() - started - result.seconds)
"""


def installed() -> str:
    """The folder of a fresh build, unless RATIOPROX_BENCH_PACKAGE names one to time."""
    if given := os.environ.get("RATIOPROX_BENCH_PACKAGE"):
        return given
    folder = ".bench/package"
    target = os.path.abspath(os.path.join(os.environ.get("CARGO_TARGET_DIR", "target"), "python"))
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    words = [*pip, "--no-deps", "--upgrade", "--target", folder, "./python"]
    if subprocess.run(words, env=os.environ | {"CARGO_TARGET_DIR": target}).returncode:
        sys.exit("bench: could not build the Python package")
    return folder


def call_row(work: str, call: Callable[[], Any]) -> list[str]:
    whole, solve = np.zeros(CALLS), np.zeros(CALLS)
    for turn in range(CALLS):
        started = time.perf_counter()
        result = call()
        whole[turn], solve[turn] = time.perf_counter() - started, result.seconds
        del result
    beyond = np.median(whole - solve)
    return [work, duration(solve), duration(beyond), verdict("under 100 µs", beyond < GOAL)]


def call_rows(package: Any) -> Iterator[list[str]]:
    for rows, columns, nonzeros in (32, 128, 3), (64, 1024, 6):
        a, b, _, _ = package.generate("dct", rows, columns, nonzeros, range=1)
        for layout, given in ("rows", np.ascontiguousarray(a)), ("columns", np.asfortranarray(a)):
            call = partial(package.recover, given, b)
            yield call_row(f"`auto`, {rows}×{columns}, stored by {layout}", call)
    call = partial(package.recover, np.ascontiguousarray(a), b, method="h2-apg", lam=1e-4)
    yield call_row("`h2-apg`, 64×1024, stored by rows", call)


def copy_row(folder: str, name: str) -> list[str]:
    words = [sys.executable, "-c", COPIES.format(form=LARGE[name])]
    printed = subprocess.check_output(words, env=os.environ | {"PYTHONPATH": folder})
    copies, seconds = map(float, printed.split())
    return [name.capitalize(), f"{copies:.2f}", duration(seconds), verdict("one", copies < 1.25)]


def package() -> Iterator[str]:
    folder = installed()
    sys.path.insert(0, folder)
    calls = call_rows(importlib.import_module("ratioprox"))
    yield from table(["Call", "Solve", "Beyond the solve", "Goal"], calls)
    if sys.platform != "linux":
        return
    yield ""
    header = ["2,000×10,000 matrix", "Added peak memory, in copies", "Beyond the solve", "Goal"]
    yield from table(header, (copy_row(folder, name) for name in LARGE))
