"""`deblur` with and without a kernel, as a user would run it on two cores."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from PIL import Image
from scipy import ndimage, signal

from .command import Cost, ratioprox, scratch
from .images import psnr
from .large import row
from .tables import table
from .worker import Array, Picture, Worker

SEED = 15


def shake(size: int) -> Array:
    """A bent trail that is its own image under a half turn, so that its centre is known."""
    time = np.linspace(-1, 1, 40 * size)
    path = (size // 2 - 2) * np.array([0.6 * np.sin(2.5 * time), time])
    down, across = np.exp(-2 * (np.arange(size)[:, None] - size // 2 - path[:, None]) ** 2)
    kernel = down @ across.T
    return np.asarray(kernel / kernel.sum())


def deblur(folder: Path, scene: Array, size: int, *, blind: bool) -> tuple[Cost, str]:
    """The scene has its channels last, and loses a margin to the blur."""
    rng, kernel = np.random.default_rng(SEED), shake(size)
    blurred = signal.oaconvolve(scene, kernel[..., None].astype(np.float32), "valid", (0, 1))
    blurred = (blurred + rng.standard_normal(blurred.shape, np.float32)).squeeze()
    source, answer, psf = (folder / name for name in ("blurred.png", "sharp.png", "psf.npy"))
    Image.fromarray(blurred.round().clip(0, 255).astype(np.uint8)).save(source, compress_level=1)
    np.save(psf, kernel)
    arguments = ("deblur", source, "--psf", "auto" if blind else psf, "-o", answer)
    runs = 1 if scene.size > 1e6 else 3
    cost = min((ratioprox(*arguments) for _ in range(runs)), key=lambda cost: cost.seconds)
    inner = slice(size // 2, -(size // 2))
    truth, restored = scene[inner, inner].squeeze(), np.asarray(Image.open(answer), float)
    return cost, f"PSNR {psnr(truth, blurred):.1f} to {psnr(truth, restored):.1f} dB"


def photograph(tile: Array, rows: int, columns: int) -> Array:
    """Mirrored copies of the enlarged tile, under a tint that changes across the picture."""
    grey = np.pad(ndimage.zoom(tile, 2, order=1), [(0, rows), (0, columns)], "symmetric")
    tint = 0.8 + 0.15 * np.sin(np.arange(columns)[:, None] / 500 + np.array([0, 2, 4]))
    return np.asarray(grey[:rows, :columns, None] * tint, np.float32)


def rows(folder: Path) -> Iterator[list[str]]:
    with Worker() as worker:
        tile = worker.picture(Picture(side=1024))[2]
    cost, result = deblur(folder, tile[:530, :530, None], 19, blind=False)
    yield row("512×512, known kernel of 19 pixels", cost, 1, 2000, result)
    cost, result = deblur(folder, tile[:273, :273, None], 19, blind=True)
    yield row("255×255, unknown kernel of 19 pixels", cost, 1, 2000, result)
    cost, result = deblur(folder, photograph(tile, 3044, 4044), 45, blind=True)
    yield row("12 megapixels in colour, unknown kernel of 45 pixels", cost, 60, 2000, result)


def pictures() -> Iterator[str]:
    with scratch() as folder:
        yield from table(["Picture", "Time", "Peak memory", "Goal", "Result"], rows(Path(folder)))
