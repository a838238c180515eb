"""Blurred pictures with a known scene, for `search.py` and `images.py`."""

import io
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import image_tools as tools
import numpy as np
from image_tools import Image, mirrored_blur, named_kernel
from PIL import Image as Pillow
from scipy import ndimage

Random = np.random.Generator

# The search sees crops of these photographs only.
GREY = ["camera", "astronaut", "coffee", "chelsea", "brick", "coins"]
COLOUR = ["astronaut", "coffee", "chelsea"]
SIDE = 128


@dataclass
class Case:
    truth: Image
    blurred: Image
    kernel: Image
    boundary: str = "unknown"

    def gain(self, command: tools.Command, *options: str) -> float:
        """The decibels by which the command's answer is closer to the scene than the picture is."""
        answer = command.deblur(self.blurred, self.kernel, "--boundary", self.boundary, *options)[0]
        return tools.psnr(answer, self.truth) - tools.psnr(self.blurred, self.truth)


def classic(truth: Image, scenario: int, rng: Random) -> Case:
    """Scenario 0 to 5 of Danielyan, Katkovnik and Egiazarian (2012)."""
    squares = np.arange(-7, 8) ** 2
    rational, binomial = 1 / (1 + np.add.outer(squares, squares)), np.array([1, 4, 6, 4, 1])
    kernel, variance = [
        (rational, 2),
        (rational, 8),
        (np.ones((9, 9)), None),
        (np.outer(binomial, binomial), 49),
        (named_kernel("gaussian:25:1.6"), 4),
        (named_kernel("gaussian:5:0.4"), 64),
    ][scenario]
    kernel = kernel / kernel.sum()
    clean = mirrored_blur(truth, kernel, "wrap")
    noise = np.sqrt(variance or 1e-4 * clean.var())
    return Case(truth, clean + rng.normal(0, noise, truth.shape), kernel, "periodic")


