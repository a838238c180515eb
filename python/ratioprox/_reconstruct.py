"""Reconstruction from too few measurements, as in MRI and CT."""

import json
import os
from collections.abc import Mapping
from numbers import Integral
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _matrices, _native, _options
from ._arrays import Array
from ._parameters import TABLES
from ._result import Result, figure, warn

_TABLE = TABLES["reconstruct"]


class Reconstruction(Result):
    """What `reconstruct` found, with each key of the command's `--json` as a further attribute.

    Attributes
    ----------
    image : array
        It is complex if the data or the matrix are, unless `bounds` or `levels` were given.
    status : str
    """

    residual: float

    def __init__(self, image: Array, report: dict[str, Any]) -> None:
        super().__init__(report)
        self.image = image

    def _details(self) -> str:
        is_complex = self.image.dtype.kind == "c"
        shown = ("Modulus", abs(self.image)) if is_complex else ("Image", self.image)
        return figure("The reconstructed image", _native.draw_images([shown], None, None))


@_TABLE.documents
def reconstruct(
    data: ArrayLike,
    *,
    sampling: ArrayLike | None = None,
    geometry: Mapping[str, Any] | _options.PathLike | None = None,
    matrix: Any = None,
    shape: tuple[int, int] | None = None,
    method: str = "auto",
    noise: float | None = None,
    support: ArrayLike | None = None,
    reference: ArrayLike | None = None,
    plot: _options.PathLike | None = None,
    **parameters: Any,
) -> Reconstruction:
    """Finds an image from its measurements. One of `sampling`, `geometry` and `matrix` says how
    they were taken.

    Parameters
    ----------
    data : array
        k-space, a sinogram with one row for each angle, or the product of `matrix` and the image.
    sampling : array, optional
        True where k-space, `fftshift(fft2(ifftshift(x), norm="ortho"))`, was measured.
    geometry : dict or path, optional
        A scan's geometry file, or a dict with its keys: `beam`, `angles` in degrees, `size`, ...
    matrix : matrix, optional
        Any A that `recover` takes, with a column for each pixel, numbered row by row.
    shape : (int, int), optional
        With `matrix`, the image's rows and columns.
    method : str
        {methods}
    noise : float, optional
        The standard deviation of the noise in one datum, or 0 for exact data.
    support : array, optional
        0 or False where the image is known to be 0.
    reference : array, optional
        The true image, for the result's scores. No method sees it.
    plot : path, optional
        Draw the image in this .svg file.
    {parameters}

    Examples
    --------
    >>> import ratioprox
    >>> image = np.pad(np.ones((12, 8)), ((8, 12), (10, 14)))
    >>> sampled = np.random.default_rng(0).random(image.shape) < 0.3
    >>> sampled[14:19, 14:19] = True
    >>> k_space = np.fft.fftshift(np.fft.fft2(np.fft.ifftshift(image), norm="ortho")) * sampled
    >>> result = ratioprox.reconstruct(k_space, sampling=sampled, bounds=(0, 1))
    >>> np.allclose(result.image, image, atol=1e-3)
    True
    """
    keywords = _TABLE.values(parameters)
    if (matrix is None) != (shape is None):
        raise ValueError("`matrix` and `shape` go together")
    if geometry is not None:
        data = _arrays.real("the sinogram", data)
    measured = _plane("the data", data if matrix is None else _vector(data))
    options = {
        "method": _options.word("method", method),
        "sampling": None if sampling is None else _arrays.mask("the sampling mask", sampling),
        "geometry": None if geometry is None else _geometry(geometry),
        "matrix": None if matrix is None else (_matrices.parts("the matrix", matrix), _size(shape)),
        "noise": _options.noise(noise),
        "support": None if support is None else _arrays.mask("the support", support),
        "reference": None if reference is None else _plane("the reference", reference),
        "plot": _options.plot(plot),
    }
    image, report = _native.reconstruct(measured, options, keywords)
    result = Reconstruction(image, json.loads(report))
    warn(result.warnings)
    return result


def _plane(name: str, value: ArrayLike) -> Array:
    """By rows, as a file's are, so that sums run in the same order."""
    return np.ascontiguousarray(_arrays.plane(name, _arrays.doubles(_arrays.numeric(name, value))))


def _vector(data: ArrayLike) -> Array:
    return _arrays.numeric("the data", data).reshape(1, -1)


def _size(shape: Any) -> tuple[int, ...]:
    sides = tuple(shape) if np.ndim(shape) == 1 else ()
    if len(sides) != 2 or not all(isinstance(side, Integral) and 0 < int(side) for side in sides):
        raise ValueError(f"`shape` must be the image's (rows, columns), not {shape!r}")
    return tuple(map(int, sides))


def _geometry(geometry: Mapping[str, Any] | _options.PathLike) -> str:
    """The text of a geometry file."""
    if isinstance(geometry, Mapping):
        return "\n".join(_pairs(geometry))
    if not isinstance(geometry, str | os.PathLike):
        raise ValueError(f"`geometry` must be a dict or a file's name, not {geometry!r}")
    return Path(geometry).read_text(encoding="utf-8-sig")


def _pairs(table: Mapping[str, Any]) -> list[str]:
    return [f"{json.dumps(str(k))} = {_toml(v)}" for k, v in table.items() if v is not None]


def _toml(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(_pairs(value)) + "}"
    if isinstance(value, str):
        return json.dumps(value)
    # Python spells numbers and their lists as TOML does, `nan` and `inf` included.
    return repr(_arrays.numeric("a value of the geometry", value).tolist())
