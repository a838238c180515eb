"""Basis pursuit denoising beside `spgl1`, and the lasso beside `skglm` and `celer`."""

from collections.abc import Iterator
from functools import partial

import celer
import numpy as np
import skglm
import spgl1
from scipy.optimize import brentq
from sklearn.linear_model import lars_path

from .tables import Entry, race
from .timing import Peer, fastest_accurate, loosest
from .worker import Array, Signal, Worker

TOLERANCES = [10 ** (-k / 2) for k in range(2, 25)]
ITERATIONS = 20_000

TABLE_2 = [Signal(e=e, d=2, s=s, noise=0.01) for e in (1, 5, 15) for s in (4, 8, 12)]
DENOISING_TARGET = 1e-4

TABLE_3 = [Signal(m=m, n=512, s=100, noise=0.1) for m in (238, 250, 276, 300)]
GAP_TARGET = 1e-6


def by_lars(a: Array, b: Array, sigma: float, steps: int) -> tuple[Array, int]:
    """The least ‖x‖₁ with ‖Ax − b‖ ≤ σ, read off the lasso's path, and the steps that it needs."""
    path = lars_path(a, b, method="lasso", max_iter=steps, eps=1e-300)[2].T
    after = np.flatnonzero(np.linalg.norm(path @ a.T - b, axis=1) <= sigma)[0]
    x, move = path[after - 1], path[after] - path[after - 1]
    rest, change = a @ x - b, a @ move
    share = brentq(lambda share: np.linalg.norm(rest + share * change) - sigma, 0, 1)
    return x + share * move, int(after)


def denoising_entries(worker: Worker, signal: Signal) -> tuple[Entry, Entry]:
    """Our `spgl1` ends with an exact active set. So it meets LARS, which is exact too."""
    a, b, _, noise_norm = worker.signal(signal)
    sigma = 1.2 * float(noise_norm)
    optimum, steps = by_lars(a, b, sigma, 5000)
    least = np.abs(optimum).sum()

    def error(x: Array) -> float:
        return float(max(np.abs(x).sum() / least - 1, np.linalg.norm(a @ x - b) / sigma - 1, 0))

    def solve(tol: float) -> Array:
        # It raises an IndexError at a high `iter_lim`, so its products are limited instead.
        limits = {"iter_lim": 10 * ITERATIONS, "max_matvec": 3 * ITERATIONS}
        return np.asarray(spgl1.spg_bpdn(a, b, sigma, opt_tol=tol, **limits)[0])

    settings = {"sigma": sigma, "max_iter": ITERATIONS}
    ours = (worker.recover(signal, "spgl1", tol=tol, **settings) for tol in TOLERANCES)
    theirs = (Peer("`spgl1`", partial(solve, tol)) for tol in TOLERANCES[4:14])
    pick = partial(loosest, error=error, target=DENOISING_TARGET)
    lars = Peer("scikit-learn's LARS", lambda: by_lars(a, b, sigma, steps)[0])
    chosen = pick(ours)
    return Entry(chosen, pick(theirs), error), Entry(chosen, lars, error)


def lasso_entry(worker: Worker, signal: Signal, lam: float) -> Entry:
    a, b, *_ = worker.signal(signal)
    a, alpha = np.asfortranarray(a), lam / signal.m

    def gap(x: Array) -> float:
        """The duality gap over the objective, with the scaled residual as the dual point."""
        r = b - a @ x
        y = r * min(1, lam / np.abs(r @ a).max())
        return float(1 - (b @ y - y @ y / 2) / (r @ r / 2 + lam * np.abs(x).sum()))

    # Both are called below their scikit-learn wrappers, whose checks would cost them time.
    def by_celer(first_set: int, tol: float) -> Array:
        path = celer.celer_path(
            a, b, "lasso", alphas=[alpha], tol=tol, p0=first_set, prune=1, max_iter=200
        )
        return np.asarray(path[1][:, 0])

    def by_skglm(first_set: int, tol: float) -> Array:
        solver = skglm.solvers.AndersonCD(200, p0=first_set, tol=tol * alpha, fit_intercept=False)
        datafit = skglm.datafits.Quadratic()
        datafit.initialize(a, b)
        return np.asarray(solver.solve(a, b, datafit, skglm.penalties.L1(alpha))[0])

    pick = partial(loosest, error=gap, target=GAP_TARGET)
    peers = [
        pick(Peer(label, partial(solve, first_set, tol)) for tol in TOLERANCES[6:])
        for label, solve in (("`celer`", by_celer), ("`skglm`", by_skglm))
        for first_set in (10, signal.m)
    ]
    ours = (worker.recover(signal, "l1", lam=lam, tol=t, max_iter=ITERATIONS) for t in TOLERANCES)
    return Entry(pick(ours), fastest_accurate(peers, gap, GAP_TARGET), gap)


def denoising_rows(worker: Worker) -> Iterator[list[str]]:
    pairs = [denoising_entries(worker, signal) for signal in TABLE_2]
    work, measure = "Basis pursuit denoising", "excess ‖x‖₁ or residual"
    for entries, goal in zip(zip(*pairs, strict=True), (10, 1), strict=True):
        yield race(work, entries, goal, measure, fair=lambda ours, _: ours <= DENOISING_TARGET)


def lasso_rows(worker: Worker) -> Iterator[list[str]]:
    for name, signals, lam in (("Gaussian", TABLE_3, 0.08), ("coherent DCT", TABLE_2[3:6], 0.1)):
        entries = [lasso_entry(worker, signal, lam) for signal in signals]
        work = f"The lasso, {name}"
        yield race(work, entries, 1, "duality gap", fair=lambda ours, _: ours <= GAP_TARGET)
