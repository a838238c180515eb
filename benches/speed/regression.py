"""Cross-validation on noisy regressions, beside scikit-learn, `celer` and `skglm`."""

from collections.abc import Callable, Iterator
from functools import partial

import celer
import numpy as np
import skglm
from sklearn.linear_model import LassoCV
from sklearn.model_selection import KFold

from .tables import RACE_HEADER, Entry, race, relative_error, table
from .timing import Peer, seconds
from .worker import Array, Signal, Worker

# Five entries of ±1 among columns whose neighbours have the correlation 0.35, at SNRs of 1 and 6.
NOISES = [5**0.5, (5 / 6) ** 0.5]
# Those of `lasso-cv`.
FOLDS, LAMBDAS, SMALLEST = 10, 100, 1e-3


def signals(n: int) -> list[Signal]:
    return [Signal(m=100, n=n, s=5, r=0.35, noise=noise) for noise in NOISES]


def by_estimator(estimator: LassoCV, a: Array, b: Array) -> Array:
    return np.asarray(estimator.fit(a, b).coef_)


def skglm_path(a: Array, b: Array, alphas: Array) -> Array:
    return np.asarray(skglm.Lasso(fit_intercept=False).path(a, b, alphas)[1])


def celer_path(a: Array, b: Array, alphas: Array) -> Array:
    """With the settings of `celer.LassoCV`, which does not run on our scikit-learn."""
    return np.asarray(celer.celer_path(a, b, "lasso", alphas=alphas, tol=1e-4, prune=1)[1])


def cross_validated(path: Callable[[Array, Array, Array], Array], a: Array, b: Array) -> Array:
    alphas = np.abs(b @ a).max() / len(b) * np.geomspace(1, SMALLEST, LAMBDAS)
    errors = np.zeros(LAMBDAS)
    for training, held_out in KFold(FOLDS).split(a):
        fits = path(np.asfortranarray(a[training]), b[training], alphas)
        errors += ((a[held_out] @ fits - b[held_out, None]) ** 2).sum(axis=0)
    return path(a, b, alphas[[errors.argmin()]])[:, 0]


def path_peers(a: Array, b: Array) -> list[Peer]:
    """Each has the same folds and grid, and its own default tolerance. Our path is exact."""
    estimator = LassoCV(cv=FOLDS, eps=SMALLEST, fit_intercept=False)
    return [
        Peer("scikit-learn", partial(by_estimator, estimator, a, b)),
        Peer("`celer`", partial(cross_validated, celer_path, a, b)),
        Peer("`skglm`", partial(cross_validated, skglm_path, a, b)),
    ]


def path_row(worker: Worker) -> list[str]:
    signal = signals(1000)[-1]
    a, b, truth, _ = worker.signal(signal)
    a = np.asfortranarray(a)
    # skglm compiles itself at its first call.
    cross_validated(skglm_path, np.asfortranarray(a[:, :5]), b)
    fastest = min(path_peers(a, b), key=seconds)
    entry = Entry(worker.recover(signal, "lasso-cv"), fastest, partial(error, truth))
    return race("Cross-validated lasso path, 100×1,000", [entry], 2, "error", form=".2f")


def auto_row(worker: Worker) -> list[str]:
    """`LassoCV` has its defaults here, and so only five folds."""
    entries = []
    for signal in signals(4000):
        a, b, truth, _ = worker.signal(signal)
        solve = partial(by_estimator, LassoCV(fit_intercept=False), np.asfortranarray(a), b)
        theirs = Peer("scikit-learn's `LassoCV`", solve)
        entries.append(Entry(worker.recover(signal, "auto"), theirs, partial(error, truth)))
    return race("`auto`, 100×4,000", entries, 1, "error", form=".2f", summary=mean)


def error(truth: Array, x: Array) -> float:
    return relative_error(x, truth)


def mean(values: list[float]) -> float:
    return sum(values) / len(values)


def regression() -> Iterator[str]:
    with Worker() as worker:
        yield from table(RACE_HEADER, (row(worker) for row in (path_row, auto_row)))
