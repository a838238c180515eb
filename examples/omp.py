"""Orthogonal matching pursuit in NumPy, scored by ratioprox on its own trials.

ratioprox export --only support --trials 5 --out trials
python examples/omp.py trials answers
ratioprox report --only support --trials 5 --answers omp=answers --out with-omp
"""

import argparse
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


def omp(a: Array, b: Array, noise: float) -> tuple[Array, int]:
    """Add the column most like the residual until b is fitted. Return x and the steps taken."""
    m, n = a.shape
    target = max(1.2 * noise * m**0.5, 1e-10 * float(np.linalg.norm(b)))
    lengths = np.linalg.norm(a, axis=0)
    x = np.zeros(n)
    support: list[int] = []
    while len(support) < m and np.linalg.norm(residual := b - a @ x) > target:
        support.append(int(np.argmax(np.abs(a.T @ residual) / lengths)))
        x[support] = np.linalg.lstsq(a[:, support], b, rcond=None)[0]
    return x, len(support)


def main() -> None:
    """Answer each trial in a file of the same name."""
    parser = argparse.ArgumentParser(description="Answer exported trials with OMP.")
    parser.add_argument("trials", type=Path, help="the folder that `ratioprox export` wrote")
    parser.add_argument("answers", type=Path, help="the folder for `ratioprox report --answers`")
    arguments = parser.parse_args()
    paths = sorted(arguments.trials.rglob("*.npz"))
    if not paths:
        parser.error(f"{arguments.trials} has no .npz trials")
    for path in paths:
        with np.load(path) as trial:
            if "A" not in trial:  # It is an image.
                continue
            a, b, noise = trial["A"], trial["b"], float(trial["noise"])
        start = time.perf_counter()
        x, steps = omp(a, b, noise)
        seconds = time.perf_counter() - start
        answer = arguments.answers / path.relative_to(arguments.trials)
        answer.parent.mkdir(parents=True, exist_ok=True)
        np.savez(answer, x=x, iterations=steps, seconds=seconds)


if __name__ == "__main__":
    main()
