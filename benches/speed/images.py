"""Deblurring, beside PyProximal, NumPy and scikit-image."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

import numpy as np
import pylops
import pyproximal
from pyproximal.optimization.primaldual import PrimalDual
from skimage import restoration

from . import twins
from .tables import Entry, race
from .timing import Peer, loosest
from .worker import Array, Picture, Worker

PICTURE = Picture()

TV_LAMBDA = 0.04
TV_TARGET = 1e-3
# Around the best primal step for this problem. The dual step follows from τμ‖B‖² = 1.
PRIMAL_STEPS = (32.0, 45.0, 64.0)

ADMM_ITERATIONS = 20


class BlurFit(pyproximal.ProxOperator):  # type: ignore[misc]
    """½‖Ay − b‖² with an exact prox by DCT, far faster than the iterations of `pyproximal.L2`."""

    def __init__(self, kernel: Array, b: Array, tau: float) -> None:
        super().__init__(None, False)
        self.blur, self.b = twins.blur_eigenvalues(kernel, len(b)), twins.dct(b.copy())
        self.pull, self.gain = tau * self.blur * self.b, 1 / (1 + tau * self.blur**2)

    def __call__(self, y: Array) -> float:
        return float(
            np.sum((self.blur * twins.dct(y.reshape(self.b.shape).copy()) - self.b) ** 2) / 2
        )

    def prox(self, y: Array, _tau: float) -> Array:
        coefficients = twins.dct(y.reshape(self.b.shape))
        coefficients += self.pull
        coefficients *= self.gain
        return twins.idct(coefficients).ravel()


def primal_dual(
    kernel: Array, b: Array, tau: float, count: int, see: Callable[[Array], None] | None = None
) -> Array:
    field = np.zeros((2, *b.shape))
    # This takes less time than `pylops.Gradient`.
    gradient = pylops.FunctionOperator(
        lambda y: twins.differences(y.reshape(b.shape), field).ravel(),
        lambda x: twins.differences_adjoint(x.reshape(field.shape)).ravel(),
        field.size,
        b.size,
    )
    fit, variation = BlurFit(kernel, b, tau), pyproximal.L21(2, TV_LAMBDA)
    y = PrimalDual(
        fit, variation, gradient, b.ravel(), tau, 1 / (8 * tau), niter=count, callback=see
    )
    return np.asarray(y).reshape(b.shape)


def tv_rows(worker: Worker) -> Iterator[list[str]]:
    kernel, b, _ = worker.picture(PICTURE)
    fit, field = BlurFit(kernel, b, 1), np.zeros((2, *b.shape))

    def objective(y: Array) -> float:
        u, v = twins.differences(y.reshape(b.shape), field)
        return fit(y) + TV_LAMBDA * float(np.sqrt(u * u + v * v).sum())

    ours = partial(worker.restore, PICTURE, "tv", lam=TV_LAMBDA, tol=0)
    least = objective(ours(max_iter=400).answer())

    def excess(y: Array) -> float:
        return objective(y) / least - 1

    def iterations_needed(tau: float) -> int:
        seen: list[float] = []

        def see(y: Array) -> None:
            seen.append(excess(y))
            if seen[-1] <= TV_TARGET:
                raise StopIteration

        with suppress(StopIteration):
            primal_dual(kernel, b, tau, 2000, see)
        return len(seen)

    count, tau = min((iterations_needed(tau), tau) for tau in PRIMAL_STEPS)
    theirs = Peer("PyProximal's primal–dual", partial(primal_dual, kernel, b, tau, count))
    enough = loosest((ours(max_iter=count) for count in range(5, 100)), excess, TV_TARGET)
    work, entry = "TV deblurring at 512×512", Entry(enough, theirs, excess)
    yield race(work, [entry], 12, "excess objective", fair=lambda ours, _: ours <= TV_TARGET)


def psnr(truth: Array, image: Array) -> float:
    return float(10 * np.log10(255**2 / np.mean((image - truth) ** 2)))


def admm_rows(worker: Worker) -> Iterator[list[str]]:
    kernel, b, truth = worker.picture(PICTURE)
    lam, rho, count = 0.1, 0.01, ADMM_ITERATIONS
    ours = worker.restore(PICTURE, "h2-admm", lam=lam, rho=rho, tol=0, max_iter=count)
    theirs = Peer("NumPy with SciPy's DCT", partial(twins.h2_admm, kernel, b, lam, rho, count))
    entry = Entry(ours, theirs, partial(psnr, truth))
    yield race("One h2-ADMM image iteration", [entry], 3, "PSNR", steps=count, form=".4f")


def wiener(kernel: Array, b: Array, margin: int) -> Array:
    """It takes the image to be periodic, so a mirrored margin that fades to the mean helps it."""
    fade = np.pad(np.ones(len(b)), margin, "linear_ramp")
    padded = np.pad(b - b.mean(), margin, "symmetric") * np.outer(fade, fade) + b.mean()
    solve: Callable[..., tuple[Array, object]] = restoration.unsupervised_wiener
    restored = 255 * solve(padded / 255, kernel, clip=False, rng=0)[0]
    return np.asarray(restored[margin : margin + len(b), margin : margin + len(b)])


def auto_rows(worker: Worker) -> Iterator[list[str]]:
    kernel, b, truth = worker.picture(PICTURE)
    for method, margin in (("auto", 0), ("auto", 32), ("auto-no-groups", 32)):
        label = "`unsupervised_wiener`" + (", padded" if margin else "")
        theirs = Peer(label, partial(wiener, kernel, b, margin))
        entry = Entry(worker.restore(PICTURE, method), theirs, partial(psnr, truth))
        work = f"`{method}` deblurring at 512×512"
        yield race(work, [entry], 1, "PSNR", form=".2f", fair=lambda ours, theirs: ours > theirs)
