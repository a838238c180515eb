import numpy as np
import pylops
import pyproximal
import pytest
from pyproximal.optimization.primal import ProximalGradient
from ratioprox import h1, h2, prox_h1, prox_h2
from ratioprox.proximal import H1, H2

PENALTIES = [(h1, prox_h1, H1, 1), (h2, prox_h2, H2, 2)]
pytestmark = pytest.mark.parametrize(("h", "prox", "operator", "power"), PENALTIES)


def test_no_direction_beats_the_prox(h, prox, operator, power):
    rng = np.random.default_rng(0)
    directions = abs(rng.normal(size=(20_000, 3))) * (rng.random((20_000, 3)) < 0.8) + 1e-300
    directions = directions[directions.max(axis=1) > 1e-3]
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    assert np.allclose(h(directions, axis=1), directions.sum(axis=1) ** power)
    for _ in range(50):
        x, t = rng.normal(size=3), rng.uniform(0, 1)
        # Along a direction, the nearest point to x is its projection.
        gains = (directions @ abs(x)) ** 2 / 2 - t * directions.sum(axis=1) ** power
        u = prox(x, t)
        assert (u - x) @ (u - x) / 2 + t * h(u) <= x @ x / 2 - max(gains.max(), 0) + 1e-12


def test_axes_and_phases(h, prox, operator, power):
    x = np.random.default_rng(1).normal(size=(4, 5, 2))
    assert np.array_equal(prox(x, 0.3), prox(x.ravel(), 0.3).reshape(x.shape))
    assert np.array_equal(prox(x, 0.3, axis=1), np.apply_along_axis(prox, 1, x, 0.3))
    assert np.allclose(prox(x * np.exp(2j), 0.3), prox(x, 0.3) * np.exp(2j))
    assert prox([], 1.0).shape == (0,) and h([0, 0]) == 0


def test_bad_input(h, prox, operator, power):
    for call in (lambda: prox([np.nan], 1), lambda: prox([1], -1), lambda: operator(-1)):
        with pytest.raises(ValueError):
            call()


def test_pyproximal_finds_the_support(h, prox, operator, power, trial):
    misfit = pyproximal.L2(pylops.MatrixMult(trial.A), trial.b)
    start = trial.x + 0.05 * np.random.default_rng(2).normal(size=70)
    step = 1 / np.linalg.norm(trial.A, 2) ** 2
    x = ProximalGradient(misfit, operator(3.0), start, tau=step, niter=500)
    assert np.array_equal(x != 0, trial.x != 0)
    pairs = trial.b.reshape(2, 15)
    assert operator(2.0, ndim=2)(trial.b) == pytest.approx(2 * h(pairs, axis=0).sum())
    assert np.array_equal(operator(2.0, ndim=2).prox(trial.b, 0.5), prox(pairs, 1, axis=0).ravel())
