"""Measures `ratioprox deblur` with its default method, and fails if it misses a target.

    python benches/quality/images.py target/release/ratioprox [--data DIR] [PART ...]

It needs NumPy, SciPy and scikit-image. DIR holds `images/barbara.png`, `images/fingerprint.png`
and `camera-shake/`, which cannot be shipped. The parts that need them are skipped without it.
"""

import argparse
import csv
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from itertools import product
from pathlib import Path

import cases
import image_tools as tools
import numpy as np
from image_tools import Command, mirrored_blur, named_kernel, psnr
from skimage import io

PAPER = Path(__file__).parents[2] / "report" / "paper"
KERNELS = ["average:5", "average:9", "average:13", "gaussian:13:1"]
# Crops of the first group were among the images on which the constants were chosen.
PHOTOGRAPHS = {
    "tuned on": ["camera", "astronaut", "coffee", "chelsea"],
    "held out": ["rocket", "moon", "page", "text", "retina"],
}
VARIANTS = ["auto", "auto-no-groups", "auto-one-size", "auto-wiener", "auto-h2", "auto-l1"]
SEED = 314


def gains_over_paper(command: Command, folder: Path, table: str, boundary: str) -> list[float]:
    rng, gains = np.random.default_rng(SEED), []
    with (PAPER / table).open() as file:
        lines = [line for line in file if not line.startswith("#")]
    rows = [row for row in csv.DictReader(lines) if row["method"] == "h2-admm"]
    for row in rows:
        truth = tools.read(folder / "images" / f"{row['image']}.png")
        kernel = named_kernel(row["kernel"])
        blurred = mirrored_blur(truth, kernel) + rng.normal(0, float(row["noise"]), truth.shape)
        score = psnr(command.deblur(blurred, kernel, "--boundary", boundary)[0], truth)
        gains.append(score - float(row["psnr"]))
        print(f"  {row['image']} {row['kernel']} {row['noise']}: {score:.2f} ({gains[-1]:+.2f})")
    print(f"{boundary}: {np.mean(gains):+.2f} dB over h2-ADMM, and {min(gains):+.2f} at the least")
    return gains


def table5(command: Command, folder: Path) -> bool:
    gains_over_paper(command, folder, "table5.csv", "unknown")
    gains = gains_over_paper(command, folder, "table5.csv", "reflect")
    return min(gains) >= 0 and bool(np.mean(gains) >= 1)


def table4(command: Command, folder: Path) -> None:
    gains_over_paper(command, folder, "table4.csv", "reflect")


def shake(command: Command, folder: Path) -> bool:
    folder, scores, ratios = folder / "camera-shake", [], []
    sharp = tools.read(folder / "scene1-sharp.png")
    for name in ("psf1", "psf4", "psf6"):
        blurred, kernel = (tools.read(folder / f"{stem}{name}.png") for stem in ("scene1-", ""))
        error = tools.registered_error(command.deblur(blurred, kernel)[0], sharp)
        inner, outer = error[15:-15, 15:-15] ** 2, error[5:-5, 5:-5] ** 2
        rim = (outer.sum() - inner.sum()) / (outer.size - inner.size)
        scores.append(10 * np.log10(255**2 / inner.mean()))
        ratios.append(np.sqrt(rim / inner.mean()))
        print(f"  {name}: {scores[-1]:.2f} dB, with {ratios[-1]:.2f} times that error at the rim")
    print(f"{np.mean(scores):.2f} dB")
    return bool(np.mean(scores) >= 35 and max(ratios) < 2)


def photographs(command: Command, _: Path) -> bool:
    rng, means = np.random.default_rng(SEED), []
    for group, names in PHOTOGRAPHS.items():
        gains = []
        for name in names:
            truth = tools.photograph(name)
            noises = rng.permutation([0.392, 1] * 2)
            for kernel, noise in zip(map(named_kernel, KERNELS), noises, strict=True):
                blurred = mirrored_blur(truth, kernel) + rng.normal(0, noise, truth.shape)
                image = command.deblur(blurred, kernel, "--boundary", "reflect")[0]
                gains.append(psnr(image, truth) - tools.best_tikhonov(blurred, kernel, truth))
            print(f"  {name}:", *(f"{gain:+.2f}" for gain in gains[-len(KERNELS) :]))
        means.append(np.mean(gains))
        print(f"{group}: {means[-1]:+.2f} dB over Tikhonov at its best weight")
    return bool(min(means) >= 1)


