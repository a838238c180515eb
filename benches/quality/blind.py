"""Measures `ratioprox deblur` with no kernel or a wrong one, and fails if it misses a target.

    python benches/quality/blind.py target/release/ratioprox [--data DIR] [PART ...]

It needs NumPy, SciPy and scikit-image. DIR holds `camera-shake/`, which cannot be shipped. The part
`shake` is skipped without it.
"""

import argparse
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

import image_tools as tools
import numpy as np
from image_tools import Command, Image
from scipy import ndimage, signal

PRIORS = ["l0", "h1", "h2", "whole-ratio", "l1"]
PHOTOGRAPHS = ["camera", "astronaut", "coffee", "chelsea", "coins", "immunohistochemistry"]
SHARP = [*PHOTOGRAPHS, "rocket", "brick", "grass", "text", "page", "moon"]
SIDE, MARGIN, REACH = 255, 15, 7
SEED = 2011


def deblur(command: Command, picture: Image, psf: Image | None, *options: str) -> tuple[Image, str]:
    """The answer, and the verdict on the kernel."""
    with tempfile.TemporaryDirectory() as folder:
        image, kernel, out = (Path(folder, f"{name}.npy") for name in ("image", "psf", "out"))
        np.save(image, picture)
        if psf is not None:
            np.save(kernel, psf)
        summary = command.run(
            image, "--psf", "auto" if psf is None else kernel, "-o", out, *options
        )
        return np.load(out), summary["psf"]["verdict"]


def aligned_psnr(image: Image, sharp: Image) -> float:
    """The best over shifts in quarters of a pixel, inside the margin."""
    inner = sharp[MARGIN:-MARGIN, MARGIN:-MARGIN]
    rows, columns = inner.shape

    def error(corner: tuple[int, int]) -> Image:
        top, left = corner
        return np.ravel(image[top : top + rows, left : left + columns] - inner)

    places = range(MARGIN - REACH, MARGIN + REACH + 1)
    i, j = min(((i, j) for i in places for j in places), key=lambda at: np.sum(error(at) ** 2))
    near = np.array([error((i + a, j + b)) for a in (-1, 0, 1) for b in (-1, 0, 1)])
    taps = np.maximum(0, 1 - abs(np.arange(-1, 2) - np.arange(-3, 4)[:, None] / 4))
    mixes = np.kron(taps, taps)
    least = np.min(np.sum(mixes @ (near @ near.T) * mixes, axis=1)) / inner.size
    return float(10 * np.log10(255**2 / least))


def trail(rng: np.random.Generator, factor: float = 1, degrees: float = 0) -> Image:
    """A smooth random path that reaches 8 pixels from its centre, then scaled and rotated."""
    speed = ndimage.gaussian_filter1d(np.cumsum(rng.normal(size=(2, 300)), 1), 6)
    down, across = np.cumsum(speed - 0.8 * speed.mean(1, keepdims=True), 1)
    path = across + 1j * down - np.mean(across + 1j * down)
    path *= 8 * factor / abs(path).max() * np.exp(1j * np.radians(degrees))
    offsets = np.arange(-11, 12)[:, None]
    kernel = np.exp(-2.5 * (offsets - path.imag) ** 2) @ np.exp(-2.5 * (offsets - path.real) ** 2).T
    return np.asarray(kernel / kernel.sum())


def middle(image: Image, side: int) -> Image:
    top, left = (max(0, (length - side) // 2) for length in image.shape)
    return image[top : top + side, left : left + side]


def shaken() -> Iterator[tuple[Image, Image, int]]:
    """Each photograph blurred and sharp, with the seed of its trail."""
    for seed, name in enumerate(PHOTOGRAPHS, SEED):
        rng, scene = np.random.default_rng(seed), middle(tools.photograph(name), SIDE + 22)
        blurred = signal.fftconvolve(scene, trail(rng), "valid")
        yield np.round(blurred + rng.normal(size=blurred.shape)), scene[11:-11, 11:-11], seed


def compare(command: Command, cases: list[tuple[Image, Image, Image]]) -> tuple[Image, Image]:
    """Prints the scores of (blurred, sharp, kernel), and returns the input's and the default's."""

    def scores(label: str, restore: Callable[[Image, Image], Image]) -> Image:
        found = np.array([aligned_psnr(restore(b, kernel), sharp) for b, sharp, kernel in cases])
        print(f"  {label}: {found.mean():.2f} dB, from {found.round(2)}", flush=True)
        return found

    def blind(prior: str) -> Image:
        return scores(prior, lambda b, _: deblur(command, b, None, "--edge-prior", prior)[0])

    before = scores("input", lambda blurred, _: blurred)
    default, *_ = [blind(prior) for prior in PRIORS]
    scores("true kernel", lambda blurred, kernel: deblur(command, blurred, kernel)[0])
    return before, default


def shake(command: Command, folder: Path) -> bool:
    def read(name: str) -> Image:
        return tools.read(folder / "camera-shake" / f"{name}.png")

    cases = [(read(f"scene1-psf{n}"), read("scene1-sharp"), read(f"psf{n}")) for n in (1, 4, 6)]
    before, after = compare(command, cases)
    return bool(after.mean() >= 33.1 and all(after > before))


def simulated(command: Command, _: Path) -> bool:
    cases = [(b, sharp, trail(np.random.default_rng(seed))) for b, sharp, seed in shaken()]
    before, after = compare(command, cases)
    return all(after > before)


def sharp(command: Command, _: Path) -> bool:
    pictures = {name: middle(tools.photograph(name), SIDE) for name in SHARP}
    changed = [name for name, p in pictures.items() if deblur(command, p, None)[1] != "sharp"]
    print(f"  {len(changed)} of {len(SHARP)} sharp pictures were changed: {changed}")
    return not changed


def kernels(command: Command, _: Path) -> bool:
    faults: dict[str, Callable[[np.random.Generator], Image]] = {
        "right": trail,
        "12% too large": lambda rng: trail(rng, factor=1.12),
        "rotated by 8°": lambda rng: trail(rng, degrees=8),
        "turned by 180°": lambda rng: trail(rng, degrees=180),
        "another trail": lambda rng: trail(rng.spawn(1)[0]),
    }
    verdicts: dict[str, Counter[str]] = {name: Counter() for name in faults}
    for name, fault in faults.items():
        gains = []
        for blurred, truth, seed in shaken():
            kernel = fault(np.random.default_rng(seed))
            checked, verdict = deblur(command, blurred, kernel)
            is_same = verdict == "given"
            trusted = checked if is_same else deblur(command, blurred, kernel, "--trust-psf")[0]
            verdicts[name][verdict] += 1
            gains.append(
                [tools.psnr(x, truth) - tools.psnr(blurred, truth) for x in (checked, trusted)]
            )
        with_check, without = np.mean(gains, axis=0)
        print(
            f"  {name}: {with_check:+.2f} dB, trusted {without:+.2f}; {dict(verdicts[name])}",
            flush=True,
        )
    return set(verdicts["right"]) == {"given"}


def main() -> int:
    parts = {part.__name__: part for part in (shake, simulated, sharp, kernels)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(parts))
    parser.add_argument("--data", type=Path, metavar="DIR")
    arguments = parser.parse_intermixed_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    missed = False
    for name in arguments.parts or parts:
        print(f"== {name}", flush=True)
        if name == "shake" and arguments.data is None:
            print("skipped, for want of --data")
        elif not parts[name](Command(arguments.binary.resolve()), arguments.data):
            print("MISSED its target")
            missed = True
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
