"""What `auto` costs on two cores."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from .images import PICTURE, psnr
from .tables import duration, relative_error, spread, table, verdict
from .timing import interleave, seconds
from .worker import Signal, Worker

# The settings (E, D, s) that `auto` is judged on, where basis pursuit mostly fails.
HARD = [(1, 1, 14), (10, 1, 18), (10, 3, 18), (10, 3, 22), (20, 3, 22)]
EASY = [(1, 1, 6), (10, 3, 8), (20, 3, 10)]


def solves(worker: Worker, signal: Signal, method: str) -> bool:
    return relative_error(worker.recover(signal, method).answer(), worker.signal(signal)[2]) < 1e-3


def select(worker: Worker, cells: list[tuple[int, int, int]], easy: bool) -> Iterator[Signal]:
    """The first four trials of each setting that basis pursuit solves, or fails to."""
    for e, d, s in cells:
        signals = (Signal(e=e, d=d, s=s, trial=trial) for trial in range(100))
        yield from islice((one for one in signals if solves(worker, one, "l1") == easy), 4)


def rows(worker: Worker) -> Iterator[list[str]]:
    def solved(signals: list[Signal]) -> str:
        return (
            f"{sum(solves(worker, signal, 'auto') for signal in signals)} of {len(signals)} solved"
        )

    easy = list(select(worker, EASY, easy=True))
    auto, l1 = interleave(*([worker.recover(one, name) for one in easy] for name in ("auto", "l1")))
    time = f"{duration(auto)}, {spread(auto / l1)} basis pursuit"
    goal = verdict("at most 2×", np.median(auto / l1) <= 2)
    yield ["64×1024, which basis pursuit solves", time, goal, solved(easy)]

    hard = list(select(worker, HARD, easy=False))
    times = np.array([seconds(worker.recover(signal, "auto")) for signal in hard])
    time = f"{duration(times)}, and {duration(times.max())} at most"
    yield ["64×1024, which it does not", time, verdict("0.5 s", times.max() <= 0.5), solved(hard)]

    job = worker.restore(PICTURE, "auto")
    times, score = interleave([job])[0], psnr(worker.picture(PICTURE)[2], job.answer())
    goal = verdict("1 s", np.median(times) <= 1)
    yield ["512×512 image", duration(times), goal, f"PSNR {score:.2f} dB"]


def auto() -> Iterator[str]:
    with Worker(threads=2) as worker:
        yield from table(["Problem", "Time", "Goal", "Result"], rows(worker))