def classic(command: Command, folder: Path) -> None:
    rng, barbara = np.random.default_rng(SEED), tools.read(folder / "images" / "barbara.png")
    for name, truth in [("barbara", barbara), ("rocket", middle(tools.photograph("rocket")))]:
        gains = [cases.classic(truth, scenario, rng).gain(command) for scenario in range(6)]
        print(f"  {name}:", *(f"{gain:+.2f}" for gain in gains), f"mean {np.mean(gains):+.2f} dB")


def middle(image: tools.Image, side: int = 256) -> tools.Image:
    top, left = (max(0, (length - side) // 2) for length in image.shape[:2])
    return np.asarray(image[top : top + side, left : left + side], dtype=float)


def colour(command: Command, _: Path) -> bool:
    rng, gains = np.random.default_rng(SEED), []
    held_out = [*map(tools.bundled, ["rocket", "immunohistochemistry"])]
    for scene in [*held_out, tools.bundled("stereo_motorcycle")[0]]:
        for spec, noise in [("average:9", 1), ("gaussian:11:1.5", 2.5)]:
            case = cases.framed(middle(scene, 192), named_kernel(spec), noise, rng)
            planes = [command.deblur(case.blurred[..., c], case.kernel)[0] for c in range(3)]
            joint = command.deblur(case.blurred, case.kernel)[0]
            gains.append(psnr(joint, case.truth) - psnr(np.stack(planes, -1), case.truth))
    print(" ", *(f"{gain:+.2f}" for gain in gains))
    print(f"{np.mean(gains):+.2f} dB over one channel at a time")
    return bool(np.mean(gains) >= 1)


def defects(command: Command, _: Path) -> bool:
    rng, losses = np.random.default_rng(SEED), []
    kernels = [named_kernel("gaussian:11:1.5"), cases.shake_kernel(rng, 15)]
    for name, kernel in product(["rocket", "text"], kernels):
        case = cases.framed(middle(tools.photograph(name), 172), kernel, 1, rng)
        hot, impulses, column = (case.blurred.copy() for _ in range(3))
        hot.flat[rng.choice(hot.size, 10)] = 255
        struck = rng.uniform(size=impulses.shape) < 0.01
        impulses[struck] = rng.choice([0, 255], struck.sum())
        column[:, rng.integers(column.shape[1])] = 0
        pictures = (case.blurred, hot, impulses, column)
        clean, *scores = (psnr(command.deblur(x, kernel)[0], case.truth) for x in pictures)
        losses.append(clean - np.array(scores))
    worst = np.max(losses, axis=0)
    print(
        "at most {:.2f} dB lost to hot pixels, {:.2f} to impulses, {:.2f} to a column".format(
            *worst
        )
    )
    return bool(worst.max() <= 1)


def processed(command: Command, _: Path) -> bool:
    rng, methods, gains = np.random.default_rng(SEED), ["auto", "tv", "h2-admm", "tikhonov"], []
    for name, spec, noise in [("rocket", "gaussian:11:1.5", 2), ("text", "average:7", 4)]:
        case = cases.framed(middle(tools.photograph(name), 128), named_kernel(spec), noise, rng)
        for label, process in cases.PROCESSING.items():
            gains.append([process(case).gain(command, "--method", method) for method in methods])
            print(f"  {name}, {label}:", *(f"{gain:+.2f}" for gain in gains[-1]))
    for method, own in zip(methods, np.transpose(gains), strict=True):
        print(f"{method}: {own.mean():+.2f} dB, and {own.min():+.2f} at the least")
    return bool(np.min(gains) >= -0.2)


def microscope(command: Command, _: Path) -> bool:
    rng, offset, met = np.random.default_rng(SEED), 100, True
    kernel = named_kernel("gaussian:17:2")
    for width, photons in product([0, 0.8, 1.5], [100, 1000, 10000]):
        light = photons * (tools.specimen(272, width, rng) + 0.01)
        truth, blurred = light[8:-8, 8:-8], mirrored_blur(light, kernel)[8:-8, 8:-8]
        counts = np.round(rng.poisson(blurred) + rng.normal(0, 2, truth.shape))
        image = command.deblur(counts + offset, kernel)[0] - offset
        peer = max(psnr(x, truth, photons) for x in tools.richardson_lucy(counts, kernel, 200))
        gain, change = psnr(image, truth, photons) - peer, image.sum() / truth.sum() - 1
        print(f"  width {width}, {photons} photons: {gain:+.2f} dB, intensity {change:+.1%}")
        met &= gain >= 0 and abs(change) <= 0.05
    print("beside the best of 200 iterates of Richardson–Lucy, which was told the offset")
    return met


def ablation(command: Command, _: Path) -> None:
    rng, runs = np.random.default_rng(SEED), []
    for name, spec in zip(["rocket", "text", "camera", "astronaut"], KERNELS, strict=True):
        truth, kernel = tools.photograph(name), named_kernel(spec)
        blurred = mirrored_blur(truth, kernel) + rng.normal(0, 1, truth.shape)
        options = (("--boundary", "reflect", "--method", variant) for variant in VARIANTS)
        answers = (command.deblur(blurred, kernel, *option) for option in options)
        runs.append([(psnr(image, truth), seconds) for image, seconds in answers])
    for variant, (score, seconds) in zip(VARIANTS, np.mean(runs, axis=0), strict=True):
        print(f"  {variant}: {score:.2f} dB in {seconds:.2f} s")


def speed(command: Command, _: Path) -> bool:
    rng, truth, slowest = np.random.default_rng(SEED), tools.photograph("camera"), 0.0
    for spec in KERNELS:
        kernel = named_kernel(spec)
        blurred = mirrored_blur(truth, kernel) + rng.normal(0, 1, truth.shape)
        started = time.perf_counter()
        peer = tools.unsupervised_wiener(blurred, kernel, rng)
        runs = {"unsupervised_wiener": (peer, time.perf_counter() - started)}
        for boundary in ("unknown", "reflect"):
            runs[boundary] = command.deblur(blurred, kernel, "--boundary", boundary)
            slowest = max(slowest, runs[boundary][1])
        inner = np.s_[32:-32, 32:-32]
        shown = (
            f"{n} {psnr(x[inner], truth[inner]):.2f} dB {t:.2f} s" for n, (x, t) in runs.items()
        )
        print(f"  {spec}:", ", ".join(shown))
    return slowest < 1


def large(command: Command, _: Path) -> bool:
    rng, kernel, scene = (
        np.random.default_rng(SEED),
        named_kernel("average:9"),
        tools.bundled("astronaut"),
    )
    piece = np.stack([mirrored_blur(scene[..., c].astype(float), kernel) for c in range(3)], -1)
    for rows, columns in [(950, 1264), (3000, 4000)]:
        margins = ((0, rows - 512), (0, columns - 512), (0, 0))
        image = np.pad(piece.astype(np.float32), margins, "symmetric")
        image += rng.standard_normal(image.shape, np.float32)
        with tempfile.TemporaryDirectory() as folder:
            path, out = Path(folder, "in.tif"), Path(folder, "out.tif")
            io.imsave(path, image.round().clip(0, 255).astype(np.uint8))
            seconds = command.run(path, "--psf", "average:9", "-o", out)["seconds"]
        peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1e6
        print(f"  {rows}×{columns} in colour: {seconds:.1f} s, at most {peak:.2f} GB")
    return bool(seconds < 120 and peak < 2)


# A part returns whether its target is met, or nothing if it has none.
Part = Callable[[Command, Path], bool | None]
NEED_DATA: list[Part] = [table5, table4, shake, classic]
PARTS: list[Part] = [*NEED_DATA, photographs, colour, defects, processed, microscope]
PARTS += [ablation, speed, large]


def main() -> int:
    parts = {part.__name__: part for part in PARTS}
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
        if parts[name] in NEED_DATA and arguments.data is None:
            print("skipped, for want of --data")
        elif parts[name](Command(arguments.binary.resolve()), arguments.data) is False:
            print("MISSED its target")
            missed = True
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
