import json
import subprocess
import sys

import numpy as np
import pytest
from ratioprox import generate, read_run, recover

CODE = """
import numpy as np
import ratioprox
from ratioprox import study

@study.generator
def draw(rng, spikes):
    A, x = rng.normal(size=(20, 40)), np.r_[np.ones(spikes), np.zeros(40 - spikes)]
    return A, A @ x, x

@study.method
def lasso(A, b, weight):
    print("done")
    return ratioprox.recover(A, b, method="l1", lam=weight)

@study.scorer
def first_gap(x, truth):
    return first(truth) - first(x)

@study.method
def nothing(A):
    return np.zeros(A.shape[1])

def first(vector):
    return vector[0]

if __name__ == "__main__":
    print("run by hand, with", input())
"""
SPEC = """
id = "own"
trials = 2
generator = "'{python}' code_of_ours.py"
scorer = "'{python}' code_of_ours.py"
grid = {{ spikes = [1, 2] }}

[[method]]
name = "ours"
command = "'{python}' code_of_ours.py lasso"
parameters = {{ weight = 0.5 }}

[[method]]
name = "l1"
lambda = 0.5
"""
BUILT_IN = """
id = "built-in"
trials = 2
grid = { matrix = "bernoulli", m = 20, n = 40, s = 2, snr_db = 20 }
method = [{ name = "l1", lambda = 0.1 }]
"""


def test_a_study_of_decorated_functions_and_its_rows(command, tmp_path):
    (tmp_path / "code_of_ours.py").write_text(CODE)
    (tmp_path / "own.toml").write_text(SPEC.format(python=sys.executable))
    (tmp_path / "built-in.toml").write_text(BUILT_IN)
    command("report", "--spec", "own.toml", "--spec", "built-in.toml", "--seed", 3, "--out", "run")

    rows = read_run(tmp_path / "run", "own")
    ours, theirs = (rows[rows.method == name].first_gap.to_numpy() for name in ("ours", "l1"))
    assert len(ours) == 4 and (ours > 0).all() and np.array_equal(ours, theirs)

    both, in_polars = (read_run(tmp_path / "run", library=name) for name in ("pandas", "polars"))
    assert list(both.columns) == in_polars.columns and len(both) == 10
    assert list(both.relative_error) == in_polars["relative_error"].to_list()

    # A trial drawn here is the run's trial of that number.
    A, b, _, _ = generate("bernoulli", 20, 40, 2, snr_db=20, seed=3, index=1)
    row = both[(both.experiment == "built-in") & (both.trial == 1)]
    assert row.residual.item() == recover(A, b, method="l1", lam=0.1).residual

    with pytest.raises(ValueError, match="Choose from: .*own"):
        read_run(tmp_path / "run", "other")
    with pytest.raises(ValueError, match="no finished run"):
        read_run(tmp_path)


def script(folder, words, text):
    (folder / "ours.py").write_text(CODE)
    words = [sys.executable, "ours.py", *words]
    return subprocess.run(words, input=text, cwd=folder, capture_output=True, text=True)


@pytest.mark.parametrize(
    ("words", "change", "message"),
    [
        ([], {"input": None}, "`draw` takes `spikes`, but this job has only: seed, rng"),
        (["lasso"], {"parameters": {"wieght": 1}}, "`wieght`, which `lasso` does not take"),
        (["draw"], {}, "no method `draw`. Choose from: lasso, nothing"),
        ([], {}, "several methods"),
    ],
)
def test_mistakes_are_named(tmp_path, words, change, message):
    np.savez(tmp_path / "in.npz", A=np.eye(2), b=np.ones(2))
    job = {"input": "in.npz", "output": "out.npz", "setting": {}, "parameters": {}, "seed": 1}
    done = script(tmp_path, words, json.dumps(job | change))
    assert message in done.stderr and "done" not in done.stdout


def test_a_script_without_jobs_runs_as_usual(tmp_path):
    assert script(tmp_path, [], "some text").stdout == "run by hand, with some text\n"


def test_trials_have_the_commands_bits(command, tmp_path):
    flags = "--matrix dct --rows 9 --cols 50 --sparsity 3 --coherence 2 --range 3 --noise 0.1"
    command("generate", *flags.split(), "--seed", 2**63 + 1, "--out", ".")
    trial = generate("dct", 9, 50, np.int64(3), coherence=2, range=3, noise=0.1, seed=2**63 + 1)
    for name in "Abx":
        assert getattr(trial, name).tobytes() == np.load(tmp_path / f"{name}.npy").tobytes()


@pytest.mark.parametrize("numbers", ["real", "complex"])
def test_trials_with_several_vectors(numbers):
    A, b, x, _ = generate("gaussian", 5, 9, 2, vectors=3, numbers=numbers)
    assert (A.shape, b.shape, x.shape) == ((5, 9), (5, 3), (9, 3)) and np.allclose(A @ x, b)
    assert A.imag.any() == x.imag.any() == (numbers == "complex")


@pytest.mark.parametrize(
    ("keywords", "message"),
    [({"snr": 3}, "snr_db"), ({"correlation": 0.5}, "gaussian"), ({"seed": -1}, "seed")],
)
def test_impossible_trials(keywords, message):
    with pytest.raises(ValueError, match=message):
        generate("dct", 9, 50, 3, **keywords)
