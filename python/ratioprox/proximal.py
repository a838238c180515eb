"""The ratio penalties as operators for PyProximal's solvers.

>>> import numpy as np, pylops, pyproximal
>>> from pyproximal.optimization.primal import ProximalGradient
>>> misfit = pyproximal.L2(pylops.Identity(3), np.array([3.0, 0.1, -2.0]))
>>> x = ProximalGradient(misfit, H2(sigma=0.5), np.ones(3), tau=1.0, niter=5)
>>> np.flatnonzero(x)
array([0, 2])

The penalties are not convex, so Moreau's identity does not hold for them. A solver that uses
`proxdual`, which PyProximal derives from that identity, has no guarantee of convergence.
"""

from collections.abc import Callable
from typing import Any, ClassVar

import numpy as np

from . import _options, _penalties
from ._arrays import Array

try:
    from pyproximal import ProxOperator
except ImportError as error:
    raise ImportError("ratioprox.proximal needs PyProximal: pip install pyproximal") from error

__all__ = ["H1", "H2"]


class _Ratio(ProxOperator):  # type: ignore[misc]
    _value: ClassVar[Callable[..., Any]]
    _prox: ClassVar[Callable[..., Array]]

    def __init__(self, sigma: float = 1.0, ndim: int | None = None) -> None:
        super().__init__(None, False)
        if not 0 <= _options.number("sigma", sigma) < np.inf:
            raise ValueError(f"sigma must be a finite number that is not negative, not {sigma}")
        self.sigma, self.ndim = sigma, ndim

    def _vectors(self, x: Array) -> Array:
        return np.reshape(x, (-1, 1) if self.ndim is None else (self.ndim, -1))

    def __call__(self, x: Array) -> float:
        return self.sigma * float(type(self)._value(self._vectors(x), axis=0).sum())

    def prox(self, x: Array, tau: float, **_: Any) -> Array:
        """The global minimiser u of ||u - x||^2 / (2 tau) + sigma h(u)."""
        # PyProximal's solvers may hold the step in an array of one entry.
        step = _options.number("tau", np.squeeze(tau))
        if step <= 0:
            raise ValueError("tau must be positive")
        answer = type(self)._prox(self._vectors(x), step * self.sigma, axis=0)
        return answer.reshape(np.shape(x)).astype(np.result_type(x, np.float32), copy=False)


class H1(_Ratio):
    """sigma times the l1 norm over the l2 norm.

    With `ndim`, x is that many stacked components, as for `pyproximal.L21`, and the penalty is
    summed over the vectors of one entry from each, such as the pixels of a gradient.
    """

    _value, _prox = _penalties.h1, _penalties.prox_h1


class H2(_Ratio):
    """sigma times the square of the l1 norm over the l2 norm. `ndim` is as for `H1`."""

    _value, _prox = _penalties.h2, _penalties.prox_h2
