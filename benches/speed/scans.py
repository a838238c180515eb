"""Reconstruction, beside ASTRA and SigPy, and whole runs of the command."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import astra
import numpy as np
import sigpy
import sigpy.mri

from .command import ratioprox, scratch
from .tables import Entry, duration, race, relative_error, table, verdict
from .timing import Peer, fastest, loosest
from .worker import Array, Job, Worker

SIDE, VIEWS, CELLS = 512, 90, 768
SOURCE, DETECTOR = 1500.0, 500.0

TV_LAMBDA = 0.005
TV_TARGET = 1e-3
# Around the best dual step for this problem, where SigPy's own is 1. The primal step follows.
DUAL_STEPS = (0.01, 0.03)


def head(side: int) -> Array:
    # SigPy's head has the contrasts of MATLAB's.
    return np.asarray(sigpy.shepp_logan((side, side)).real.clip(0, 1), dtype=float)


def radial_mask(side: int, lines: int) -> Array:
    mask, steps = np.zeros((side, side)), np.arange(1 - side // 2, side // 2)
    for angle in np.arange(lines) * np.pi / lines:
        direction = np.array([[np.sin(angle)], [np.cos(angle)]])
        rows, columns = np.rint(steps * direction / np.abs(direction).max()).astype(int) + side // 2
        mask[rows, columns] = 1
    return mask


def astra_product(projector: int, values: Array, back: bool) -> Array:
    identifier, result = (astra.create_backprojection if back else astra.create_sino)(
        values, projector
    )
    astra.data2d.delete(identifier)
    return np.asarray(result).ravel()


def projection_rows(worker: Worker) -> Iterator[list[str]]:
    """Each side is scored against ASTRA's strip projector, which integrates over whole cells."""
    degrees, volume = np.arange(VIEWS) * 180 / VIEWS, astra.create_vol_geom(SIDE, SIDE)
    angles = np.radians(degrees)
    geometry = {"angles": degrees.tolist(), "size": SIDE, "source_to_centre": SOURCE}
    geometry["source_to_detector"] = SOURCE + DETECTOR
    parallel = astra.create_proj_geom("parallel", 1, CELLS, angles)
    fan = astra.create_proj_geom("fanflat", 1, CELLS, angles, SOURCE, DETECTOR)
    for beam, rays, exact, kinds in (
        ("parallel", parallel, "strip", ("line", "linear")),
        ("fan", fan, "strip_fanflat", ("line_fanflat",)),
    ):
        values = head(SIDE)
        for back, name in ((False, "Projection"), (True, "Backprojection")):
            project = {"geometry": geometry | {"beam": beam}, "cells": CELLS, "back": back}
            ours = worker.job(scan={"project": project | {"values": values.ravel().tolist()}})
            product = partial(astra_product, values=values.astype(np.float32), back=back)
            theirs = fastest(
                Peer(
                    f"ASTRA's `{kind}`",
                    partial(product, astra.create_projector(kind, rays, volume)),
                )
                for kind in kinds
            )
            reference = product(astra.create_projector(exact, rays, volume)).astype(float)
            entry = Entry(ours, theirs, partial(relative_error, reference=reference))
            work = f"{name} at {SIDE}×{SIDE}, {VIEWS} {beam} views"
            yield race(work, [entry], 3, "distance from `strip`", fair=lambda own, _: own < 0.01)
            values = reference.reshape(VIEWS, CELLS) if not back else values


