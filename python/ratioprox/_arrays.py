"""Users' values as the arrays that the native module takes."""

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def is_sparse(value: object) -> bool:
    # Whoever has a sparse matrix has imported its module, so we need not.
    module = sys.modules.get("scipy.sparse")
    return module is not None and bool(module.issparse(value))


def numeric(name: str, value: Any) -> Array:
    """An array of real or complex numbers, which is `value` itself if it can be."""
    if type(value) is np.ndarray and value.dtype.kind in "biufc":
        return value
    if isinstance(value, np.ma.MaskedArray) and np.ma.is_masked(value):
        return np.where(value.mask, np.nan, numeric(name, value.data))
    try:
        array = np.asarray(value.toarray() if is_sparse(value) else value)
        if array.dtype.kind == "O" and array.ndim > 0:
            array = _from_objects(array)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold only numbers: {error}") from None
    if array.dtype.kind not in "biufc":
        found = type(value).__name__ if array.ndim == 0 else f"values of type {array.dtype}"
        raise ValueError(f"{name} must be an array of numbers, not {found}")
    return array


def _from_objects(array: Array) -> Array:
    is_complex = any(isinstance(entry, complex | np.complexfloating) for entry in array.flat)
    return array.astype(np.complex128 if is_complex else np.float64)


def doubles(array: Array) -> Array:
    """The array as aligned float64 or complex128 in this machine's byte order."""
    array = array.astype(np.complex128 if array.dtype.kind == "c" else np.float64, copy=False)
    return array if array.flags.aligned else array.copy()


def real(name: str, value: Any) -> Array:
    array = numeric(name, value)
    if array.dtype.kind == "c":
        raise ValueError(f"{name} must be real, but it is complex")
    return doubles(array)


def plane(name: str, array: Array) -> Array:
    if array.ndim != 2:
        raise ValueError(f"{name} must have rows and columns, but its shape is {array.shape}")
    return array


def mask(name: str, value: Any) -> Array:
    array = plane(name, numeric(name, value))
    if np.isnan(array).any():
        raise ValueError(f"{name} holds NaN, where it should be 0 or 1")
    return np.asarray(array != 0)
