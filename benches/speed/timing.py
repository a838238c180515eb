"""One clock for both sides, and the choice of each side's settings."""

import gc
import math
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from .worker import Array, Job

# A sample repeats its work for at least this many seconds.
SAMPLE = 0.03


class Options:
    rounds = 7
    cpu_time = False


@dataclass
class Peer:
    """Work that runs in this process."""

    label: str
    answer: Callable[[], Array]
    pid: int = 0

    def run(self, repeats: int) -> None:
        answer = self.answer
        for _ in range(repeats):
            answer()


@dataclass
class SelfTimed:
    """Work that must be set up afresh for each sample, and so reads the clock itself."""

    label: str
    answer: Callable[[], Array]
    sample: Callable[[], float]


Work = Job | Peer | SelfTimed


def now(pid: int) -> float:
    # Linux numbers the CPU-time clock of a process in this way.
    return time.clock_gettime(~pid << 3 | 2) if Options.cpu_time else time.perf_counter()


def seconds(work: Work, repeats: int = 1) -> float:
    if isinstance(work, SelfTimed):
        return work.sample()
    gc.disable()
    start = now(work.pid)
    work.run(repeats)
    elapsed = now(work.pid) - start
    gc.enable()
    return elapsed / repeats


def warm_up(work: Work) -> int:
    """Runs the work until it fills a sample, and returns the repeats that took."""
    repeats = 1
    while (each := seconds(work, repeats)) * repeats < SAMPLE / 2:
        repeats = min(100 * repeats, math.ceil(SAMPLE / max(each, 1e-7)))
    return repeats


def interleave(*sides: Sequence[Work]) -> Array:
    """Seconds for one problem, by side and round. Each side has one piece of work per problem."""
    repeats = [[warm_up(work) for work in side] for side in sides]
    times = np.zeros((len(sides), Options.rounds))
    for turn in range(Options.rounds):
        for problem in range(len(sides[0])):
            for k in np.roll(range(len(sides)), turn):
                times[k, turn] += seconds(sides[k][problem], repeats[k][problem])
    return times / len(sides[0])


def fastest(candidates: Iterable[Work]) -> Work:
    def best_time(work: Work) -> float:
        repeats = warm_up(work)
        return min(seconds(work, repeats) for _ in range(2))

    return min(candidates, key=best_time)


def loosest(ladder: Iterable[Work], error: Callable[[Array], float], target: float) -> Work:
    """The first of ever stricter settings that reaches the target, or else the nearest."""
    tried = []
    for work in ladder:
        tried.append((error(work.answer()), work))
        if tried[-1][0] <= target:
            break
    return min(tried, key=lambda attempt: attempt[0])[1]


def fastest_accurate(
    candidates: Sequence[Work], error: Callable[[Array], float], target: float
) -> Work:
    """The fastest of those that reach the target, or else the nearest."""
    errors = [error(work.answer()) for work in candidates]
    allowed = max(target, min(errors))
    return fastest(work for work, found in zip(candidates, errors, strict=True) if found <= allowed)