def tv_rows(worker: Worker) -> Iterator[list[str]]:
    mask, noise = radial_mask(256, 40), np.random.default_rng(0).normal(size=(2, 256, 256))
    data = mask * (sigpy.fft(head(256).astype(complex)) + 0.01 * (noise[0] + 1j * noise[1]))
    seen = data[mask > 0]
    task = {"mask": (mask > 0).ravel().tolist(), "samples": [*seen.real, *seen.imag]}

    def ours(count: int) -> Job:
        return worker.job(scan={"variation": task | {"lam": TV_LAMBDA, "max_iter": count}})

    def objective(parts: Array) -> float:
        x = parts[0] + 1j * parts[1]
        variation = sum(np.abs(x - np.roll(x, 1, axis)).sum() for axis in (0, 1))
        return float(np.linalg.norm(mask * sigpy.fft(x) - data) ** 2 / 2 + TV_LAMBDA * variation)

    least = objective(ours(600).answer())

    def excess(parts: Array) -> float:
        return objective(parts) / least - 1

    def application(step: float, count: int) -> sigpy.app.App:
        # The steps are given, which spares SigPy its power iteration: ‖[A; B]‖² ≤ 9.
        steps = {"sigma": step, "tau": 1 / (9 * step), "max_iter": count, "show_pbar": False}
        samples, coil = data[None].astype(np.complex64), np.ones((1, 256, 256), np.complex64)
        weights = mask.astype(np.float32)
        return sigpy.mri.app.TotalVariationRecon(samples, coil, TV_LAMBDA, weights, **steps)

    def parts(x: Array) -> Array:
        return np.stack([x.real, x.imag]).astype(float)

    def iterations_needed(step: float) -> int:
        run = application(step, 1000)
        while not run.alg.done() and (run.alg.iter % 5 or excess(parts(run.x)) > TV_TARGET):
            run.alg.update()
        return int(run.alg.iter)

    count, step = min((iterations_needed(step), step) for step in DUAL_STEPS)
    theirs = Peer("SigPy's `TotalVariationRecon`", lambda: parts(application(step, count).run()))
    entry = Entry(loosest(map(ours, range(10, 300, 3)), excess, TV_TARGET), theirs, excess)
    work = "TV from 40 radial lines at 256×256"
    yield race(work, [entry], 10, "excess objective", fair=lambda own, _: own <= TV_TARGET)


def whole_runs() -> Iterator[list[str]]:
    truth, degrees = head(256), np.arange(121) / 2
    rows, columns = np.mgrid[-1:1:256j, -1:1:256j]
    disc = (np.hypot(rows, columns) < 0.9) & (np.sin(7 * rows) * np.sin(9 * columns) < 0.6)
    disc |= np.abs(np.hypot(rows, columns) - 0.85) < 0.05
    with scratch() as name:
        folder = Path(name)
        data, mask, geometry, answer = (folder / n for n in ("b.npy", "m.npy", "g.toml", "x.npy"))

        def row(work: str, goal: float, wanted: Array, *options: object) -> list[str]:
            seconds = ratioprox("reconstruct", data, *options, "-o", answer).seconds
            error = relative_error(np.load(answer), wanted)
            return [work, duration(seconds), verdict(f"{goal} s", seconds <= goal), f"{error:.1e}"]

        np.save(data, sigpy.fft(truth.astype(complex)))
        for lines in (8, 7):
            np.save(mask, radial_mask(256, lines))
            yield row(
                f"The head from {lines} lines", 5, truth, "--sampling", mask, "--bounds", "0:1"
            )

        fine = np.kron(disc, np.ones((2, 2), np.float32))
        rays = astra.create_proj_geom("parallel", 2, 256, np.radians(degrees))
        projector = astra.create_projector("linear", rays, astra.create_vol_geom(512, 512))
        sinogram = astra_product(projector, fine, back=False).reshape(121, 256) / 2
        np.save(data, sinogram + np.random.default_rng(0).normal(0, 0.5, sinogram.shape))
        geometry.write_text(f'beam = "parallel"\nsize = 256\nangles = {degrees.tolist()}')
        for known in (("--levels", "0,1"), ("--bounds", "0:1")):
            work = f"A disc from 121 views over 60°, `{' '.join(known)}`"
            yield row(work, 30, disc.astype(float), "--geometry", geometry, *known)


def commands() -> Iterator[str]:
    header = ["`reconstruct` at 256×256, on two cores", "Time", "Goal", "Relative error"]
    yield from table(header, whole_runs())
