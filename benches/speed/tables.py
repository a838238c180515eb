"""Markdown tables of timings."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from .timing import Work, interleave
from .worker import Array


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[str]:
    """The lines of a table, each as soon as its row has been measured."""
    yield "| " + " | ".join(header) + " |"
    yield "|" + "---|" * len(header)
    for row in rows:
        yield "| " + " | ".join(row) + " |"


def figure(value: float) -> str:
    """Three significant digits, without an exponent."""
    return f"{value:,.0f}" if value >= 99.95 else f"{value:#.3g}"


def duration(seconds: float | Array) -> str:
    """The median, in a unit that suits it."""
    median = float(np.median(seconds))
    unit, size = ("s", 1.0) if median >= 1 else ("ms", 1e-3) if median >= 1e-3 else ("µs", 1e-6)
    return f"{figure(median / size)} {unit}"


def spread(ratios: Array) -> str:
    """The median of the rounds, with the lowest and the highest."""
    low, median, high = (figure(value) for value in np.percentile(ratios, [0, 50, 100]))
    return f"**{median}×** ({low}–{high})"


def verdict(goal: str, met: bool | np.bool_) -> str:
    return f"{goal}: {'met' if met else '**missed**'}"


def relative_error(x: Array, reference: Array) -> float:
    return float(np.linalg.norm(x - reference) / np.linalg.norm(reference))


RACE_HEADER = ["Work", "Beside", "Ours", "Theirs", "Ratio", "Goal", "Accuracy, ours / theirs"]


@dataclass
class Entry:
    """One problem of a race, with the work of each side and the score of an answer."""

    ours: Work
    theirs: Work
    score: Callable[[Array], float]


def race(
    work: str,
    entries: Sequence[Entry],
    goal: float,
    measure: str,
    *,
    steps: int = 1,
    form: str = ".1e",
    summary: Callable[[list[float]], float] = max,
    fair: Callable[[float, float], bool] = lambda ours, theirs: True,
) -> list[str]:
    """Times both sides and scores their answers. The goal counts only if the scores are `fair`."""
    sides = [entry.ours for entry in entries], [entry.theirs for entry in entries]
    our_score, their_score = (
        summary([entry.score(work.answer()) for entry, work in zip(entries, side, strict=True)])
        for side in sides
    )
    ours, theirs = interleave(*sides) / steps
    met = np.median(theirs / ours) >= goal and fair(our_score, their_score)
    peers = "; ".join(label for label, _ in Counter(w.label for w in sides[1]).most_common())
    timings = [duration(ours), duration(theirs), spread(theirs / ours), verdict(f"{goal:g}×", met)]
    return [work, peers, *timings, f"{measure} {our_score:{form}} / {their_score:{form}}"]
