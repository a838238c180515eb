"""Products, proxes and iterations, beside OpenBLAS, NumPy and the processor's limit."""

from collections.abc import Iterator
from functools import partial
from itertools import product

import numba
import numpy as np

from . import twins
from .tables import Entry, duration, figure, race, relative_error, spread, table
from .timing import Peer, Work, fastest, interleave, seconds
from .worker import Array, Job, Signal, Worker

# Basis pursuit misses this one, so H2-APG has work to do from that start.
SIGNAL = Signal(e=10, d=1, s=18)
LAMBDA = 1e-4
ITERATIONS = 500

# Whole solves, with the paper's λ and start for each.
FIGURE_3 = [Signal(e=e, d=d, s=s) for e in (1, 10, 20) for d, s in ((0, 14), (1, 10), (1, 18))]
TABLE_2 = [Signal(e=e, d=d, s=8, noise=0.01) for e in (1, 5, 15) for d in (2, 3)]
TABLE_2_LAMBDA = 0.1
TOLERANCE = 1e-6


def openblas_adjoint(a: Array, r: Array) -> Work:
    r, out = twins.aligned(r), twins.aligned(a[0])
    layouts = {"by rows": twins.aligned(a).T, "by columns": twins.aligned(a.T)}
    return fastest(
        Peer(f"OpenBLAS, A {name}", partial(at.dot, r, out)) for name, at in layouts.items()
    )


def our_apg(worker: Worker, signal: Signal) -> tuple[Job, Array]:
    """The job, and its start."""
    start = worker.recover(signal, "l1").answer()
    settings = {"lam": LAMBDA, "tol": 0, "max_iter": ITERATIONS, "start": start.tolist()}
    return worker.recover(signal, "h2-apg", **settings), start


def adjoint_rows(worker: Worker) -> Iterator[list[str]]:
    a, b, *_ = worker.signal(SIGNAL)
    exact = (a.T.astype(np.longdouble) @ b).astype(float)
    score = partial(relative_error, reference=exact)
    entry = Entry(worker.job(adjoint=SIGNAL), openblas_adjoint(a, b), score)
    yield race("Aᵀr at 64×1024", [entry], 1, "error")


def whole_solve(worker: Worker, signal: Signal) -> Entry:
    a, b, _, noise_norm = worker.signal(signal)
    if signal.noise:
        lam, first = TABLE_2_LAMBDA, worker.recover(signal, "spgl1", sigma=1.2 * float(noise_norm))
    else:
        lam, first = LAMBDA, worker.recover(signal, "l1")
    start, step = first.answer(), 0.99 / float(np.linalg.norm(a, 2)) ** 2

    def numpy(way: tuple[Array, twins.Prox], count: int) -> Peer:
        matrix, prox = way
        solve = partial(twins.h2_apg, matrix, b, start, lam, step, count, prox, TOLERANCE)
        return Peer("NumPy", solve)

    layouts = (twins.aligned(a), twins.aligned(a.T).T)
    ways = list(product(layouts, (twins.prox_by_sorting, twins.prox_by_dropping)))
    best = min(ways, key=lambda way: min(seconds(numpy(way, 100)) for _ in range(3)))
    ours = worker.recover(signal, "h2-apg", lam=lam, start=start.tolist())
    return Entry(ours, numpy(best, 5 * signal.n), lambda x: twins.objective(x, a @ x - b, lam))


def apg_rows(worker: Worker) -> Iterator[list[str]]:
    for name, signals in (("Figure 3", FIGURE_3), ("Table 2", TABLE_2)):
        entries = [whole_solve(worker, signal) for signal in signals]
        work = f"H2-APG, whole solves of {name}"
        yield race(work, entries, 25, "mean objective", form=".6g", summary=np.mean)


def prox_rows(worker: Worker) -> Iterator[list[str]]:
    for n in (1024, 1_000_000):
        (x,) = worker.ask(draw={"normal": n})
        # The threshold comes out near 1, which keeps about a third of the entries.
        t = 1.0
        theirs = Peer("NumPy, by sorting", partial(twins.prox_by_sorting, x, t))
        exact = twins.prox_by_dropping(x.astype(np.longdouble), t)
        score = partial(relative_error, reference=exact)
        entry = Entry(worker.job(prox={"n": n, "t": t}), theirs, score)
        yield race(f"The h₂ prox, n = {n:,}", [entry], 15, "error")


def _read(words: Array, passes: int) -> int:
    """Loads every word, and does as little else as keeps the loads alive."""
    total = 0
    for k in range(passes):
        for i in range(len(words)):
            total ^= words[i]
        total += k
    return total


def limit() -> Iterator[str]:
    """Aᵀr uses each entry of A once, so it can be no faster than reading A."""
    read, passes = numba.njit(_read), 100
    with Worker() as worker:
        a, b, *_ = worker.signal(SIGNAL)
        words = twins.aligned(a).ravel().view(np.int64)
        read(words, 1)
        works: list[tuple[str, Work, int]] = [
            ("Reading A and nothing else", Peer("", partial(read, words, passes)), passes),
            ("Aᵀr", worker.job(adjoint=SIGNAL), 1),
            ("Aᵀr by OpenBLAS", openblas_adjoint(a, b), 1),
            ("One H2-APG iteration", our_apg(worker, SIGNAL)[0], ITERATIONS),
        ]
        times = interleave(*([work] for _, work, _ in works)) / [[count] for *_, count in works]
    rows = (
        [name, duration(time), figure(a.nbytes / np.median(time) / 1e9), spread(time / times[0])]
        for (name, *_), time in zip(works, times, strict=True)
    )
    yield from table(["Work at 64×1024", "Time", "GB of A a second", "Over the bare read"], rows)
