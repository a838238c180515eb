"""Sparse recovery."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _matrices, _native, _options
from ._arrays import Array
from ._parameters import TABLES
from ._result import Result, figure, table, warn

_TABLE = TABLES["recover"]
MOST_LISTED = 20
MOST_DRAWN = 4


@dataclass(frozen=True, eq=False)
class LambdaPath:
    """A method's answers along falling values of lambda, which the first axis of each array counts.

    `cv_errors` are the mean squared errors on held-out rows, if `cv` was given.
    """

    lambdas: Array
    x: Array
    intercepts: Array | None
    cv_errors: Array | None


class Recovery(Result):
    """What `recover` found, with each key of the command's `--json` as a further attribute.

    Those keys, such as `chosen` and `outliers`, count from 1 as the command does. `support` and
    `outlier_mask` are their forms for indexing. If b has columns, each array gains a last axis.

    Attributes
    ----------
    x : array
    status : str
        How the run ended, such as `certified`, `converged` or `limit`.
    intercept : number, array or None
    coefficients : array or None
        With a `basis`, the sparse coefficients of x in it.
    probabilities, standard_errors : array or None
        From `auto`, for each column: the probability that it belongs, and its entry's error.
    path : LambdaPath or None
    predictions : array or None
    column_names : list of str or None
    """

    residual: float
    nonzeros: int

    def __init__(
        self, answer: _native.Answer, b: Array, is_vector: bool, column_names: list[str] | None
    ) -> None:
        super().__init__(answer.json)
        self._b_shape, self._is_vector = b.shape, is_vector
        self.status, self.warnings = answer.status(), answer.warnings()
        self.column_names = column_names
        self.x: Array = self._like_b(answer.x())
        self.intercept: Any = self._like_b(answer.intercepts())
        self.probabilities: Array | None = self._like_b(answer.probabilities())
        self.standard_errors: Array | None = self._like_b(answer.standard_errors())
        self.coefficients: Array | None = self._like_b(answer.coefficients())
        if self.coefficients is not None and self.x.dtype.kind == "c":
            real, imaginary = np.split(self.coefficients, 2)
            self.coefficients = real + 1j * imaginary
        self.predictions: Array | None = None
        self.path: LambdaPath | None = None
        if path := answer.path():
            lambdas, x, intercepts, errors = (None if p is None else np.array(p) for p in path)
            assert lambdas is not None
            self.path = LambdaPath(lambdas, self._like_b(x), self._like_b(intercepts), errors)

    def _like_b(self, array: Array | None) -> Any:
        """Without its last axis, if b was a vector."""
        if array is None or not self._is_vector:
            return array
        return array[..., 0] if array.ndim > 1 else array.item()

    def _problems(self) -> list[dict[str, Any]]:
        return list(self._keys().get("problems", [self._keys()]))

    @property
    def support(self) -> Array:
        """The columns that were chosen for any column of b, counted from 0."""
        chosen = {entry["column"] - 1 for own in self._problems() for entry in own["chosen"]}
        return np.array(sorted(chosen), dtype=np.intp)

    @property
    def outlier_mask(self) -> Array:
        """True at the entries of b that a `robust` fit left out."""
        mask = np.zeros(self._b_shape, dtype=bool)
        for column, problem in enumerate(self._problems()):
            mask[[row - 1 for row in problem.get("outliers") or []], column] = True
        return mask[:, 0] if self._is_vector else mask

    def predict(self, rows: Any) -> Array:
        """Applies x and any intercept to new rows of A. Frames are matched by their columns' names.

        >>> import ratioprox
        >>> A, b, _, _ = ratioprox.generate("gaussian", 30, 50, 3)
        >>> np.allclose(ratioprox.recover(A[:25], b[:25]).predict(A[25:]), b[25:])
        True
        """
        is_one_row = len(rows.shape if hasattr(rows, "shape") else np.shape(rows)) == 1
        if is_one_row and hasattr(rows, "iloc"):
            rows = rows.to_frame().T.infer_objects()
        elif is_one_row:
            rows = _arrays.numeric("the new rows", rows)[None]
        given, fitted = _matrices.column_names(rows), self.column_names
        if given is not None and fitted is None:
            # pandas' default labels count as no names, but a frame can still reorder them.
            numbers = [str(column) for column in range(len(self.x))]
            fitted = numbers if sorted(given) == sorted(numbers) else None
        predictions = _native.predict(
            _matrices.parts("the new rows", rows),
            _arrays.doubles(self.x.reshape(len(self.x), -1)),
            None if self.intercept is None else np.ravel(self.intercept).astype(complex).tolist(),
            (given, fitted),
        )
        return np.asarray(self._like_b(predictions))

    def _details(self) -> str:
        columns = self.x.reshape(len(self.x), -1)[:, :MOST_DRAWN].T
        name = "|x|" if self.x.dtype.kind == "c" else "x"
        vectors = [
            (name if self._is_vector else f"{name}[:, {k}]", abs(x) if name == "|x|" else x)
            for k, x in enumerate(columns)
        ]
        return self._chosen_table() + figure("The answer", _native.draw_vectors(vectors))

    def _chosen_table(self) -> str:
        def value(entry: dict[str, Any]) -> Any:
            return complex(*entry["value"]) if isinstance(entry["value"], list) else entry["value"]

        chosen = self._keys().get("chosen")
        if not chosen:
            return ""
        largest = sorted(chosen, key=lambda entry: -abs(value(entry)))[:MOST_LISTED]
        rows = [entry | {"index": entry["column"] - 1, "value": value(entry)} for entry in largest]
        keys = ["index", "name", "value", "standard_error", "probability"]
        keys = [key for key in keys if any(row.get(key) is not None for row in rows)]
        header = [key.replace("_", " ") for key in keys]
        rest = f"<p>The {len(rows)} largest of {len(chosen)}.</p>" if chosen[len(rows) :] else ""
        return table(header, ([row.get(key) for key in keys] for row in rows)) + rest


@_TABLE.documents
def recover(
    A: Any,
    b: ArrayLike,
    *,
    method: str = "auto",
    noise: float | None = None,
    start: str | ArrayLike | None = None,
    path: bool = False,
    predict: Any = None,
    column_names: Iterable[str] | None = None,
    plot: _options.PathLike | None = None,
    **parameters: Any,
) -> Recovery:
    """Finds an x with few nonzero entries for which Ax is, or is near, b.

    Parameters
    ----------
    A : matrix
        An array, a SciPy sparse matrix, a pandas or polars frame, or a SciPy or PyLops
        `LinearOperator`, real or complex, with one row for each measurement.
    b : array
        The measurements: a vector, or several columns that are solved in parallel.
    method : str
        {methods}
    noise : float, optional
        The standard deviation of the noise in one measurement, or 0 for exact data. By default it
        is estimated.
    start : "l1", "zero" or array, optional
        Where the method starts. By default that is its own choice.
    path : bool
        Keep a named method's answers along lambda as the result's `path`.
    predict : matrix, optional
        New rows of A, for the result's `predictions`.
    column_names : sequence of str, optional
        The names of A's columns. By default they are those of a frame.
    plot : path, optional
        Draw x and the fit, or the path beside the lasso's, in this .svg file.
    {parameters}

    Raises
    ------
    ValueError
        If an argument cannot be used, or the method finds no answer.

    Examples
    --------
    >>> import ratioprox
    >>> A = [[1.0, 0.0, 0.6, 0.3], [0.0, 1.0, 0.8, -0.5], [0.4, 0.2, 0.0, 1.0]]
    >>> ratioprox.recover(A, [1.2, 1.6, 0.0]).x.round(6)
    array([0., 0., 2., 0.])
    >>> ratioprox.recover(A, [1.2, 1.6, 0.0], method="l1", lam=0.5).support
    array([2])
    """
    keywords = _TABLE.values(parameters)
    a = _matrices.parts("A", A)
    rows, columns = a[0].shape
    measurements, is_vector = _columns("b", b, rows)
    names = _matrices.column_names(A) if column_names is None else list(map(str, column_names))
    if names is not None and len(names) != columns:
        raise ValueError(f"there are {len(names)} column names, but A has {columns} columns")
    options = (
        _options.word("method", method),
        _options.noise(noise),
        None if start is None else _start(start, columns),
        _options.switch("path", path),
        names,
        _options.plot(plot),
    )
    answer = _native.recover(a, measurements, options, keywords)
    result = Recovery(answer, measurements, is_vector, names)
    if predict is not None:
        result.predictions = result.predict(predict)
    warn(result.warnings)
    return result


def _columns(name: str, value: ArrayLike, length: int) -> tuple[Array, bool]:
    """The value as columns of this length, and whether it was a vector or a single row."""
    array = _arrays.doubles(_arrays.numeric(name, value))
    if array.ndim == 1 or (length > 1 and array.shape == (1, length)):
        return array.reshape(-1, 1), True
    if array.ndim != 2:
        raise ValueError(f"{name} must be a vector or a matrix, but its shape is {array.shape}")
    return array, False


def _start(start: str | ArrayLike, length: int) -> Array | None:
    if not isinstance(start, str):
        return _columns("the start", start, length)[0]
    if start not in ("l1", "zero"):
        raise ValueError(f"unknown start `{start}`. Choose from: l1, zero, or give a vector")
    # Basis pursuit's answer is what every method takes by itself.
    return np.zeros((length, 1)) if start == "zero" else None
