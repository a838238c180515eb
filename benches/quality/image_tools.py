"""Blurs, baselines and scores for `images.py`. None of them uses the crate."""

import json
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import fft, ndimage, signal
from skimage import color, data, io, restoration

Image = NDArray[np.float64]


@dataclass
class Command:
    """A `ratioprox` binary."""

    path: Path

    def deblur(self, blurred: Image, kernel: Image, *options: str) -> tuple[Image, float]:
        """The answer, and the seconds that the command reports."""
        with tempfile.TemporaryDirectory() as folder:
            image, psf, out = (Path(folder, f"{name}.npy") for name in ("image", "psf", "out"))
            np.save(image, blurred)
            np.save(psf, kernel)
            summary = self.run(image, "--psf", psf, "-o", out, *options)
            return np.load(out), summary["seconds"]

    def run(self, *arguments: str | Path) -> Any:
        """The JSON summary of `deblur` with these arguments."""
        line = [self.path, "deblur", "--json", *arguments]
        return json.loads(subprocess.run(line, check=True, capture_output=True).stdout)


def read(path: Path) -> Image:
    return np.asarray(io.imread(path), dtype=float)


def bundled(name: str) -> Any:
    return getattr(data, name)()


def photograph(name: str) -> Image:
    """The middle 512×512 or less of one of scikit-image's bundled images, in grey levels."""
    image = bundled(name)
    grey = np.round(255 * color.rgb2gray(image)) if image.ndim == 3 else image
    top, left = (max(0, (side - 512) // 2) for side in grey.shape)
    return np.asarray(grey[top : top + 512, left : left + 512], dtype=float)


def named_kernel(spec: str) -> Image:
    """`average:SIZE` or `gaussian:SIZE:SD`."""
    _, size, *sd = spec.split(":")
    offsets = np.arange(int(size)) - int(size) // 2
    line = np.exp(-0.5 * (offsets / float(sd[0])) ** 2) if sd else np.ones(int(size))
    return np.asarray(np.outer(line, line) / line.sum() ** 2)


def mirrored_blur(image: Image, kernel: Image, border: Any = "symmetric") -> Image:
    """`border` may be another mode of `np.pad`. Colours are along the last axis."""
    if image.ndim == 3:
        return np.stack(
            [mirrored_blur(plane, kernel, border) for plane in np.moveaxis(image, 2, 0)], -1
        )
    return np.asarray(signal.fftconvolve(np.pad(image, len(kernel) // 2, border), kernel, "valid"))


def psnr(image: Image, truth: Image, peak: float = 255) -> float:
    return float(10 * np.log10(peak**2 / np.mean((image - truth) ** 2)))


def best_tikhonov(blurred: Image, kernel: Image, truth: Image) -> float:
    """The PSNR of the filter for ‖Ay − b‖² + w‖∇y‖², at the w that is best for the true image."""
    impulse = np.zeros_like(truth)
    impulse[0, 0] = 1
    gain = fft.dctn(mirrored_blur(impulse, kernel)) / fft.dctn(impulse)
    down, across = (4 * np.sin(np.pi * np.arange(n) / (2 * n)) ** 2 for n in truth.shape)
    seen, wanted = fft.dctn(blurred, norm="ortho"), fft.dctn(truth, norm="ortho")
    answers = (
        gain * seen / (gain**2 + weight * np.add.outer(down, across))
        for weight in np.logspace(-6, 1, 71)
    )
    return max(psnr(answer, wanted) for answer in answers)


def richardson_lucy(counts: Image, kernel: Image, iterations: int) -> Iterator[Image]:
    """Each iterate, computed on a padded image so that the border does not ring."""
    margin = len(kernel)
    seen = np.pad(np.maximum(counts, 1e-3), margin, "symmetric")
    centred = np.zeros_like(seen)
    centred[:margin, :margin] = kernel
    gain = fft.rfft2(np.roll(centred, (-(margin // 2),) * 2, (0, 1)))
    estimate = np.full_like(seen, seen.mean())
    for _ in range(iterations):
        ratio = seen / fft.irfft2(fft.rfft2(estimate) * gain, seen.shape)
        estimate = estimate * fft.irfft2(fft.rfft2(ratio) * gain.conj(), seen.shape)
        yield estimate[margin:-margin, margin:-margin]


def unsupervised_wiener(blurred: Image, kernel: Image, rng: np.random.Generator) -> Image:
    method: Any = restoration.unsupervised_wiener
    return np.asarray(255 * method(blurred / 255, kernel, rng=rng)[0])


def specimen(side: int, width: float, rng: np.random.Generator) -> Image:
    """Beads and filaments with a Gaussian profile of this width, the brightest pixel being 1."""
    image = np.zeros((side, side))
    beads = side * side // 1000
    np.add.at(image, tuple(rng.integers(side, size=(2, beads))), rng.uniform(2, 8, beads))
    for _ in range(side * side // 6000):
        angles = rng.uniform(0, 2 * np.pi) + np.cumsum(0.03 * rng.normal(size=400))
        path = rng.uniform(0, side, (2, 1)) + np.cumsum([np.sin(angles), np.cos(angles)], 1) / 2
        inside = ((path >= 0) & (path < side)).all(axis=0)
        np.add.at(image, tuple(path[:, inside].astype(int)), rng.uniform(0.1, 0.3))
    image = ndimage.gaussian_filter(image, width)
    return np.asarray(image / image.max())


def registered_error(image: Image, sharp: Image) -> Image:
    """The error after the shift of up to 5 pixels, in quarters, that is best 15 pixels inside."""
    best, least = image - sharp, np.inf
    for fraction in np.ndindex(4, 4):
        moved = ndimage.shift(image, np.divide(fraction, 4), order=1, mode="nearest")
        for whole in np.ndindex(11, 11):
            shift = np.subtract(whole, 5)
            if (shift + np.divide(fraction, 4)).max() <= 5:
                error = np.roll(moved, shift, (0, 1)) - sharp
                if (size := np.mean(error[15:-15, 15:-15] ** 2)) < least:
                    best, least = error, size
    return best
