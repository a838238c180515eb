"""Any kind of matrix as its real and imaginary parts, each in one of four forms.

The crate keeps a dense matrix in a layout of its own, which is the one copy that is made. An array
of doubles is read where it lies, and any other is converted a few columns at a time.
"""

import threading
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ._arrays import Array, doubles, is_sparse, numeric, plane

BLOCK_ENTRIES = 1 << 19


class Blocks(NamedTuple):
    shape: tuple[int, int]
    blocks: Iterator[Array]


class Sparse(NamedTuple):
    shape: tuple[int, int]
    starts: Array
    rows: Array
    values: Array


class Products(NamedTuple):
    shape: tuple[int, int]
    apply: Callable[[Array], Array]
    adjoint: Callable[[Array], Array]


Real = Array | Blocks | Sparse | Products
Parts = tuple[Real, Real | None]


def parts(name: str, matrix: Any) -> Parts:
    if type(matrix) is not np.ndarray:
        if is_sparse(matrix):
            return _sparse(name, matrix)
        if _is_frame(matrix):
            return _frame(name, matrix)
        if hasattr(matrix, "matvec") and hasattr(matrix, "rmatvec"):
            return _products(name, matrix)
    array = plane(name, numeric(name, matrix))
    if array.dtype.kind == "c":
        return _dense(array.real), _dense(array.imag)
    return _dense(array), None


def column_names(matrix: Any) -> list[str] | None:
    """A frame's names, unless they are only the numbers that pandas gives by default."""
    if not _is_frame(matrix):
        return None
    names = list(matrix.columns)
    return None if names == list(range(len(names))) else [str(name) for name in names]


def _is_frame(matrix: Any) -> bool:
    # Asking the type keeps a lazy frame from working out its columns.
    return hasattr(type(matrix), "columns") and hasattr(type(matrix), "to_numpy")


def _spans(shape: tuple[int, int]) -> Iterator[slice]:
    width = max(1, BLOCK_ENTRIES // max(1, shape[0]))
    return (slice(first, first + width) for first in range(0, shape[1], width))


def _dense(array: Array) -> Real:
    if array.dtype == np.float64 and array.flags.aligned:
        return array
    return Blocks(array.shape, (doubles(array[:, span]) for span in _spans(array.shape)))


def _frame(name: str, frame: Any) -> Parts:
    is_pandas = hasattr(frame, "iloc")
    types = list(frame.dtypes)
    for place, dtype in enumerate(types):
        if not (dtype.kind in "biufc" if is_pandas else _is_polars_number(dtype)):
            raise ValueError(
                f"column `{frame.columns[place]}` of {name} holds {dtype}, not numbers; "
                "drop it, convert it or encode it"
            )
    is_complex = is_pandas and any(dtype.kind == "c" for dtype in types)

    def block(span: slice) -> Array:
        if is_pandas:
            wanted = complex if is_complex else float
            return doubles(frame.iloc[:, span].to_numpy(wanted, na_value=np.nan))
        return doubles(frame[:, span].cast(float).to_numpy())

    def part(take: Callable[[Array], Array]) -> Blocks:
        return Blocks(frame.shape, (take(block(span)) for span in _spans(frame.shape)))

    return part(np.real), part(np.imag) if is_complex else None


def _is_polars_number(dtype: Any) -> bool:
    return bool(dtype.is_numeric()) or str(dtype) == "Boolean"


def _sparse(name: str, matrix: Any) -> Parts:
    columns = plane(name, matrix).tocsc()  # type: ignore[attr-defined]
    starts, stored = columns.indptr.astype(np.uintp), columns.indptr[-1]
    rows, values = columns.indices[:stored].astype(np.uintp), doubles(columns.data[:stored])
    real = Sparse(columns.shape, starts, rows, values.real)
    return real, real._replace(values=values.imag) if values.dtype.kind == "c" else None


def _products(name: str, operator: Any) -> Parts:
    rows, columns = map(int, operator.shape)
    is_complex = np.dtype(getattr(operator, "dtype", None)).kind == "c"
    # Solvers use several threads, and an operator may keep buffers of its own.
    lock = threading.Lock()

    def call(product: Callable[[Array], Any], vector: Array) -> Array:
        with lock:
            try:
                result = product(vector.astype(np.complex128) if is_complex else vector)
            except NotImplementedError as error:
                raise ValueError(f"the operator {name} needs both matvec and rmatvec") from error
            result = doubles(numeric(f"a product of {name}", result)).flatten()
        if result.dtype.kind == "c" and not is_complex and result.imag.any():
            raise ValueError(f"the operator {name} gives complex numbers, but its dtype is real")
        return result

    real = Products(
        (rows, columns),
        lambda x: call(operator.matvec, x).real,
        lambda y: call(operator.rmatvec, y).real,
    )
    if not is_complex:
        return real, None
    # rmatvec is the conjugate transpose.
    return real, Products(
        (rows, columns),
        lambda x: call(operator.matvec, x).imag,
        lambda y: -call(operator.rmatvec, y).imag,
    )
