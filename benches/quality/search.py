"""Searches for better constants of the image method `auto`.

    cargo build --release --features tuning
    python benches/quality/search.py target/release/ratioprox FOLDER GROUP [NAME ...]

GROUP names a set of constants, and the NAMEs narrow the search to some of them. The search starts
from FOLDER/GROUP.json, or else from the constants in the source, and leaves its result in that
file. Copy it to the source if the gain that is printed for fresh pictures is clear.

It is simultaneous perturbation (Spall 1992) on the logarithms. Each step draws a picture, restores
it with all the constants moved one way and the opposite way, and moves toward the better PSNR.
Whole numbers, such as rounds and strides, trade time for quality and stay as they are.
"""

import argparse
import copy
import json
import os
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import cases
import numpy as np
from image_tools import Command, Image

GROUPS: dict[str, Callable[[cases.Random], cases.Case]] = {
    "photograph": cases.photograph,
    "groups": cases.photograph,
    "quiet": lambda rng: cases.classic(cases.crop(rng), 5, rng),
    "shake": cases.shake,
    "cautious": cases.mismatched,
    "cautious-groups": cases.mismatched,
    "chrominance": cases.colour,
    "specimen": cases.specimen,
    "coloured": cases.processed,
}
# These must stay below 1.
SHARES = {"share", "newest", "decay", "ranks", "white_area"}
PROBE = 0.15
# The step, in probes, at the start and at the end.
STEPS = (0.35, 0.08)

Place = tuple[str | int, ...]


def numbers(value: Any, place: Place = ()) -> Iterator[tuple[Place, float]]:
    """Each positive float within `value`, and the keys that lead to it."""
    if isinstance(value, float) and value > 0:
        yield place, value
    elif isinstance(value, dict | list):
        for key, part in value.items() if isinstance(value, dict) else enumerate(value):
            yield from numbers(part, (*place, key))


def scaled(constants: Any, places: list[Place], logarithms: Image) -> Any:
    result = copy.deepcopy(constants)
    for place, logarithm in zip(places, logarithms, strict=True):
        holder = result
        for key in place[:-1]:
            holder = holder[key]
        value = float(f"{holder[place[-1]] * np.exp(logarithm):.3g}")
        holder[place[-1]] = min(value, 0.99) if SHARES.intersection(place) else value
    return result


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("group", choices=GROUPS)
    parser.add_argument("names", nargs="*", metavar="NAME")
    parser.add_argument("--steps", type=int, default=300)
    parser.add_argument("--checks", type=int, default=30, help="fresh pictures to compare on")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_intermixed_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    os.environ["RATIOPROX_CONSTANTS"] = str(arguments.folder)
    command, file = (
        Command(arguments.binary.resolve()),
        arguments.folder / f"{arguments.group}.json",
    )
    draw, rng = GROUPS[arguments.group], np.random.default_rng(arguments.seed)

    # The command writes the file when it first meets a picture that needs these constants.
    if not any(file.exists() or (draw(rng).gain(command) and file.exists()) for _ in range(20)):
        parser.error(f"{file} was not written; build the command with `--features tuning`")
    start = json.loads(file.read_text())
    places = [place for place, _ in numbers(start)]
    places = [place for place in places if not arguments.names or set(place) & set(arguments.names)]
    if not places:
        parser.error(f"{file} has no such constants")

    def advantage(case: cases.Case, first: Image, second: Image) -> float:
        gains = []
        for logarithms in (second, first):
            file.write_text(json.dumps(scaled(start, places, logarithms)))
            gains.append(case.gain(command))
        return gains[1] - gains[0]

    visited, sizes = [np.zeros(len(places))], []
    for step in np.geomspace(*STEPS, arguments.steps):
        here, probe = visited[-1], PROBE * rng.choice([-1, 1], len(places))
        slope = advantage(draw(rng), here + probe, here - probe)
        sizes.append(abs(slope))
        typical = float(np.mean(sizes[-40:])) + 1e-9
        visited.append(here + step * np.clip(slope / typical, -2, 2) * probe)
    best = np.mean(visited[len(visited) * 2 // 3 :], axis=0)

    gains = [advantage(draw(rng), best, visited[0]) for _ in range(arguments.checks)]
    file.write_text(json.dumps(scaled(start, places, best)))
    error = np.std(gains) / np.sqrt(len(gains))
    print(f"{file.read_text()}\n{np.mean(gains):+.3f} ± {error:.3f} dB on fresh pictures")
    return 0


if __name__ == "__main__":
    sys.exit(main())
