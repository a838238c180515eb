"""The held-out error of `recover` on real regressions, over that of scikit-learn's `LassoCV`.

    python benches/quality/regression.py target/release/ratioprox DATA.csv [DATA.csv ...]

Each file has a header, and the response in its last column. Both methods get the same random 70% of
the rows, with standardised columns and an intercept, and are scored on the rest.
"""

import argparse
import json
import subprocess
import tempfile
import warnings
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from sklearn.linear_model import LassoCV

Array = NDArray[np.float64]
TRAINING_SHARE = 0.7


def by_recover(program: str, a: Array, b: Array) -> tuple[Array, float]:
    with tempfile.TemporaryDirectory() as folder:
        a_file, b_file, x_file = (str(Path(folder, f"{name}.npy")) for name in "Abx")
        np.save(a_file, a)
        np.save(b_file, b)
        command = [program, "recover", a_file, b_file, "--intercept", "--json", "-o", x_file]
        summary = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
        return np.load(x_file), summary["intercept"]


def errors(program: str, data: Array, seed: int) -> list[float]:
    """Of `recover` and of `LassoCV`, on one split."""
    shuffled = np.random.default_rng(seed).permutation(data)
    a, b, count = shuffled[:, :-1], shuffled[:, -1], int(TRAINING_SHARE * len(data))
    deviations = a[:count].std(axis=0)
    a = (a - a[:count].mean(axis=0)) / np.where(deviations > 0, deviations, 1)
    lasso = LassoCV(cv=10).fit(a[:count], b[:count])
    fits = [by_recover(program, a[:count], b[:count]), (lasso.coef_, lasso.intercept_)]
    return [float(np.mean((a[count:] @ x + offset - b[count:]) ** 2)) for x, offset in fits]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("program")
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--splits", type=int, default=10)
    parser.add_argument("--seed", type=int, default=77)
    arguments = parser.parse_args()
    # At its default limit on iterations, `LassoCV` warns on nearly dependent columns.
    warnings.simplefilter("ignore")
    print("| Data | Rows × columns | Error over `LassoCV`'s |\n|---|---|---|")
    for file in arguments.files:
        data = np.loadtxt(file, delimiter=",", skiprows=1)
        seeds = range(arguments.seed, arguments.seed + arguments.splits)
        ours, theirs = np.mean([errors(arguments.program, data, seed) for seed in seeds], axis=0)
        rows, columns = data.shape
        print(f"| {file.stem} | {rows} × {columns - 1} | {ours / theirs:.2f} |", flush=True)


if __name__ == "__main__":
    main()
