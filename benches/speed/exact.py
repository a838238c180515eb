"""Basis pursuit and L-A1, beside SciPy's HiGHS."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from scipy import optimize, sparse

from .tables import Entry, race, relative_error
from .timing import Peer, SelfTimed, fastest_accurate, seconds
from .worker import Array, Signal, Worker

# From the easy corner of Figure 3 to the hard one.
SIGNALS = [
    Signal(e=1, d=1, s=10),
    Signal(e=10, d=3, s=14),
    Signal(e=10, d=5, s=18),
    Signal(e=20, d=3, s=22),
]
TARGET = 1e-6

# Minimises ‖x‖₁ − ⟨tilt, x⟩ subject to Ax = b, or returns None if that has no minimum.
Program = Callable[[Array], Array | None]


def programs(a: Array, b: Array) -> dict[str, Program]:
    """Each way to put the problem to HiGHS. Its sparse matrices are built off the clock."""
    split = sparse.csc_array(np.hstack([a, -a]))
    transposed = sparse.csc_array(np.hstack([a.T, -np.eye(a.shape[1])]))

    def primal(method: str, tilt: Array) -> Array | None:
        costs = np.concatenate([1 - tilt, 1 + tilt])
        found = optimize.linprog(costs, A_eq=split, b_eq=b, method=method, options=options)
        return np.subtract(*np.split(found.x, 2)) if found.success else None

    def dual(method: str, tilt: Array) -> Array | None:
        bounds = np.vstack([[[-np.inf, np.inf]] * len(b), np.add.outer(-tilt, [-1, 1])])
        zeros = np.zeros_like(tilt)
        costs = np.concatenate([-b, zeros])
        found = optimize.linprog(
            costs, A_eq=transposed, b_eq=zeros, bounds=bounds, method=method, options=options
        )
        return -found.eqlin.marginals if found.success else None

    options = {"presolve": False}
    return {
        "HiGHS simplex": partial(primal, "highs-ds"),
        "HiGHS interior point": partial(primal, "highs-ipm"),
        "HiGHS simplex on the dual": partial(dual, "highs-ds"),
    }


def basis_pursuit(program: Program, n: int) -> Array:
    x = program(np.zeros(n))
    return np.zeros(n) if x is None else x


def l_a1(program: Program, n: int) -> Array:
    x = basis_pursuit(program, n)
    for _ in range(40):
        following = program(np.abs(x).sum() / x.dot(x) * x)
        if following is None:
            break
        x, previous = following, x
        if relative_error(previous, x) < 1e-8:
            break
    return x


def entries(worker: Worker, signal: Signal) -> tuple[Entry, Entry]:
    """The entries of one problem for basis pursuit and for L-A1."""
    a, b, *_ = worker.signal(signal)
    ways, ours = programs(a, b), worker.recover(signal, "l1")
    peers = [Peer(name, partial(basis_pursuit, way, signal.n)) for name, way in ways.items()]
    answers = [ours.answer(), *(peer.answer() for peer in peers)]
    least = min(np.abs(x).sum() for x in answers if relative_error(a @ x, b) <= TARGET)

    def error(x: Array) -> float:
        return max(float(np.abs(x).sum() / least - 1), relative_error(a @ x, b))

    def ratio(x: Array) -> float:
        return float(np.abs(x).sum() / np.linalg.norm(x))

    best = fastest_accurate(peers, error, TARGET)
    loop = Peer(best.label, partial(l_a1, ways[best.label], signal.n))
    return Entry(ours, best, error), Entry(worker.recover(signal, "l-a1"), loop, ratio)


def in_new_process(signal: Signal, entry: Entry) -> Entry:
    """Our side pays for its first page faults and cache misses. HiGHS stays warm."""

    def first_solve() -> float:
        with Worker() as worker:
            return seconds(worker.recover(signal, "l1"))

    return Entry(
        SelfTimed(entry.ours.label, entry.ours.answer, first_solve), entry.theirs, entry.score
    )


def rows(worker: Worker) -> Iterator[list[str]]:
    pursuits, loops = zip(*(entries(worker, signal) for signal in SIGNALS), strict=True)
    measure = "excess ‖x‖₁ or residual"
    for work, sides, goal in (
        ("Basis pursuit", pursuits, 35),
        ("Basis pursuit, first in a new process", list(map(in_new_process, SIGNALS, pursuits)), 30),
    ):
        yield race(work, sides, goal, measure, fair=lambda ours, _: ours <= TARGET)
    yield race("L-A1", loops, 50, "mean ‖x‖₁/‖x‖₂", form=".6f", summary=np.mean)
