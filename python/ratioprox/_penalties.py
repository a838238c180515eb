"""The ratio penalties, and their exact proximity operators."""

import math
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _native, _options
from ._arrays import Array


def _vectors(x: ArrayLike, axis: int | None) -> Array:
    """The vectors of x along its last axis. Complex entries stay complex."""
    array = _arrays.doubles(_arrays.numeric("x", x))
    return array.reshape(-1) if axis is None else np.moveaxis(array, axis, -1)


def _rows(vectors: Array) -> Array:
    sizes = np.abs(vectors) if vectors.dtype.kind == "c" else vectors
    return sizes.reshape(math.prod(vectors.shape[:-1]), vectors.shape[-1])


def _value(name: str, x: ArrayLike, axis: int | None) -> Any:
    vectors = _vectors(x, axis)
    values = _native.penalty(name, _rows(vectors))
    return values[0] if axis is None else np.reshape(values, vectors.shape[:-1])


def _prox(name: str, x: ArrayLike, t: float, axis: int | None) -> Array:
    array = _arrays.numeric("x", x)
    vectors = _vectors(array, axis)
    answers = _native.prox(name, _rows(vectors), _options.number("t", t)).reshape(vectors.shape)
    if vectors.dtype.kind == "c":
        # The penalties see only moduli, so the nearest point keeps each phase.
        answers = answers * np.exp(1j * np.angle(vectors))
    return answers.reshape(array.shape) if axis is None else np.moveaxis(answers, -1, axis)


@overload
def h1(x: ArrayLike, axis: None = None) -> float: ...
@overload
def h1(x: ArrayLike, axis: int) -> Array: ...
def h1(x: ArrayLike, axis: int | None = None) -> Any:
    """The l1 norm over the l2 norm, and 0 at 0: of all of x, or of each vector along `axis`.

    >>> h1([3, 0, -3, 3, 3])
    2.0
    """
    return _value("h1", x, axis)


@overload
def h2(x: ArrayLike, axis: None = None) -> float: ...
@overload
def h2(x: ArrayLike, axis: int) -> Array: ...
def h2(x: ArrayLike, axis: int | None = None) -> Any:
    """The square of `h1`, which is the effective number of nonzero entries.

    >>> h2([3, 0, -3, 3, 3])
    4.0
    """
    return _value("h2", x, axis)


def prox_h1(x: ArrayLike, t: float, axis: int | None = None) -> Array:
    """The global minimiser u of ||u - x||^2 / 2 + t h1(u), as a new array of x's shape.

    x is real or complex. It is one vector whatever its shape, unless `axis` names the axis along
    which its vectors lie.

    >>> prox_h1([3.0, 0.1, -2.0], 1.0).round(3)
    array([ 3.046,  0.   , -1.927])
    """
    return _prox("h1", x, t, axis)


def prox_h2(x: ArrayLike, t: float, axis: int | None = None) -> Array:
    """The global minimiser u of ||u - x||^2 / 2 + t h2(u). The arguments are those of `prox_h1`.

    >>> prox_h2([2.5, 1.5, 1.0, 0.5], 0.4).round(3)
    array([2.65 , 1.381, 0.746, 0.112])
    """
    return _prox("h2", x, t, axis)
