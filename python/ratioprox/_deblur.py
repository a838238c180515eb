"""Deblurring."""

import json
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _native, _options
from ._arrays import Array
from ._parameters import TABLES
from ._result import Result, figure, warn

_TABLE = TABLES["deblur"]


class Deblurred(Result):
    """What `deblur` found, with each key of the command's `--json` as a further attribute.

    Attributes
    ----------
    image : array
        Doubles in the input's shape and units, neither rounded nor clipped.
    kernel : array
        The kernel that was used, after any estimating or mending. `psf["verdict"]` says which.
    status : str
    """

    def __init__(self, image: Array, kernel: Array, report: dict[str, Any]) -> None:
        super().__init__(report)
        self.image, self.kernel = image, kernel

    def _details(self) -> str:
        svg = _native.draw_images([("Restored", _shown(self.image))], self.kernel, None)
        return figure("The restored image and the kernel", svg)


@_TABLE.documents
def deblur(
    image: ArrayLike,
    psf: str | ArrayLike,
    *,
    method: str = "auto",
    noise: float | None = None,
    boundary: str | None = None,
    mask: ArrayLike | None = None,
    light: str = "stored",
    trust_psf: bool = False,
    edge_prior: str | None = None,
    reference: ArrayLike | None = None,
    plot: _options.PathLike | None = None,
    **parameters: Any,
) -> Deblurred:
    """Undoes the blur of an image.

    Parameters
    ----------
    image : array
        Rows by columns, then up to four channels, of which a fourth is alpha and is kept as it is.
        Any axes before the rows count pages. Pixels that are NaN were not measured.
    psf : array or str
        The kernel, which is scaled to sum to 1 and applied as a convolution. Or `auto` or
        `auto:SIZE` to estimate it, or a name such as `gaussian:9:1.5`, `disk:3` or `motion:15:30`.
    method : str
        {methods}
    noise : float, optional
        The standard deviation of the noise in one pixel. By default it is estimated.
    boundary : "unknown", "reflect" or "periodic", optional
        What the blur found beyond the border. By default that is the method's own choice.
    mask : array, optional
        0 or False where a pixel was not measured.
    light : "stored" or "srgb"
        Whether the blur acted on the stored values, or on linear light as in a camera.
    trust_psf : bool
        Use the kernel as it is, without checking it against the image or mending it.
    edge_prior : str, optional
        What makes the edges sparse while a kernel is estimated.
    reference : array, optional
        The sharp image in the same units, for the result's `psnr` and `ssim`. No method sees it.
    plot : path, optional
        Draw the image before and after, and the kernel, in this .svg file.
    {parameters}

    Examples
    --------
    >>> import ratioprox
    >>> from scipy.ndimage import uniform_filter
    >>> sharp = np.kron(np.random.default_rng(0).uniform(0, 255, (8, 8)), np.ones((8, 8)))
    >>> blurred = uniform_filter(sharp, 5).round()
    >>> result = ratioprox.deblur(blurred, "average:5")
    >>> bool(np.std(result.image - sharp) < np.std(blurred - sharp) / 2)
    True
    """
    keywords, plot = _TABLE.values(parameters), _options.plot(plot)
    given = _arrays.numeric("the image", image)
    blurred = _arrays.real("the image", given)
    if blurred.ndim < 2 or blurred.size == 0:
        raise ValueError(f"the image must have rows and columns, but its shape is {given.shape}")
    sharp = None if reference is None else _reference(reference, blurred)
    options = {
        "method": _options.word("method", method),
        "psf": psf if isinstance(psf, str) else _weights(psf),
        "trust_psf": _options.switch("trust_psf", trust_psf),
        "edge_prior": None if edge_prior is None else _options.word("edge_prior", edge_prior),
        "mask": None if mask is None else _arrays.mask("the mask", mask),
        "light": _options.word("light", light),
        "white": _white(given),
        "noise": _options.noise(noise),
        "boundary": None if boundary is None else _options.word("boundary", boundary),
    }
    # Where memory is short NumPy raises, but Rust would abort.
    restored = np.array(blurred, order="C")
    pages, kernel, text, unfinished = _native.deblur(_pages(blurred), options, keywords)

    report = json.loads(text)
    if sharp is not None:
        sharp_pages = _pages(_arrays.real("the reference", sharp))
        report["psnr"], report["ssim"] = _native.score_pages(pages, sharp_pages, _white(sharp))
    _pages(restored)[...] = pages
    if plot is not None:
        images = [("Blurred", _shown(blurred)), ("Restored", _shown(restored))]
        _native.draw_images(images, kernel, plot)
    result = Deblurred(restored, kernel, report)
    warn(dict.fromkeys(result.warnings + ([unfinished] if unfinished else [])))
    return result


def _pages(image: Array) -> Array:
    """Pages by channels by rows by columns, without alpha. Of a contiguous image it is a view."""
    if image.ndim == 2 or image.shape[-1] > 4:
        image = image[..., None]
    return np.moveaxis(image.reshape(-1, *image.shape[-3:])[..., :3], -1, 1)


def _shown(image: Array) -> Array:
    """The first page, in grey or in colour."""
    page = _pages(image)[0]
    pixels = np.moveaxis(page, 0, -1) if len(page) == 3 else page[0]
    return np.where(np.isnan(pixels), 0.0, pixels)


def _white(image: Array) -> float | None:
    """The value of white, if the type fixes it."""
    is_fixed = image.dtype.kind in "iu" and image.dtype.itemsize <= 2
    return float(np.iinfo(image.dtype).max) if is_fixed else None


def _weights(psf: ArrayLike) -> Array:
    return _arrays.plane("the kernel", np.atleast_2d(_arrays.real("the kernel", psf)))


def _reference(reference: ArrayLike, blurred: Array) -> Array:
    sharp = _arrays.numeric("the reference", reference)
    if sharp.shape != blurred.shape:
        raise ValueError(f"the reference's shape is {sharp.shape}, but the image's {blurred.shape}")
    if sharp.dtype.kind == "c" or not np.isfinite(sharp).all():
        raise ValueError("the reference must be real and finite")
    return sharp