@cache
def scales(name: str, in_colour: bool) -> list[Image]:
    """A photograph, and the same at half its size, which is sharper."""
    full = np.asarray(tools.bundled(name), float) if in_colour else tools.photograph(name)
    rows, columns = (side // 2 * 2 for side in full.shape[:2])
    return [full, np.mean([full[i:rows:2, j:columns:2] for i, j in np.ndindex(2, 2)], axis=0)]


def crop(rng: Random, side: int = SIDE, in_colour: bool = False) -> Image:
    names = COLOUR if in_colour else GREY
    while True:
        image = scales(names[rng.integers(len(names))], in_colour)[rng.integers(2)]
        if min(image.shape[:2]) >= side:
            top, left = (rng.integers(length - side + 1) for length in image.shape[:2])
            piece = image[top : top + side, left : left + side]
            if piece.std() > 20:
                return piece


def with_cloth(scene: Image, rng: Random) -> Image:
    """Adds fine, curved stripes to a part of the scene."""
    warp, cover = (ndimage.gaussian_filter(rng.normal(size=scene.shape), 20) for _ in range(2))
    (down, across), angle = np.indices(scene.shape), rng.uniform(0, np.pi)
    along = down * np.sin(angle) + across * np.cos(angle) + 4 * warp / warp.std()
    stripes = rng.uniform(10, 35) * np.sin(2 * np.pi * along / rng.uniform(3, 7))
    return np.asarray(scene + stripes * (cover > np.median(cover)))


def photograph(rng: Random) -> Case:
    """A symmetric kernel and white noise."""
    truth = with_cloth(crop(rng), rng) if rng.uniform() < 0.2 else crop(rng)
    if rng.uniform() < 0.75:
        return classic(truth, int(rng.integers(6)), rng)
    kernel = named_kernel(rng.choice(["average:5", "average:9", "average:13", "gaussian:13:1"]))
    noise = rng.normal(0, rng.choice([0.4, 1]), truth.shape)
    return Case(truth, mirrored_blur(truth, kernel) + noise, kernel, "reflect")


def shake_kernel(rng: Random, side: int) -> Image:
    """The trace of a random path with some inertia."""
    path = np.cumsum(ndimage.gaussian_filter1d(rng.normal(size=(2, 400)), 30), 1)
    path -= path.mean(1, keepdims=True)
    path *= (side / 2 - 1.5) / np.abs(path).max()
    trace = np.histogram2d(path[0], path[1], side, [[-side / 2, side / 2]] * 2)[0]
    trace = ndimage.gaussian_filter(trace, 0.5)
    return np.asarray(trace / trace.sum())


def framed(scene: Image, kernel: Image, noise: float, rng: Random) -> Case:
    """The scene goes on beyond the picture's border."""
    margin = len(kernel) // 2
    inside = np.s_[margin:-margin, margin:-margin]
    clean = mirrored_blur(scene, kernel)[inside]
    return Case(scene[inside], clean + rng.normal(0, noise, clean.shape), kernel)


def shake(rng: Random) -> Case:
    kernel = shake_kernel(rng, int(rng.choice([11, 15, 19])))
    return framed(crop(rng, SIDE + len(kernel) - 1), kernel, rng.choice([0.5, 1, 2.5]), rng)


def inexact(rng: Random) -> Case:
    """Camera shake whose kernel was measured with errors."""
    case = shake(rng)
    rough = ndimage.gaussian_filter(rng.normal(size=case.kernel.shape), 0.7)
    kernel = case.kernel * np.exp(rng.uniform(0.25, 0.5) * rough / rough.std())
    kernel[kernel < 0.03 * kernel.max()] = 0
    return Case(case.truth, case.blurred, kernel / kernel.sum())


def colour(rng: Random) -> Case:
    kernel = named_kernel(rng.choice(["average:5", "average:9", "gaussian:11:1.5"]))
    return framed(crop(rng, SIDE + len(kernel) - 1, True), kernel, rng.choice([1, 2.5, 5]), rng)


def specimen(rng: Random) -> Case:
    photons = rng.choice([100, 1000, 10000])
    light = photons * (tools.specimen(SIDE + 16, rng.choice([0, 0.8, 1.5]), rng) + 0.01)
    case = framed(light, named_kernel("gaussian:17:2"), 0, rng)
    case.blurred = np.round(rng.poisson(case.blurred) + rng.normal(0, 2, case.truth.shape))
    return case


def compressed(case: Case, quality: int) -> Case:
    file = io.BytesIO()
    pixels = case.blurred.round().clip(0, 255).astype(np.uint8)
    Pillow.fromarray(pixels).save(file, "JPEG", quality=quality)
    return Case(case.truth, np.asarray(Pillow.open(file), float), case.kernel)


def smoothed(case: Case, width: float) -> Case:
    return Case(case.truth, ndimage.gaussian_filter(case.blurred, width), case.kernel)


def enlarged(case: Case, factor: float, order: int) -> Case:
    """Sampled on a coarser grid, and interpolated back."""
    coarse = ndimage.zoom(case.blurred, 1 / factor, order=1)
    fine = ndimage.zoom(coarse, np.divide(case.truth.shape, coarse.shape), order=order)
    return Case(case.truth, fine, case.kernel)


# Ways in which the noise of a picture ceases to be white.
PROCESSING: dict[str, Callable[[Case], Case]] = {
    "JPEG 50": lambda case: compressed(case, 50),
    "JPEG 75": lambda case: compressed(case, 75),
    "JPEG 92": lambda case: compressed(case, 92),
    "smoothed by 0.5": lambda case: smoothed(case, 0.5),
    "smoothed by 1": lambda case: smoothed(case, 1),
    "enlarged by 1.5, cubic": lambda case: enlarged(case, 1.5, 3),
    "enlarged by 2, linear": lambda case: enlarged(case, 2, 1),
    "enlarged by 2, cubic": lambda case: enlarged(case, 2, 3),
}


def processed(rng: Random) -> Case:
    """Noise that is not white, or in a fifth of the cases is."""
    name = rng.choice(["gaussian:11:1.5", "gaussian:15:2.2", "average:7", "shake"])
    kernel = shake_kernel(rng, 15) if name == "shake" else named_kernel(name)
    case = framed(crop(rng, SIDE + len(kernel) - 1), kernel, rng.choice([1, 2, 4]), rng)
    return case if rng.uniform() < 0.2 else PROCESSING[rng.choice(list(PROCESSING))](case)


def mismatched(rng: Random) -> Case:
    """A picture that its kernel does not quite explain."""
    return (
        inexact(rng) if rng.uniform() < 0.5 else compressed(shake(rng), int(rng.integers(70, 95)))
    )
