"""`auto` on large files, as a user would run it on two cores."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from PIL import Image
from scipy import io, ndimage, sparse

from .command import Cost, ratioprox, scratch
from .images import psnr
from .tables import duration, relative_error, table, verdict
from .worker import Array, Picture, Worker

SEED = 8


def row(work: str, cost: Cost, seconds: float, megabytes: float, result: str) -> list[str]:
    met = cost.seconds <= seconds and cost.megabytes <= megabytes
    goal = verdict(f"{seconds:.3g} s and {megabytes:,.0f} MB", met)
    return [work, duration(cost.seconds), f"{cost.megabytes:,.0f} MB", goal, result]


def recover(matrix: Path, a: Array | sparse.coo_array, nonzeros: int) -> tuple[Cost, str]:
    rng = np.random.default_rng(SEED + 1)
    x = np.zeros(a.shape[1])
    x[rng.choice(len(x), nonzeros, replace=False)] = rng.standard_normal(nonzeros)
    b, answer = matrix.with_name("b.npy"), matrix.with_name("x.npy")
    np.save(b, a @ x)
    cost = ratioprox("recover", matrix, b, "-o", answer)
    return cost, f"error {relative_error(np.load(answer), x):.1e}"


def dense_row(folder: Path) -> list[str]:
    a = np.random.default_rng(SEED).standard_normal((2000, 10_000))
    np.save(folder / "A.npy", a)
    cost, result = recover(folder / "A.npy", a, 200)
    return row("Dense 2,000×10,000, 200 nonzeros", cost, 60, 3 * a.nbytes / 1e6, result)


def sparse_row(folder: Path) -> list[str]:
    rng = np.random.default_rng(SEED)
    a = sparse.random_array(
        (20_000, 100_000), density=1e-3, rng=rng, data_sampler=rng.standard_normal
    )
    io.mmwrite(folder / "A.mtx", a)
    cost, result = recover(folder / "A.mtx", a, 2000)
    return row("Sparse 20,000×100,000, 2 million entries, 2,000 nonzeros", cost, 60, 1000, result)


def deblur(folder: Path, tile: Array, rows: int, columns: int) -> tuple[Cost, str]:
    """A colour picture of mirrored tiles, blurred with light from beyond its border."""
    rng = np.random.default_rng(SEED)
    planes = [np.rot90(tile, turns) for turns in range(3)]
    scene = np.stack([np.pad(p, [(0, rows), (0, columns)], "symmetric") for p in planes], axis=-1)
    scene = scene[: rows + 8, : columns + 8].astype(np.float32)
    blurred = ndimage.uniform_filter(scene, (9, 9, 1))[4:-4, 4:-4]
    blurred += rng.standard_normal(blurred.shape, np.float32)
    source, answer = folder / "blurred.png", folder / "sharp.png"
    Image.fromarray(blurred.round().clip(0, 255).astype(np.uint8)).save(source, compress_level=1)
    cost = ratioprox("deblur", source, "--psf", "average:9", "-o", answer)
    truth, restored = scene[4:-4, 4:-4], np.asarray(Image.open(answer), float)
    return cost, f"PSNR {psnr(truth, blurred):.1f} to {psnr(truth, restored):.1f} dB"


def rows(folder: Path) -> Iterator[list[str]]:
    yield dense_row(folder)
    yield sparse_row(folder)
    with Worker() as worker:
        tile = worker.picture(Picture(side=1024))[2]
    small, result = deblur(folder, tile, 949, 1265)
    memory = f"{small.megabytes:,.0f} MB"
    yield ["Colour photograph, 1.2 megapixels", duration(small.seconds), memory, "", result]
    cost, result = deblur(folder, tile, 3000, 4000)
    result += f", in {cost.seconds / small.seconds:.1f} times the time"
    yield row("Colour photograph, 12 megapixels", cost, 120, 2000, result)


def large() -> Iterator[str]:
    with scratch() as folder:
        yield from table(["Problem", "Time", "Peak memory", "Goal", "Result"], rows(Path(folder)))
