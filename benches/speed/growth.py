"""How time and memory grow with m, n and pixels, on one thread."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from .inner_loop import ITERATIONS, our_apg
from .tables import duration, figure, table
from .timing import seconds, warm_up
from .worker import Job, Picture, Signal, Worker

SHAPES = [(64, 1024), (64, 4096), (64, 16384), (128, 4096), (256, 4096), (512, 4096)]
SIDES = [256, 512, 1024, 2048]
IMAGE_ITERATIONS = 10


def cost(*makers: Callable[[Worker], Job], steps: int = 1) -> str:
    """The mean time of the jobs, and the peak memory of a new process that runs one."""
    total, peaks = 0.0, []
    for make in makers:
        with Worker() as worker:
            job = make(worker)
            first = seconds(job)
            total += first if first > 0.5 else seconds(job, warm_up(job))
            peaks.append(worker.peak_megabytes())
    return f"{duration(total / len(makers) / steps)}, {figure(max(peaks))} MB"


def signal_row(m: int, n: int) -> list[str]:
    signal = Signal(m=m, n=n, e=1, d=1, s=m // 8)
    trials = [replace(signal, trial=trial) for trial in range(3 if m < 256 else 1)]
    solves = (
        cost(*(partial(Worker.recover, signal=trial, method=method) for trial in trials))
        for method in ("l1", "l-a1")
    )
    iteration = cost(lambda worker: our_apg(worker, signal)[0], steps=ITERATIONS)
    return [f"{m}×{n}", f"{figure(8 * m * n / 1e6)} MB", *solves, iteration]


def image_row(side: int) -> list[str]:
    restore = partial(Worker.restore, picture=Picture(side=side))
    admm = partial(restore, method="h2-admm", lam=0.1, rho=0.01, tol=0, max_iter=IMAGE_ITERATIONS)
    whole = (cost(partial(restore, method=method)) for method in ("tv", "auto"))
    return [f"{side}×{side}", cost(admm, steps=IMAGE_ITERATIONS), *whole]


def growth() -> Iterator[str]:
    header = ["m×n", "Size of A", "Basis pursuit", "L-A1", "One H2-APG iteration"]
    yield from table(header, (signal_row(m, n) for m, n in SHAPES))
    yield ""
    header = ["Pixels", "One h2-ADMM iteration", "TV to convergence", "`auto`"]
    yield from table(header, map(image_row, SIDES))
