"""Seeded problems whose answers are known."""

import json
from numbers import Integral
from typing import NamedTuple

import numpy as np

from . import _native
from ._arrays import Array

# The command's names for those keys of a grid that have one letter.
KEYS = {"rows": "m", "cols": "n", "sparsity": "s", "coherence": "e", "correlation": "r"}
KEYS["range"] = "d"


class Trial(NamedTuple):
    """The measurements b = Ax + noise of a sparse x. `noise` is its standard deviation."""

    A: Array
    b: Array
    x: Array
    noise: float | None


def generate(
    matrix: str,
    rows: int | None = None,
    cols: int | None = None,
    sparsity: int | None = None,
    *,
    seed: int = 0,
    index: int = 0,
    **settings: float | str | None,
) -> Trial:
    """Draws the trial that the crate draws, with the same bits on every processor.

    Parameters
    ----------
    matrix : str
        The family of A, such as `dct`, `gaussian`, `bernoulli` or `fourier`.
    rows, cols, sparsity : int
        The lengths of b and of x, and the number of nonzeros in x.
    seed, index : int
        A run's master seed, and the trial's number in it. `ratioprox generate` draws number 0.
    **settings
        `coherence`, `correlation`, `range` and `noise` as for `ratioprox generate`, or any key of
        a spec's grid, such as `snr_db`, `vectors` or `numbers="complex"`.

    Examples
    --------
    >>> trial = generate("dct", 64, 1024, 6, coherence=10, range=3, seed=7)
    >>> trial.A.shape, int((trial.x != 0).sum())
    ((64, 1024), 6)
    """
    for name, value in {"seed": seed, "index": index}.items():
        if not isinstance(value, Integral) or not 0 <= int(value) < 2**64:
            raise ValueError(f"`{name}` must be a whole number from 0 to 2**64 - 1, not {value!r}")
    given = {"matrix": matrix, "rows": rows, "cols": cols, "sparsity": sparsity, **settings}
    keys = [(KEYS.get(name, name), value) for name, value in given.items() if value is not None]
    text = json.dumps(keys, default=lambda value: np.asarray(value, float).tolist())
    parts = 2 if settings.get("numbers") == "complex" else 1
    transposed, b, x, noise = _native.generate(text, parts, int(seed), int(index))
    A = _columns(transposed, parts, transposed.shape[1] // parts)
    b, x = _columns(b, parts, A.shape[0]), _columns(x, parts, A.shape[1])
    return Trial(A, b, x, noise) if b.shape[1] > 1 else Trial(A, b[:, 0], x[:, 0], noise)


def _columns(stacked: Array, parts: int, length: int) -> Array:
    """Vectors that follow one another, each as its real and any imaginary part, side by side."""
    vectors = stacked.reshape(-1, parts, length)
    return (vectors[:, 0] if parts == 1 else vectors[:, 0] + 1j * vectors[:, 1]).T
